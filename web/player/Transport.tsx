import { memo, type ReactElement, type ReactNode, useMemo } from 'react';
import { Button } from '../components/widgets/Button';
import { type Player, SPEEDS } from './player';

/** More ticks than this would only paint the bar solid. */
const LANDMARKS_DRAWN_MAX = 80;

const shareOf = (step: number, length: number): string => `${(step / Math.max(1, length)) * 100}%`;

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

export function Transport({
  player,
  children,
}: {
  readonly player: Player;
  readonly children: ReactNode;
}): ReactElement {
  const { position, length, landmarks, playing } = player.use();
  const ticks = useMemo(() => {
    const stride = Math.ceil(landmarks.length / LANDMARKS_DRAWN_MAX);
    return landmarks.map((step, i) => i % stride === 0 && <i key={step} style={{ left: shareOf(step, length) }} />);
  }, [landmarks, length]);
  return (
    <div className="transport">
      <div className="row">
        <Button onClick={() => player.seek(0)} disabled={position === 0}>
          Restart
        </Button>
        <Button onClick={() => player.step(-1)} disabled={position === 0}>
          <span aria-hidden="true">◀</span> Back
        </Button>
        <Button primary className="play" onClick={player.toggle} disabled={length === 0}>
          {playing ? 'Pause' : 'Play'}
        </Button>
        <Button onClick={() => player.step(1)} disabled={position === length}>
          Step <span aria-hidden="true">▶</span>
        </Button>
        <Button onClick={() => player.seek(length)} disabled={position === length}>
          End
        </Button>
      </div>
      <div className="scrubber">
        <div className="track" aria-hidden="true">
          <div className="played" style={{ width: shareOf(position, length) }} />
          {ticks}
        </div>
        <input
          type="range"
          aria-label="Position"
          aria-valuetext={`step ${position} of ${length}`}
          min={0}
          max={length}
          value={position}
          disabled={length === 0}
          onChange={(event) => player.seek(event.target.valueAsNumber)}
        />
      </div>
      <span className="mono">
        step {position} / {length}
      </span>
      <Speed player={player} />
      {children}
    </div>
  );
}
