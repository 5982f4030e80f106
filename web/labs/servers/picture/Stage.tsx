/** The picture: three connections, a room that is the lock with the cache inside it, and the table outside. */
import { type ReactElement, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { part } from '../../../player/surroundings';
import type { Step } from '../../kit/lab-types';
import { phase, within } from '../../kit/motion';
import { Caption, Picture, StatementLine } from '../../kit/Picture';
import { lab } from '../lab';
import { CONNECTIONS, jobText } from '../words';
import type { ServersSession } from '../worker';
import { Copies, Shelves } from './Copies';
import { Flights, Trails } from './Flights';
import { Home, OpenTable } from './Homes';
import { Lock, Walkers } from './Lock';
import { LANDED, stagingOf } from './staging';

function Drawing({ step, size }: { readonly step: Step<ServersSession>; readonly size: Size }): ReactElement {
  const { selected, showsPasswords } = lab.use(({ view }) => view);
  const staging = useMemo(() => stagingOf(step.before, step.after, selected, size), [step, selected, size]);
  const progress = lab.useProgress();
  const { plan, before, after, deed, remark } = staging;
  const [begun, landed] = [progress > 0 ? after : before, progress < LANDED ? before : after];
  const action = begun.action ?? step.timeline.actions.at(0);
  const job = action && (action.kind === 'begin' ? action.job : begun.actors[action.connection].job);
  const closed = phase(progress, LANDED - 0.1, 1);
  return (
    <>
      <StatementLine
        text={action && job ? `${CONNECTIONS[action.connection]}> ${jobText(job, showsPasswords)}` : ''}
        box={plan.statement}
        font={plan.font}
      />
      {CONNECTIONS.map((name, connection) => {
        const isOwn = deed?.connection === connection;
        const frame = isOwn && deed.steps.length === 0 && after.actors[connection].pending ? begun : landed;
        return (
          <Home
            key={name}
            plan={plan}
            frame={frame}
            connection={connection}
            isChanged={isOwn && deed.gesture.kind === 'clone' && frame === after}
          />
        );
      })}
      <g {...(after.openTables.length > 0 && part('Open tables'))}>
        {CONNECTIONS.map((name, connection) => {
          const isOpen = after.openTables.some(({ thread }) => thread === connection + 1);
          return (
            <OpenTable
              key={name}
              plan={plan}
              frame={isOpen ? landed : before}
              connection={connection}
              closed={isOpen ? 0 : closed}
            />
          );
        })}
      </g>
      <Lock staging={staging} progress={progress} />

      <g data-copies {...part('Table and cache')}>
        <Shelves staging={staging} />
        <Trails staging={staging} progress={progress} />
        <Copies staging={staging} progress={progress} />
      </g>
      <Walkers staging={staging} progress={progress} />
      <Flights staging={staging} progress={progress} />
      {remark && <Caption {...remark} room={size} opacity={within(progress, LANDED - 0.1, LANDED)} />}
    </>
  );
}

export function Stage(): ReactElement {
  const step = lab.useStep();
  return (
    <Picture overflow="visible" label="Three connections, the lock with the cache inside it, and the table">
      {(size) => step && <Drawing key={step.opening} step={step} size={size} />}
    </Picture>
  );
}
