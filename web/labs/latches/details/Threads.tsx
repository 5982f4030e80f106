/** What each thread holds and waits for, as a list and as a graph. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import ui from '../../../components/styles/ui.module.css';
import { Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import type { Point } from '../../kit/motion';
import { hueOfThread, nameOfThread, Token, threadHover } from '../../kit/rooms/threads';
import { curve, distance, headOf, onCircle, pathOf, type Route } from '../stepping/routes';
import { holdsText, listOf, STATUS_TEXT, threadName, waitText } from '../stepping/words';
import type { StageView, ThreadView } from '../worker';
import styles from './details.module.css';

const RADIUS = 13;
const BOW = 0.22;
const CENTRE = { x: 0, y: 0 };

/** Arrows bow to one side, so that two threads that wait for each other make a ring. One to itself is a loop. */
function arrowOf(from: Point, to: Point): Route {
  const inwards = Math.atan2(-from.y, -from.x);
  const bends =
    from === to
      ? [0.6, -0.6].map((turn) => onCircle(from, 4.5 * RADIUS, inwards + turn))
      : [{ x: (from.x + to.x) / 2 + (to.y - from.y) * BOW, y: (from.y + to.y) / 2 - (to.x - from.x) * BOW }];
  return curve(from, ...bends, to).filter((point) => Math.min(distance(point, from), distance(point, to)) > RADIUS);
}

/** The threads in a circle, with an arrow from each that waits to those in its way. */
function WaitGraph({ view: { threads, cycle, owedSignal } }: { readonly view: StageView }): ReactElement {
  const count = threads.filter(({ isMonitor }) => !isMonitor).length;
  const ring = Math.max(40, count * 5.5);
  const start = count === 2 ? 0.5 : 0.25;
  const points = Array.from({ length: count }, (_, i) => onCircle(CENTRE, ring, 2 * Math.PI * (i / count - start)));
  const edges = threads.flatMap(
    ({ id, wait }) => wait?.blockers.filter((to) => points[to]).map((to) => [id, to]) ?? [],
  );
  const isOnRing = (from: number, to: number): boolean =>
    cycle?.some((id, i) => id === from && cycle[(i + 1) % cycle.length] === to) ?? false;
  const label = edges.map(([from, to]) => `${nameOfThread(from)} waits for ${nameOfThread(to)}`).join('; ');
  const reach = ring + RADIUS + 8;
  return (
    <>
      <svg
        className={styles.graph}
        width={2 * reach}
        viewBox={`${-reach} ${-reach} ${2 * reach} ${2 * reach}`}
        role="img"
        aria-label={label || 'No arrows'}
      >
        {edges.map(([from, to], i) => {
          const route = arrowOf(points[from], points[to]);
          return (
            <path
              key={i}
              className={styles.arrow}
              d={pathOf(route) + headOf(route, 7)}
              data-ring={isOnRing(from, to) || undefined}
            />
          );
        })}
        {points.map((at, id) => (
          <Token key={id} thread={id} at={at} radius={RADIUS} />
        ))}
      </svg>
      {cycle && <p className={classes(ui.verdict, ui.bad)}>A ring of waits: {listOf(cycle)}.</p>}
      {!cycle && owedSignal.length > 0 && <p className={ui.note}>A signal is owed to {listOf(owedSignal)}.</p>}
    </>
  );
}

interface ThreadsProps {
  readonly view: StageView;
  /** Null on real threads, which run laps without end. */
  readonly rounds: number | null;
}

function situationOf(thread: ThreadView, rounds: number | null): string {
  const { status, wait, round, isMonitor, canStep } = thread;
  if (isMonitor) return canStep ? 'has a sleeper to wake' : 'is idle';
  if (status === 'finished') return rounds === null ? 'has finished its lap' : 'has finished';
  const held = holdsText(thread);
  const doing = [held && `holds ${held}`, wait && waitText(wait)].filter(Boolean).join(', and ');
  return `${doing || `is ${STATUS_TEXT[status]}`}${rounds && rounds > 1 ? ` (round ${round + 1} of ${rounds})` : ''}`;
}

/** What each thread holds and waits for. */
export function Threads({ view, rounds }: ThreadsProps): ReactElement {
  const lit = threadHover.use((state) => state.lit);
  return (
    <Section title={<Term of="wait-for graph">Waits for</Term>}>
      <WaitGraph view={view} />
      <ul className={styles.threads}>
        {view.threads.map((thread) => (
          <li
            key={thread.id}
            style={hue(hueOfThread(thread.id))}
            data-lit={lit === thread.id || undefined}
            {...threadHover.pointingAt(thread.id)}
          >
            <b>{threadName(thread)}</b> {situationOf(thread, rounds)}
          </li>
        ))}
      </ul>
    </Section>
  );
}
