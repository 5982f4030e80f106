import classes from 'clsx';
import type { ReactElement } from 'react';
import { Panel } from '../../../components/widgets/Panel';
import { Term } from '../../../components/widgets/Term';
import type { StageView } from '../../../workers/latches';
import { hueClass, listOf } from '../wording';
import { pointingAt, useLitThread } from './lit-thread';

interface Point {
  readonly x: number;
  readonly y: number;
}

const BOW = 0.22;
const HEAD = 6;

const along = (from: Point, to: Point, distance: number): Point => {
  const share = distance / Math.hypot(to.x - from.x, to.y - from.y);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
};

function head(tip: Point, from: Point): string {
  const { x, y } = along(tip, from, HEAD);
  const [dx, dy] = [(x - tip.x) / 2, (y - tip.y) / 2];
  return `M${x - dy},${y + dx}L${tip.x},${tip.y}L${x + dy},${y - dx}`;
}

/** Arrows bow to one side, so that two threads that wait for each other make a ring. One to itself is a loop. */
function arrow(from: Point, to: Point, radius: number): string {
  if (from === to) {
    const inward = along(from, { x: 0, y: 0.01 }, 3.4 * radius);
    const [dx, dy] = [(inward.y - from.y) * 0.6, (from.x - inward.x) * 0.6];
    const [out, back] = [
      { x: inward.x + dx, y: inward.y + dy },
      { x: inward.x - dx, y: inward.y - dy },
    ];
    const [start, end] = [along(from, out, radius), along(from, back, radius + 1)];
    return `M${start.x},${start.y}C${out.x},${out.y} ${back.x},${back.y} ${end.x},${end.y}${head(end, back)}`;
  }
  const bend = { x: (from.x + to.x) / 2 + (to.y - from.y) * BOW, y: (from.y + to.y) / 2 - (to.x - from.x) * BOW };
  const [start, end] = [along(from, bend, radius), along(to, bend, radius + 1)];
  return `M${start.x},${start.y}Q${bend.x},${bend.y} ${end.x},${end.y}${head(end, bend)}`;
}

export function WaitFor({ view: { threads: all, cycle, owedSignal } }: { readonly view: StageView }): ReactElement {
  const lit = useLitThread(({ id }) => id);
  const threads = all.filter(({ isMonitor }) => !isMonitor);
  const [ring, radius] = threads.length > 8 ? [56, 10] : [44, 13];
  const points = threads.map((_, i): Point => {
    const angle = 2 * Math.PI * (i / threads.length - (threads.length === 2 ? 0.5 : 0.25));
    return { x: ring * Math.cos(angle), y: ring * Math.sin(angle) };
  });
  const isOnCycle = (from: number, to: number): boolean =>
    cycle?.some((id, i) => id === from && cycle[(i + 1) % cycle.length] === to) ?? false;
  const edges = threads.flatMap(
    ({ id, wait }) => wait?.blockers.filter((to) => points[to]).map((to) => [id, to] as const) ?? [],
  );
  const summary = cycle
    ? `cycle: ${listOf(cycle)}`
    : owedSignal.length > 0
      ? `${owedSignal.length > 2 ? 'sleepers' : listOf(owedSignal)} ${owedSignal.length > 1 ? 'are' : 'is'} owed a signal`
      : edges.length > 0
        ? 'no cycle'
        : 'nobody waits';
  const reach = ring + radius + 3;
  return (
    <Panel className="wait-for" title={<Term of="wait-for graph">Waits for</Term>}>
      <svg
        viewBox={`${-reach} ${-reach} ${2 * reach} ${2 * reach}`}
        role="img"
        aria-label={edges.map(([from, to]) => `T${from} waits for T${to}`).join('; ') || 'No arrows'}
      >
        {edges.map(([from, to]) => (
          <path
            key={`${from} ${to}`}
            className={classes('arrow', { cycle: isOnCycle(from, to) })}
            d={arrow(points[from], points[to], radius)}
          />
        ))}
        {threads.map(({ id, holds }) => (
          <g
            key={id}
            className={classes(hueClass(id), {
              holder: holds.length > 0,
              owed: owedSignal.includes(id),
              lit: lit === id,
            })}
            transform={`translate(${points[id].x},${points[id].y})`}
            {...pointingAt(id)}
          >
            <circle r={radius} />
            <text>{threads.length > 8 ? id : `T${id}`}</text>
          </g>
        ))}
      </svg>
      <p className={cycle ? 'verdict bad' : 'note'}>{summary}</p>
    </Panel>
  );
}
