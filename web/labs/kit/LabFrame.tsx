/** The frame that all labs share: a stage, a dock of controls beneath it, Details beside it, and one sentence over the transport. */
import classes from 'clsx';
import { type PointerEvent, type ReactElement, type ReactNode, use, useEffect, useState } from 'react';
import { hue } from '../../components/styles/hue';
import ui from '../../components/styles/ui.module.css';
import { Button } from '../../components/widgets/Button';
import { usePlayerKeys } from '../../player/keys';
import type { Preset } from '../../player/lab-adapter';
import { useFileDrop } from '../../player/offered-file';
import { NO_PLAYER } from '../../player/player';
import type { Sentence } from '../../player/sentence';
import { SurroundingsContext, toggleDetails, useDetails, useMode } from '../../player/surroundings';
import { type LivePlay, Transport } from '../../player/Transport';
import type { Session } from '../../workers/engine-worker';
import styles from './lab-frame.module.css';
import type { Lab } from './lab-types';

const PATIENCE_MILLISECONDS = 700;

/** Says nothing unless it is on screen for a while; then it offers to stop the engine. */
function Working({ onStop }: { readonly onStop: () => void }): ReactElement | null {
  const [isSlow, setSlow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSlow(true), PATIENCE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, []);
  return isSlow ? (
    <p className={classes(ui.working, ui.row)} role="status">
      The engine is working…
      <Button small className={ui.push} onClick={onStop}>
        Stop
      </Button>
    </p>
  ) : null;
}

function PresenterTools(): ReactElement {
  const { showsControls } = useMode();
  return (
    <div className={ui.row}>
      <Button small aria-pressed={showsControls} onClick={() => useMode.setState({ showsControls: !showsControls })}>
        Controls
      </Button>
      <Button small aria-pressed={useDetails().isOpen} onClick={toggleDetails}>
        Details
      </Button>
      <Button small onClick={() => useMode.setState({ isPresenting: false })}>
        Exit
      </Button>
    </div>
  );
}

interface LabFrameProps<Api extends Session, View, Ready extends Preset> {
  readonly name: string;
  readonly lab: Lab<Api, View, Ready>;
  /** What one is looking at, in plain words. A lesson's card says that instead, and so does a presenter. */
  readonly about?: ReactNode;
  /** Ways of looking at the picture, in the stage's corner. */
  readonly views?: ReactNode;
  readonly dock: ReactNode;
  readonly details: ReactNode;
  /** A button that belongs to the current step. */
  readonly stepAction?: ReactNode;
  /** The picture is of real threads, which cannot be stepped. */
  readonly isLive?: boolean;
  /** Takes over Play and Pause, for a lab that starts and freezes real threads with them. */
  readonly play?: LivePlay;
  /** The picture is behind what was asked for, for a reason that the kit does not know of. */
  readonly isBusy?: boolean;
  readonly children: ReactNode;
}

type PartProps<Api extends Session, View, Ready extends Preset> = Pick<LabFrameProps<Api, View, Ready>, 'lab'>;

/** A button that was clicked gives up the focus, so that Space then pauses instead of pressing it again. */
function leaveButton({ target }: PointerEvent): void {
  if (target instanceof Element && !target.closest('[role="dialog"]'))
    target.closest<HTMLElement>('button:not([aria-haspopup], [data-term])')?.blur();
}

function Narration<Api extends Session, View, Ready extends Preset>({
  lab,
}: PartProps<Api, View, Ready>): ReactElement {
  const { step, view } = lab.use();
  const sentence: Sentence = step ? lab.narrate(step, view).sentence : ['Starting the engine…'];
  return (
    <p role="status" aria-label="Narration">
      {sentence.map((each, i) =>
        typeof each === 'string' ? (
          each
        ) : (
          <b key={i} style={each.hue === undefined ? undefined : hue(each.hue)}>
            {each.strong}
          </b>
        ),
      )}
    </p>
  );
}

/** They lie over the stage, so that every lab has Stop wherever it is shown, and the picture does not jump. */
function Notices<Api extends Session, View, Ready extends Preset>({ lab }: PartProps<Api, View, Ready>): ReactElement {
  const isWorking = lab.useQueue(({ commands, isFetching }) => commands > 0 || isFetching);
  const problem = lab.useQueue((state) => state.problem);
  return (
    <div className={styles.notices}>
      {isWorking && <Working onStop={lab.stop} />}
      {problem !== null && (
        <div className={classes(ui.problem, styles.problem)}>
          <p role="alert">{problem}</p>
          <Button small onClick={() => lab.complain(null)}>
            Dismiss
          </Button>
        </div>
      )}
    </div>
  );
}

export function LabFrame<Api extends Session, View, Ready extends Preset>(
  props: LabFrameProps<Api, View, Ready>,
): ReactElement {
  const { name, lab, about, views, dock, details, stepAction, isLive, children } = props;
  const player = isLive ? NO_PLAYER : lab.player;
  usePlayerKeys(player, props.play);
  const { guide, hidesControls, isBare, isOpening, point, tools } = use(SurroundingsContext);
  const { isPresenting, showsControls } = useMode();
  const isDetailsOpen = useDetails((state) => state.isOpen);
  const isReading = useFileDrop(({ reading, offered }) => reading !== null || offered !== null);
  const isWorking = lab.useQueue(({ commands, isFetching }) => commands > 0 || isFetching);
  // The dock has nothing to act on yet, and fetching its SQL editor would hold up the first picture.
  const isStarting = lab.use(({ step }) => step === null) && isOpening === true;
  const hasDock = guide ? !hidesControls : !isPresenting || showsControls;
  const hasAbout = Boolean(about) && !guide && !isPresenting;
  return (
    <main
      className={classes(styles.lab, guide && styles.guided)}
      aria-busy={isWorking || isReading || isOpening === true || props.isBusy === true}
      data-lab
      onPointerUp={leaveButton}
    >
      <h1 className={ui.unseen}>{name}</h1>
      {guide && <div className={styles.guide}>{guide}</div>}
      <section className={styles.stage} aria-label="Stage" data-area="stage">
        <div className={styles.scenery}>
          {(hasAbout || views) && (
            <header>
              {hasAbout && <p className={styles.about}>{about}</p>}
              {views && <div className={classes(ui.row, ui.push)}>{views}</div>}
            </header>
          )}
          {children}
        </div>
        <Notices lab={lab} />
      </section>
      {!isBare && (
        <section className={classes(styles.dock, !hasDock && styles.away)} aria-label="Controls" data-area="controls">
          {!isStarting && dock}
        </section>
      )}
      <section className={styles.player} aria-label="Player" data-area="player">
        <div className={styles.narration}>
          <Narration lab={lab} />
          {stepAction}
        </div>
        <Transport player={player} play={props.play}>
          {isPresenting ? <PresenterTools /> : tools}
        </Transport>
      </section>
      {!isBare && (isDetailsOpen || point) && (
        <section
          className={classes(styles.details, !isDetailsOpen && styles.away)}
          aria-label="Details"
          data-area="details"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
          tabIndex={0}
        >
          {details}
        </section>
      )}
    </main>
  );
}
