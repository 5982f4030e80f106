/** The threads in a circle, with an arrow from each that waits to those in its way. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import type { Point } from '../../kit/motion';
import { Token } from '../../kit/rooms/Token';
import { nameOfThread } from '../../kit/rooms/threads';
import { curve, distance, headOf, onCircle, pathOf, type Route } from '../stepping/routes';
import { listOf } from '../stepping/words';
import type { StageView } from '../worker';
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

export function WaitGraph({ view: { threads, cycle, owedSignal } }: { readonly view: StageView }): ReactElement {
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
