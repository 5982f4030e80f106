import type { ReactElement, ReactNode } from 'react';
import { Button } from '../../../components/widgets/Button';
import { Section } from '../../../components/widgets/Panel';
import { Problem } from '../../../components/widgets/Problem';
import { useStageLab } from '../stage-lab';
import { Explorer } from './Explorer';
import { Scheduling, Slider } from './Scheduling';

const THREAD_COUNTS = Array.from({ length: 16 }, (_, i) => i + 1);
const ROUND_COUNTS = [1, 2, 3];
/** Long enough that one wait earns the monitor's warning, and three its last word. */
const LONG_WAIT_SECONDS = 250;

function Faults(): ReactElement {
  const lab = useStageLab();
  const chosen = lab.use(({ setup }) => setup.faults);
  const faults = lab.use(({ shown }) => shown?.timeline.faults);
  return (
    <Section title="Break the protocol">
      <div className="faults">
        {faults?.map(({ name, title, change }) => (
          <label key={name} title={change}>
            <input
              type="checkbox"
              checked={chosen.includes(name)}
              onChange={({ target }) =>
                lab.change({ faults: target.checked ? [...chosen, name] : chosen.filter((each) => each !== name) })
              }
            />
            <span>
              {title}
              {chosen.includes(name) && <small className="note">{change}</small>}
            </span>
          </label>
        ))}
      </div>
    </Section>
  );
}

export function StageControls({
  picker,
  colophon,
}: {
  readonly picker: ReactNode;
  readonly colophon: string;
}): ReactElement {
  const lab = useStageLab();
  const { preset, setup, scheduler, problem } = lab.use();
  const hasWaitArray = setup.scenario === 'mutex' || setup.scenario === 'rw-latch';
  const isAltered = JSON.stringify(setup) !== JSON.stringify(preset.setup);
  const showPreset = (): void => {
    if (isAltered) lab.choose(preset);
    if (preset.show === 'explore') lab.explore();
    else lab.show(preset.show);
  };
  return (
    <>
      <Problem text={problem} />
      <div className="scene-card stack">
        {picker}
        <p className="scene-note">
          {isAltered
            ? 'You have changed this scene’s threads or faults. The button below puts them back.'
            : preset.note}
        </p>
        <Button primary={scheduler !== 'real'} onClick={showPreset}>
          {preset.button}
        </Button>
      </div>
      <Scheduling
        scheduler={scheduler}
        onChoose={(chosen) => lab.use.setState({ scheduler: chosen })}
        onSeed={(seed) => lab.show([{ seed }])}
        race={[setup]}
      >
        <div className="choices">
          <Button
            title="From the playhead, in a seeded order"
            onClick={() => lab.follow({ seed: lab.player.use.getState().position })}
          >
            Finish for me
          </Button>
          {hasWaitArray && (
            <Button
              title="Moves the simulated clock, for the monitor’s warnings"
              onClick={() => lab.act({ kind: 'wait', seconds: LONG_WAIT_SECONDS })}
            >
              Wait {LONG_WAIT_SECONDS} s
            </Button>
          )}
        </div>
      </Scheduling>
      <div className="stack">
        <Slider
          label="Threads"
          stops={THREAD_COUNTS}
          value={setup.threads}
          onChange={(threads) => lab.change({ threads })}
        />
        {scheduler !== 'real' && (
          <Slider
            label="Rounds"
            stops={ROUND_COUNTS}
            value={setup.rounds}
            onChange={(rounds) => lab.change({ rounds })}
          />
        )}
      </div>
      <Explorer />
      <Faults />
      <p className="note colophon">{colophon}</p>
    </>
  );
}
