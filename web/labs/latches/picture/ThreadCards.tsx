import classes from 'clsx';
import { Fragment, memo, type ReactElement, useLayoutEffect, useRef } from 'react';
import { useSize } from '../../../components/hooks/useSize';
import { Button } from '../../../components/widgets/Button';
import type { Outline, StageView, ThreadView } from '../../../workers/latches';
import { holdsText, hueClass, STATUS_TEXT, threadName, waitText } from '../wording';
import './cards.css';
import { pointingAt, useLitThread } from './lit-thread';

export interface HandControls {
  step(thread: number): void;
  run(thread: number): void;
}

interface CardProps {
  readonly thread: ThreadView;
  readonly outline: Outline;
  /** Null on real threads, which run laps without end. */
  readonly rounds: number | null;
  /** Whether a woken writer looks for readers again, which is all that tells “while” from “if”. */
  readonly checksAgain: boolean;
  readonly isCompact: boolean;
  /** Whether it took the step that led here. */
  readonly hasMoved: boolean;
  readonly controls: HandControls | null;
}

const FULL_CARD_WIDTH_MIN = 168;

/** The line to put at the top so that another is in the middle. Scrolling by whole lines cuts none in half there. */
function topLine(list: HTMLElement, middle: HTMLElement): HTMLElement {
  const lines = [...list.querySelectorAll('li')];
  return lines.find(({ offsetTop }) => offsetTop > middle.offsetTop - list.clientHeight / 2) ?? middle;
}

const Steps = memo(
  ({
    at,
    outline,
    checksAgain,
  }: Pick<CardProps, 'outline' | 'checksAgain'> & { readonly at: number }): ReactElement => {
    const list = useRef<HTMLOListElement>(null);
    // An observer is called once the browser has laid the page out, where measuring here would make it do so for each card.
    // biome-ignore lint/correctness/useExhaustiveDependencies: a new line is the reason to scroll
    useLayoutEffect(() => {
      const observer = new ResizeObserver(() => {
        const current = list.current?.querySelector<HTMLElement>('[aria-current]');
        const top = current && list.current ? topLine(list.current, current).offsetTop : 0;
        if (list.current && current && list.current.scrollTop !== top) list.current.scrollTop = top;
      });
      if (list.current) observer.observe(list.current);
      return () => observer.disconnect();
    }, [at, outline]);
    const { lines, operations } = outline;
    return (
      <ol ref={list} className="steps">
        {lines.map(({ operation, label, step, isRemoved }, i) => {
          const isFirst = operation !== lines[i - 1]?.operation;
          const isAlone = isFirst && operation !== lines[i + 1]?.operation;
          const endsLoop =
            step === 'relock' && lines.some((line) => line.operation === operation && line.step === 'check-readers');
          return (
            <Fragment key={i}>
              <li
                className={classes({ first: isFirst && !isAlone, removed: isRemoved })}
                aria-current={i === at ? 'step' : undefined}
                title={step}
              >
                {isRemoved ? (
                  <del>{label}</del>
                ) : (
                  <span>{isAlone && step !== 'critical' ? operations[operation] : label}</span>
                )}
                {isFirst && !isAlone && <b>{operations[operation]}</b>}
              </li>
              {endsLoop && (
                <li className={classes({ removed: !checksAgain })}>
                  {checksAgain ? <span>↑ check again</span> : <del>↑ check again</del>}
                  <b>{checksAgain ? 'while' : 'if'}</b>
                </li>
              )}
            </Fragment>
          );
        })}
      </ol>
    );
  },
);

function Card({ thread, outline, rounds, checksAgain, isCompact, hasMoved, controls }: CardProps): ReactElement {
  const { id, status, wait, canStep, isMonitor } = thread;
  const isLit = useLitThread((lit) => lit.id === id);
  const name = threadName(thread);
  const held = holdsText(thread);
  const round =
    rounds && rounds > 1 && status !== 'finished' && !isMonitor ? `round ${thread.round + 1} of ${rounds}` : '';
  const situation = wait ? waitText(wait) : held ? `holds ${held}` : round;
  const next = outline.lines[thread.line]?.label ?? '';
  return (
    <section
      className={classes('thread', hueClass(id), status, { compact: isCompact, lit: isLit, moved: hasMoved })}
      aria-label={name}
      {...pointingAt(id)}
    >
      <header>
        <h2>{isMonitor ? 'Monitor' : isCompact ? `T${id}` : name}</h2>
        {!isMonitor && outline.role !== 'worker' && (
          <span className="note role" title={outline.role}>
            {outline.role}
          </span>
        )}
        <span className="status">
          {isMonitor
            ? canStep
              ? 'has work'
              : 'idle'
            : status === 'finished' && rounds === null
              ? 'lap done'
              : STATUS_TEXT[status]}
        </span>
      </header>
      {isCompact ? (
        <>
          <div className="dots" aria-hidden="true">
            {outline.lines.map(
              ({ isRemoved }, i) => !isRemoved && <i key={i} className={classes({ on: i === thread.line })} />,
            )}
          </div>
          <p className="situation" title={wait ? situation : next}>
            {wait ? situation : next}
          </p>
        </>
      ) : (
        <>
          <Steps at={thread.line} outline={outline} checksAgain={checksAgain} />
          <p className="situation">{situation}</p>
        </>
      )}
      {controls && (
        <footer>
          <Button small aria-label={`Step ${name.toLowerCase()}`} disabled={!canStep} onClick={() => controls.step(id)}>
            Step
          </Button>
          {!isCompact && !isMonitor && (
            <Button
              small
              aria-label={`Run ${name.toLowerCase()}`}
              title="Until it ends this operation, or is blocked"
              disabled={!canStep}
              onClick={() => controls.run(id)}
            >
              Run
            </Button>
          )}
        </footer>
      )}
    </section>
  );
}

interface ThreadCardsProps extends Pick<CardProps, 'rounds' | 'checksAgain' | 'controls'> {
  readonly view: StageView;
  readonly outlines: readonly Outline[];
  readonly mover: number | null;
}

/** While they fit in one row, the cards show the whole protocol; past that, a dot for each step. */
export function ThreadCards({ view, outlines, mover, ...shared }: ThreadCardsProps): ReactElement {
  const [ref, { width }] = useSize();
  const isCompact = width > 0 && width / view.threads.length < FULL_CARD_WIDTH_MIN;
  return (
    <div ref={ref} className={classes('thread-cards', { compact: isCompact })}>
      {view.threads.map((thread) => (
        <Card
          key={thread.id}
          thread={thread}
          outline={outlines[thread.id]}
          isCompact={isCompact}
          hasMoved={thread.id === mover}
          {...shared}
        />
      ))}
    </div>
  );
}
