/** Two counts, one above the other: what a search has cost so far, and what walking from the first record would. */
import { range } from 'd3-array';
import { grouped } from '../../../components/wording';
import type { Box } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import type { PagesFrame } from '../worker';
import type { Seeker } from './seeker';
import { label, rightOf, type Shape } from './shape';

const BAR = { width: 170, height: 11 } as const;
/** The bars are drawn to this scale at least, so that a short search has a short one. */
const SCALE_MIN = 12;
const TICKS = 100;

export function counterShapes({ search }: PagesFrame, line: Box, arrivals: Seeker['arrivals']): Shape[] {
  if (!search) return [];
  const [made, { walking }] = [search.comparisons.length, search];
  const barWidth = line.width > 750 ? BAR.width : line.width > 480 ? BAR.width / 3 : 0;
  const [size, walk] = line.width > 480 ? [15, 'if it walked row by row'] : [14, 'walking'];
  const counts = [['comparisons', made] as const, ...(walking === null ? [] : [[walk, walking] as const])];
  const barX = rightOf(line) - barWidth;
  const x =
    barX - 8 - Math.max(...counts.map(([name, count]) => textWidth(`${name}: ${grouped(Math.max(count, 10))}`, size)));
  if (x < 0) return [];
  return counts.flatMap(([name, count], row): Shape[] => {
    const y = line.y + (line.height * (row + 0.5)) / counts.length;
    const said = (number: number): string => `${name}: ${grouped(number)}`;
    // The count goes up as the key reaches each record.
    const reachedBy = (tick: number): number => count - arrivals.filter(({ at }) => at * TICKS > tick).length;
    const route =
      row === 0 && arrivals.length > 1
        ? range(1, TICKS + 1).map((tick) => ({ x, y, text: said(reachedBy(tick)) }))
        : undefined;
    const text = {
      ...label(`count ${row}`, said(count), { x, y }, { align: 'start', tone: row === 0 ? 'strong' : 'soft', size }),
      route,
    };
    const width = Math.max(count > 0 ? 2 : 0, (barWidth * count) / Math.max(made, walking ?? 0, SCALE_MIN));
    const bar = { x: barX, y: y - BAR.height / 2, width, height: BAR.height, hue: 1 - row };
    return barWidth > 0 ? [text, { key: `count ${row} bar`, look: 'block', tone: 'solid', ...bar }] : [text];
  });
}
