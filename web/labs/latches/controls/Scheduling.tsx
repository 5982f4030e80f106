/** The ways of choosing which thread runs next, other than by hand. They go into a menu. */
import type { ReactElement } from 'react';
import { create } from 'zustand';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { Section } from '../../../components/widgets/Section';
import { useCloseMenu } from '../../kit/Dock';
import type { SteppingLab } from '../stepping/stepping-lab';
import styles from './controls.module.css';

/** Long enough that one wait earns the monitor's warning, and three its last word. */
const LONG_WAIT_SECONDS = 250;

const useSeed = create(() => ({ text: '1' }));

export function SeedControls({ onPlay }: { readonly onPlay: (seed: number) => void }): ReactElement {
  const { text } = useSeed();
  const close = useCloseMenu();
  const isSeed = /^\d{1,9}$/.test(text);
  function play(seed: number): void {
    useSeed.setState({ text: String(seed) });
    close();
    onPlay(seed);
  }
  return (
    <>
      <div className={styles.seed}>
        <input
          aria-label="Seed"
          inputMode="numeric"
          value={text}
          aria-invalid={!isSeed}
          onChange={({ target }) => useSeed.setState({ text: target.value })}
        />
        <Button disabled={!isSeed} onClick={() => play(Number(text))}>
          Play this order
        </Button>
        <Button onClick={() => play(isSeed ? Number(text) + 1 : 1)}>Another order</Button>
      </div>
      <p className={isSeed ? ui.note : ui.problem}>
        {isSeed
          ? 'The number, called a seed, picks a random order. The same number always picks the same one.'
          : 'A seed is a whole number of up to 9 digits.'}
      </p>
    </>
  );
}

export function Scheduling({ lab }: { readonly lab: SteppingLab }): ReactElement {
  const close = useCloseMenu();
  const scenario = lab.use(({ scene }) => scene?.scenario);
  const isReal = lab.use(({ view }) => view.isReal);
  const closing = (act: () => void) => (): void => {
    close();
    act();
  };
  return (
    <>
      <Section title="You do">
        <p className={ui.note}>
          Step takes one step of a thread, as do the keys 0 to 9. Run goes on until the thread has finished what it is
          doing, or has to wait.
        </p>
        {isReal ? (
          <Button onClick={closing(() => lab.setView({ isReal: false }))}>Step by hand</Button>
        ) : (
          <div className={ui.choices}>
            <Button onClick={closing(() => lab.follow({ seed: lab.player.use.getState().position }))}>
              Finish for me
            </Button>
            {(scenario === 'mutex' || scenario === 'rw-latch') && (
              <Button onClick={closing(() => lab.follow({ kind: 'wait', seconds: LONG_WAIT_SECONDS }))}>
                Let {LONG_WAIT_SECONDS} seconds pass
              </Button>
            )}
          </div>
        )}
      </Section>
      <Section title="Chance does">
        <SeedControls onPlay={lab.playSeed} />
      </Section>
      <Section title="Your computer does">
        <p className={ui.note}>
          Each thread runs at full speed in a worker of its own. With a fault on, threads pause at random between steps,
          so that rare orders come up soon.
        </p>
        <Button disabled={isReal} onClick={closing(() => lab.setView({ isReal: true }))}>
          Real threads
        </Button>
      </Section>
    </>
  );
}
