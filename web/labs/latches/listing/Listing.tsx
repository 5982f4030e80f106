/** One listing of what the threads run, with a marker for each at the step that it will take next. */

import { memo, type ReactElement, useLayoutEffect, useMemo, useRef } from 'react';
import { useSize } from '../../../components/hooks/useSize';
import { hue } from '../../../components/styles/hue';
import ui from '../../../components/styles/ui.module.css';
import { part } from '../../../player/surroundings';
import { mix, phase } from '../../kit/motion';
import { hueOfThread, Token, threadHover } from '../../kit/rooms/threads';
import { beatsOf, moverOf, type SteppingStep } from '../stepping/beats';
import type { SteppingLab } from '../stepping/stepping-lab';
import { threadName } from '../stepping/words';
import type { StageView, Status } from '../worker';
import styles from './listing.module.css';
import { type ListingRows, labelOf, listingOf, rowOf } from './rows';

const PITCH = { min: 22, max: 36 } as const;
const GUTTER_WIDTH_MAX = 108;

interface ListingProps {
  readonly lab: SteppingLab;
  readonly step: SteppingStep;
}

/** Each thread's name finds the listing, or whatever stands in for it. */
const programPart = (name: string, { threads }: StageView): ReturnType<typeof part> =>
  part(name, ...threads.flatMap(({ id, isMonitor }) => (isMonitor ? 'Monitor' : [`Thread ${id}`, `T${id}`])));

interface Measures {
  readonly listing: ListingRows;
  readonly pitch: number;
  readonly gutter: number;
}

function Markers({ lab, step, listing, pitch, gutter }: ListingProps & Measures): ReactElement {
  const share = phase(lab.useProgress());
  const [mover, radius] = [moverOf(step), Math.min(14, pitch / 2)];
  const stride = listing.columns > 1 ? (gutter - 2 * radius - 4) / (listing.columns - 1) : 0;
  // In a crowd the markers are dots, but for that of the thread which moves.
  const isCrowded = listing.columns > 4;
  const threads = step.after.view.threads.toSorted((a, b) => Number(a.id === mover) - Number(b.id === mover));
  return (
    <svg className={styles.markers} width={gutter} height={listing.rows.length * pitch} aria-hidden="true">
      {threads.map((thread) => {
        const { id, isMonitor } = thread;
        const row = mix(rowOf(listing, step.before.view.threads[id]), rowOf(listing, thread), share);
        const at = { x: radius + 2 + listing.seats[id].column * stride, y: (row + 0.5) * pitch };
        const size = isCrowded && id !== mover ? stride / 2 + 2 : radius;
        return <Token key={id} thread={id} at={at} radius={size} name={isMonitor ? 'M' : undefined} />;
      })}
    </svg>
  );
}

const Lines = memo(({ step, listing, pitch, gutter }: Pick<ListingProps, 'step'> & Measures): ReactElement => {
  const taken = beatsOf(step).flatMap(({ event, before }) =>
    event.kind === 'step' ? rowOf(listing, before.threads[event.thread]) : [],
  );
  return (
    <ol className={styles.lines}>
      {listing.rows.map(({ kind, label, tag, step: name, isRemoved }, row) => {
        const here = step.after.view.threads.filter((thread) => rowOf(listing, thread) === row).map(threadName);
        return (
          <li
            key={row}
            style={{ height: pitch, paddingLeft: kind === 'title' ? 4 : gutter + 6 }}
            title={name}
            data-kind={kind}
            data-taken={taken.includes(row) || undefined}
            data-next={here.join(' ') || undefined}
          >
            {isRemoved ? <del>{label}</del> : <span>{label}</span>}
            {tag && <b>{tag}</b>}
            {here.length > 0 && <i className={ui.unseen}>: next for {here.join(', ')}</i>}
          </li>
        );
      })}
    </ol>
  );
});

export function Listing({ lab, step }: ListingProps): ReactElement {
  const { outlines, scene } = step.timeline;
  const listing = useMemo(() => listingOf(outlines, scene), [outlines, scene]);
  const [ref, { height }] = useSize();
  const scroller = useRef<HTMLElement>(null);
  const pitch = Math.max(PITCH.min, Math.min(PITCH.max, Math.floor(height / listing.rows.length)));
  const gutter = Math.min(GUTTER_WIDTH_MAX, listing.columns * (Math.min(28, pitch) + 1) + 4);
  const mover = moverOf(step);
  // Before the first step the listing is at its top, wherever the last scene left it.
  const top = mover !== null ? rowOf(listing, step.after.view.threads[mover]) * pitch : step.position === 0 ? 0 : null;
  useLayoutEffect(() => {
    const list = scroller.current;
    if (!list || top === null || listing.rows.length * pitch <= height) return;
    if (top < list.scrollTop + pitch || top > list.scrollTop + height - pitch) list.scrollTop = top - height / 2;
  }, [top, pitch, height, listing]);
  const measures = { listing, pitch, gutter };
  return (
    <div className={styles.listing} {...programPart('Program', step.after.view)}>
      <p className={styles.heading}>
        <b>The program</b> Markers show what comes next.
      </p>
      <div ref={ref} className={styles.room}>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it may scroll */}
        <section ref={scroller} aria-label="Program" tabIndex={0}>
          <Lines step={step} {...measures} />
          <Markers lab={lab} step={step} {...measures} />
        </section>
      </div>
    </div>
  );
}

/** Out of the listing, the line at which these threads stand would say the opposite: a sleeper's is its waking. */
const STATES: Partial<Record<Status, string>> = { finished: 'done', asleep: 'asleep', woken: 'woken' };

/** What stands in for the listing on a small stage: each thread's next step. */
export function NextSteps({ lab, step }: { readonly lab: SteppingLab; readonly step: SteppingStep }): ReactElement {
  const { view } = lab.useProgress() < 0.9 ? step.before : step.after;
  return (
    <ul className={styles.next} aria-label="Next steps" {...programPart('Next steps', view)}>
      {view.threads.map((thread) => (
        <li key={thread.id} style={hue(hueOfThread(thread.id))} {...threadHover.pointingAt(thread.id)}>
          <b>{thread.isMonitor ? 'M' : threadName(thread)}</b>{' '}
          {STATES[thread.status] ?? `▸ ${labelOf(step.timeline.outlines[thread.id], Math.max(0, thread.line))}`}
        </li>
      ))}
    </ul>
  );
}
