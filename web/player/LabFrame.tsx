import classes from 'clsx';
import { type CSSProperties, type PointerEvent, type ReactElement, type ReactNode, use, useEffect } from 'react';
import { noteAnswer } from '../components/answered';
import { useLater } from '../components/hooks/useLater';
import { useFetching } from './command-queue';
import { usePlayerKeys } from './keys';
import { PresenterTools } from './PresenterTools';
import { SurroundingsContext, useMode } from './surroundings';
import './lab-frame.css';
import { useFileDrop } from './offered-file';
import { motionMilliseconds, type Player } from './player';
import type { Sentence } from './sentence';
import { Transport } from './Transport';

interface LabFrameProps {
  readonly name: string;
  readonly player: Player;
  /** True while the picture is behind what was asked for. Tests wait on it. */
  readonly busy: boolean;
  /** Real threads are changing the picture. */
  readonly isRunning?: boolean;
  readonly controls: ReactNode;
  readonly details: ReactNode;
  readonly sentence: Sentence;
  /** A button that belongs to the current step. */
  readonly stepAction?: ReactNode;
  readonly children: ReactNode;
}

/** A button that was clicked gives up the focus, so that Space then pauses instead of pressing it again. */
function leaveButton({ target }: PointerEvent): void {
  if (target instanceof Element) target.closest<HTMLElement>('.button')?.blur();
}

/** The frame that all labs share: what you can do, the picture, the details, and one sentence over the transport. */
export function LabFrame(props: LabFrameProps): ReactElement {
  const { name, player, busy, controls, details, sentence, stepAction, children } = props;
  usePlayerKeys(player);
  const { guide, hidesControls, isBare, isOpening, tools } = use(SurroundingsContext);
  const { isPresenting, showsControls, showsDetails } = useMode();
  const hasControls = !isBare && (!isPresenting || showsControls || Boolean(guide));
  const hasDetails = !isBare && (!isPresenting || showsDetails);
  const isReading = useFileDrop(({ reading, offered }) => reading !== null || offered !== null);
  const isBusy = useFetching() > 0 || busy || isReading || isOpening === true;
  useEffect(() => void (isBusy || noteAnswer()), [isBusy]);
  const isMoving = player.use((state) => state.playing) || props.isRunning === true;
  const laterDetails = useLater(details, 4, isMoving);
  const milliseconds = player.use(motionMilliseconds);
  const motion = { '--motion': `${milliseconds}ms` } as CSSProperties;
  return (
    <main
      className={classes('lab', {
        guided: guide,
        'in-motion': milliseconds > 0,
        'at-rest': hidesControls,
        'no-controls': !hasControls,
        'no-details': !hasDetails,
      })}
      aria-busy={isBusy}
      style={motion}
      onPointerUp={leaveButton}
    >
      <h1 className="unseen">{name}</h1>
      {guide}
      {!isBare && (
        <section className="side controls" aria-label="Controls">
          {controls}
        </section>
      )}
      <div className="picture">{children}</div>
      {!isBare && (
        <section className="side details" aria-label="Details">
          {laterDetails}
        </section>
      )}
      <section className="player" aria-label="Player">
        <div className="narration">
          <p role="status" aria-label="Narration">
            {sentence.map((part, i) => (typeof part === 'string' ? part : <b key={i}>{part.strong}</b>))}
          </p>
          {stepAction}
        </div>
        <Transport player={player}>{isPresenting ? <PresenterTools /> : tools}</Transport>
      </section>
    </main>
  );
}
