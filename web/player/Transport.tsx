import { type KeyboardEvent, memo, type ReactElement, type ReactNode, useEffect, useMemo, useRef } from 'react';
import { Button } from '../components/widgets/Button';
import { type Player, SPEEDS, stepAt } from './player';
import styles from './transport.module.css';

/** More ticks than this would only paint the bar solid. */
const LANDMARKS_DRAWN_MAX = 80;
/** With more steps than this a step is only a few pixels of the slider, too few to drag through. */
const SCRUBBED_STEPS_MAX = 150;

const SLIDER_KEYS: Readonly<Record<string, number>> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
};

const shareOf = (step: number, steps: number): string => `${(step / Math.max(1, steps)) * 100}%`;

const Speed = memo(({ player }: { readonly player: Player }): ReactElement => {
  const speed = player.use((state) => state.speed);
  return (
    <select aria-label="Speed" value={speed} onChange={(event) => player.setSpeed(Number(event.target.value))}>
      {SPEEDS.map((each) => (
        <option key={each} value={each}>
          {each}×
        </option>
      ))}
    </select>
  );
});

/** Dragging it moves the picture through each step, and letting go finishes the nearest. */
function Slider({ player }: { readonly player: Player }): ReactElement {
  const state = player.use();
  const { landmarks, length, stops, between } = state;
  const [step, steps] = [stepAt(state, state.position), stepAt(state, length)];
  const at = step - 1 + (between ?? 1);
  const ticks = useMemo(() => {
    const stride = Math.ceil(landmarks.length / LANDMARKS_DRAWN_MAX);
    const left = (position: number): string => shareOf(stepAt({ length, landmarks, stops }, position), steps);
    return landmarks.map((position, i) => i % stride === 0 && <i key={i} style={{ left: left(position) }} />);
  }, [landmarks, length, stops, steps]);
  function onKeyDown(event: KeyboardEvent): void {
    if (Object.hasOwn(SLIDER_KEYS, event.key)) player.step(SLIDER_KEYS[event.key]);
    else if (event.key === 'Home' || event.key === 'End') player.seek(event.key === 'Home' ? 0 : length);
    else return;
    event.preventDefault();
  }
  return (
    <div className={styles.scrubber}>
      <div className={styles.track} aria-hidden="true">
        <div className={styles.played} style={{ width: shareOf(at, steps) }} />
        {ticks}
      </div>
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={`step ${step} of ${steps}`}
        min={0}
        max={steps}
        step={steps > SCRUBBED_STEPS_MAX ? 1 : 0.01}
        value={at}
        disabled={steps === 0}
        onChange={(event) => player.scrub(event.target.valueAsNumber)}
        onKeyDown={onKeyDown}
        onKeyUp={player.settle}
        onPointerUp={player.settle}
        onPointerCancel={player.settle}
      />
    </div>
  );
}

/** Play and Pause of a lab whose threads are real. They cannot be pressed while there is no `toggle`. */
export interface LivePlay {
  readonly isPlaying: boolean;
  readonly toggle?: () => void;
}

interface TransportProps {
  readonly player: Player;
  readonly play?: LivePlay;
  readonly children: ReactNode;
}

export function Transport({ player, play: live, children }: TransportProps): ReactElement {
  const state = player.use();
  const { position, length, between } = state;
  const playing = live?.isPlaying ?? state.playing;
  const toggle = live ? live.toggle : length > 0 ? player.toggle : undefined;
  const isAtEnd = position === length && between === null;
  const play = useRef<HTMLButtonElement>(null);
  // When a button of the dock starts a scene, Space should pause that, and not press the button again.
  useEffect(() => {
    if (playing && document.activeElement?.matches('[data-area="controls"] button'))
      play.current?.focus({ preventScroll: true });
  }, [playing]);
  return (
    <div className={styles.transport}>
      <div className={styles.buttons}>
        <Button onClick={() => player.seek(0)} disabled={position === 0}>
          Restart
        </Button>
        <Button onClick={() => player.step(-1)} disabled={position === 0}>
          <span aria-hidden="true">◀</span> Back
        </Button>
        <Button ref={play} primary className={styles.play} onClick={toggle} disabled={!toggle}>
          {playing ? 'Pause' : 'Play'}
        </Button>
        <Button onClick={() => player.step(1)} disabled={isAtEnd}>
          Step <span aria-hidden="true">▶</span>
        </Button>
        <Button onClick={() => player.seek(length)} disabled={isAtEnd}>
          End
        </Button>
      </div>
      <Slider player={player} />
      <span className={styles.count}>
        step {stepAt(state, position)} / {stepAt(state, length)}
      </span>
      {!live && <Speed player={player} />}
      {children}
    </div>
  );
}
