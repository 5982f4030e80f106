import { type ReactElement, useEffect, useMemo } from 'react';
import { Later } from '../../components/widgets/Later';
import { NoSharedMemory } from '../../components/widgets/NoSharedMemory';
import '../../components/styles/pictures.css';
import { RatePlots } from '../../components/widgets/RatePlots';
import { Term } from '../../components/widgets/Term';
import { LabFrame } from '../kit/LabFrame';
import { Controls } from './Controls';
import { enter, hasSharedMemory, leave } from './commands';
import { Details } from './Details';
import './live.css';
import { RecoveryPanel, RecoveryStages } from './RecoveryPanel';
import { Swimlanes } from './Swimlanes';
import { PLOTTED_SECONDS, player, useLive } from './store';
import { TablePanels } from './TablePanels';
import { narrate } from './words';

const SERIES = [
  ['statements', 'statements', 'hue-1'],
  [
    'osWaits',
    <Term key="" of="OS waits">
      sleeps for a latch
    </Term>,
    'hue-bad',
  ],
  [
    'rowWaits',
    <Term key="" of="row lock">
      waits for a row lock
    </Term>,
    'hue-4',
  ],
] as const;

const CONTROLS = hasSharedMemory && <Controls />;
const IN_TRANSIT = ['preparing', 'pausing', 'stopping', 'recovering'];

export default function LiveLab(): ReactElement {
  const state = useLive();
  const { frame, recovery, rates, phase, fetching } = state;
  const isAtEnd = player.use(({ position, length }) => position === length);
  const isRunning = phase === 'running';
  const plots = useMemo(
    () => (
      <div className="live-plots">
        <RatePlots rates={rates} series={SERIES} seconds={PLOTTED_SECONDS} />
      </div>
    ),
    [rates],
  );
  useEffect(() => {
    enter();
    return leave;
  }, []);
  return (
    <LabFrame
      name="Live server lab"
      player={player}
      busy={hasSharedMemory && (fetching || IN_TRANSIT.includes(phase))}
      isRunning={isRunning}
      controls={CONTROLS}
      details={recovery ? <RecoveryStages recovery={recovery} /> : frame && <Details frame={frame} />}
      sentence={hasSharedMemory ? narrate(state, isAtEnd) : ['This lab runs only on real threads.']}
    >
      {!hasSharedMemory && <NoSharedMemory />}
      {recovery ? (
        <>
          <RecoveryPanel recovery={recovery} />
          <TablePanels pictures={recovery.pictures} threads={[]} />
        </>
      ) : (
        frame && (
          <>
            <TablePanels pictures={frame.pictures} threads={frame.threads} />
            <Later frames={3} lags={isRunning}>
              <Swimlanes frame={frame} />
            </Later>
            {plots}
          </>
        )
      )}
    </LabFrame>
  );
}
