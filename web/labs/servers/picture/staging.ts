/** All that the picture of one step needs besides its progress: both layouts, what travels, and the caption. */
import type { Size } from '../../../components/hooks/useSize';
import { type Box, centreOf, type Point } from '../../kit/motion';
import { type Deed, deedOf, type Side } from '../deeds';
import { areSame, keyOf } from '../pairs';
import { waitedFor, wordsFor } from '../words';
import type { ServerDefinition, ServersFrame } from '../worker';
import { doorstepOf, type Plan, planOf, type Row, type Rows, rowsOf, spotOf } from './layout';

/** The progress by which what travels has landed, and the picture shows the new state. */
export const LANDED = 0.8;
/** The progress by which rows have made room for one another. */
export const ARRANGED = 0.25;

export interface Flight {
  readonly key: string;
  readonly route: readonly Point[];
  readonly span: readonly [number, number];
  /** A card that flies, with the sizes that it starts and ends in. Without one it is a spark. */
  readonly card?: { readonly definition: ServerDefinition; readonly from: Box; readonly to: Box };
  readonly end: 'lands' | 'found' | 'missing' | 'fails';
}

interface Remark {
  readonly text: string;
  readonly at: Point;
  readonly side: 'below' | 'left' | 'right';
}

export interface Staging {
  readonly plan: Plan;
  readonly before: ServersFrame;
  readonly after: ServersFrame;
  readonly from: Rows;
  readonly to: Rows;
  readonly deed: Deed | null;
  readonly flights: readonly Flight[];
  readonly remark: Remark | null;
}

type Scenery = Omit<Staging, 'flights' | 'remark' | 'deed'> & { readonly deed: Deed };

export const copyOn = (row: Row | undefined, side: Side): ServerDefinition | undefined =>
  side === 'table' ? row?.row : row?.entry;

/** A lookup's clone exists from the step that makes it, though the engine hands it over only at the end. */
export function cloneOf({ actors, cache }: ServersFrame, connection: number): ServerDefinition | null {
  const { clone, pending, taken, subject } = actors[connection];
  const isFresh = pending !== null && taken.at(-1) === 'servers-lookup-clone';
  return (isFresh && cache.find((entry) => keyOf(entry) === subject?.toLowerCase())) || clone;
}

const headOf = ({ shelves, headHeight }: Plan, side: Side): Box => ({ ...shelves[side], height: headHeight });
const nearEdgeOf = ({ x, y, height }: Box): Point => ({ x: x - 8, y: y + height / 2 });
const shrunk = (box: Box): Box => ({ ...box, width: box.width / 5, height: box.height / 5 });

/** From a connection to a card in the table, through the gap above the card in the cache. */
function reach(start: Point, side: Side, box: Box, { shelves }: Plan): Point[] {
  const over = [shelves.cache.x, shelves.cache.x + shelves.cache.width].map((x) => ({ x, y: box.y - 5 }));
  return side === 'cache' ? [start, nearEdgeOf(box)] : [start, ...over, nearEdgeOf(box)];
}

function handEdits({ plan, from, to, after, deed }: Scenery): Flight[] {
  const start = plan.homes[deed.connection].spots[spotOf(after, deed.connection)];
  const { x } = centreOf(plan.shelves.table);
  const old = new Map(from.rows.map(({ key, row }) => [key, row]));
  return to.rows
    .filter(({ key, row }) => !areSame(row, old.get(key)))
    .map(({ key, row, boxes: { table } }): Flight => {
      const route = [start, { x: start.x, y: plan.bypassY }, { x, y: plan.bypassY }, centreOf(table)];
      return {
        key,
        route,
        span: [0.05, LANDED],
        end: 'lands',
        card: row && { definition: row, from: shrunk(table), to: table },
      };
    });
}

function flightsOf(scenery: Scenery): Flight[] {
  const { plan, before, after, to, deed } = scenery;
  const { gesture, connection, subject, finds } = deed;
  const { hasFailed } = after.actors[connection];
  const home = plan.homes[connection];
  const start = home.spots.inside;
  const row = to.rows.find(({ key }) => key === subject);
  const usual = { key: 'one', span: [0.05, LANDED], end: hasFailed ? 'fails' : 'lands' } as const;
  switch (gesture.kind) {
    case 'walk':
      return deed.isHandEdit ? handEdits(scenery) : [];
    case 'think':
      return [];
    case 'empty':
      return [{ ...usual, span: [0, 0.4], route: [start, nearEdgeOf(headOf(plan, 'cache'))] }];
    case 'open':
    case 'look':
    case 'take': {
      const box = (gesture.kind !== 'open' && row?.boxes[gesture.side]) || headOf(plan, gesture.side);
      const end = finds === null ? usual.end : finds ? 'found' : 'missing';
      return [{ ...usual, end, span: [0.05, 0.6], route: reach(start, gesture.side, box, plan) }];
    }
    case 'put': {
      const box = row?.boxes[gesture.side] ?? headOf(plan, gesture.side);
      // An entry that fails to go in would have been a copy of the row that was just written.
      const definition = copyOn(row, hasFailed ? 'table' : gesture.side);
      const way = reach(start, gesture.side, box, plan);
      const route = hasFailed ? way : [...way.slice(0, -1), centreOf(box)];
      return [{ ...usual, route, card: definition && { definition, from: shrunk(box), to: box } }];
    }
    case 'fill':
    case 'reload':
      return to.rows.flatMap(({ key, row: definition, boxes: { table, cache } }, i): Flight[] => {
        const begins = (gesture.kind === 'reload' ? 0.35 : 0.05) + (0.15 * i) / to.rows.length;
        const end = hasFailed ? { x: plan.room.x + plan.room.width, y: centreOf(cache).y } : centreOf(cache);
        const card = definition && { definition, from: table, to: cache };
        return card ? [{ ...usual, key, card, span: [begins, LANDED], route: [centreOf(table), end] }] : [];
      });
    case 'clone': {
      const [definition, source] = [cloneOf(after, connection), row?.boxes.cache];
      if (!definition || !source) return [];
      return [
        {
          ...usual,
          route: [centreOf(source), centreOf(home.clone)],
          card: { definition, from: source, to: home.clone },
        },
      ];
    }
    case 'flush': {
      const named = before.openTables.filter(({ server }) => server.toLowerCase() === subject);
      const threads = [...new Set(named.map(({ thread }) => thread))];
      if (threads.length === 0 && hasFailed) return [{ ...usual, route: [start, doorstepOf(plan)] }];
      return threads.map((thread): Flight => {
        const { x, y, width, height } = plan.homes[thread - 1].table;
        const staysOpen = after.openTables.some((each) => each.thread === thread);
        const end = staysOpen && !hasFailed ? 'missing' : usual.end;
        return { ...usual, key: `${thread}`, end, route: [start, { x: x + width, y: y + height / 2 }] };
      });
    }
  }
}

function remarkText({ before, after, deed }: Scenery): string | null {
  const { gesture, connection, finds, steps } = deed;
  const actor = after.actors[connection];
  const step = steps.at(-1);
  if (actor.hasFailed) return 'this step fails';
  if (actor.isBlocked) return `waits for ${waitedFor(actor, after)}`;
  if (deed.isHandEdit) return 'the cache is not told';
  switch (gesture.kind) {
    case 'look':
      return `${finds ? 'found' : 'not'} in the ${gesture.side}`;
    case 'put':
      return gesture.side === 'table' ? 'the row is written' : 'the entry goes in';
    case 'take':
      return before[gesture.side].length === after[gesture.side].length ? `not in the ${gesture.side}` : 'taken out';
    case 'empty':
      return 'emptied';
    case 'fill':
    case 'reload':
      return 'filled from the table';
    case 'clone':
      return 'its own copy';
    case 'walk':
      return null;
    default:
      return (step && wordsFor(step)[0]) || 'wakes up';
  }
}

function remarkOf(scenery: Scenery): Remark | null {
  const { plan, to, after, deed } = scenery;
  const text = remarkText(scenery);
  if (!text || plan.isNarrow) return null;
  const { gesture, subject, connection, isHandEdit } = deed;
  const side = isHandEdit ? 'table' : 'side' in gesture ? gesture.side : 'cache';
  const { spots, clone } = plan.homes[connection];
  if (gesture.kind === 'clone') return { text, side: 'right', at: { x: clone.x + clone.width, y: clone.y + 8 } };
  if (!isHandEdit && ['walk', 'think', 'flush'].includes(gesture.kind)) {
    const spot = spotOf(after, connection);
    if (spot === 'home') return null;
    const last = plan.homes.findLast((_, i) => spotOf(after, i) === 'queue')?.spots.queue ?? spots.queue;
    if (spot === 'queue') return { text, side: 'below', at: { x: last.x - plan.radius / 2, y: last.y + plan.radius } };
    return { text, side: 'left', at: { x: plan.shelves.cache.x + 6, y: plan.room.y + plan.room.height - 26 } };
  }
  const own = to.rows.findIndex(({ key, differs }) => (isHandEdit ? differs : key === subject));
  const [box, next] = [own, own + 1].map((i) => (own < 0 ? undefined : to.rows.at(i)?.boxes[side]));
  const isRoomy =
    box && !['empty', 'fill', 'reload'].includes(gesture.kind) && (!next || next.y - box.y - box.height > 32);
  const above = (isRoomy ? box : to.rows.at(-1)?.boxes[side]) ?? headOf(plan, side);
  return { text, side: 'below', at: { x: centreOf(above).x, y: above.y + above.height - 6 } };
}

export function stagingOf(before: ServersFrame, after: ServersFrame, selected: string, size: Size): Staging {
  const plan = planOf(size);
  const deed = deedOf(before, after);
  const still = { plan, before, after, from: rowsOf(before, selected, plan), to: rowsOf(after, selected, plan) };
  if (!deed) return { ...still, deed, flights: [], remark: null };
  const scenery = { ...still, deed };
  return { ...scenery, flights: flightsOf(scenery), remark: remarkOf(scenery) };
}
