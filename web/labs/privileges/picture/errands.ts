/** What travels in a step: a wanted privilege that goes to look for a grant, or a change on its way to a copy. */
import { type Box, centreOf, type Point } from '../../kit/motion';
import { type Level, levelReached, suppliedIn } from '../phases';
import { type Plot, renewedIn, type Span } from '../plot';
import type { PhaseView, PrivilegesFrame } from '../worker';
import { type Chip, type Place, takenIn } from './cards';
import { type Cart, cartBoxes } from './cart';
import { type Geometry, middleOf } from './geometry';
import type { PlacedCard, Shelves } from './shelves';

export interface Errand {
  readonly key: string;
  readonly label: string;
  readonly route: readonly Point[];
  readonly span: Span;
  /** A search comes back, with or without what it went for. A change stays where it goes. */
  readonly kind: 'finds' | 'misses' | 'change';
  /** For a search, the slot that it leaves. */
  readonly slot?: number;
  /** How far it keeps above or below its route's end, so that two which go the same way can both be read. */
  readonly offset?: number;
}

export interface Moment {
  readonly frame: PrivilegesFrame;
  readonly shelves: Shelves;
  readonly cart: Cart;
}

/** The sign of a built-in database's own rule, which stands on the road before the first level. */
export function ruleBox({ road, namesWidth, levelWidth, font, isNarrow }: Geometry): Box {
  const [width, height] = [Math.min(levelWidth * (isNarrow ? 2.6 : 1.6), font * 13), font * 3.2];
  return { x: namesWidth + (isNarrow ? 14 : font * 3), y: road.y + (road.height - height) / 2, width, height };
}

const bandOf = ({ bands }: Shelves, place: Place): Box => (bands.find((band) => band.place === place) ?? bands[0]).box;

/** Where a level crosses the last line that counts for the check. */
function lastLiveCell({ shelves }: Moment, level: Level, geometry: Geometry): Point {
  const tag = shelves.tags.findLast(({ place, standing }) => place === 'cache' && standing === 'live');
  return { x: middleOf(geometry, level), y: centreOf(tag?.box ?? bandOf(shelves, 'cache')).y };
}

/** Where a search ends that finds no card to read: beside any that is there, since that is on something else. */
function emptyPlace({ fromSnapshot }: PhaseView, level: Level, moment: Moment, geometry: Geometry): Point {
  const cell = lastLiveCell(moment, level, geometry);
  if (fromSnapshot) return { ...cell, y: centreOf(bandOf(moment.shelves, 'own')).y };
  const isTaken = moment.shelves.cards.some(
    (card) => card.level === level && Math.abs(centreOf(card.box).y - cell.y) < 1,
  );
  return isTaken ? { ...cell, x: cell.x - geometry.levelWidth / 2 - 4 } : cell;
}

/** Straight down a level's column, or down its side if the cards of others lie in the way. */
function wayDown(start: Point, end: Point, { cards }: Shelves, { road, levelWidth }: Geometry): Point[] {
  const isInWay = ({ box }: PlacedCard): boolean => Math.abs(centreOf(box).x - start.x) < 1 && box.y < end.y;
  const [first] = cards.filter(isInWay);
  const isStraight = !first || (Math.abs(end.x - start.x) < 1 && first.box.y + first.box.height > end.y);
  if (isStraight) return [start, end];
  const [x, y] = [Math.min(end.x, start.x - levelWidth / 2), Math.max(road.y + road.height + 4, first.box.y - 10)];
  return [start, { x: start.x, y }, { x, y }, { x, y: end.y }, end];
}

function searchesOf(visit: PhaseView, span: Span, moment: Moment, geometry: Geometry): Errand[] {
  const { frame, shelves, cart } = moment;
  if (!frame.check) return [];
  const boxes = cartBoxes(geometry, cart.stationX, cart.slots.length);
  const taken = takenIn(visit, frame.check.move.connection);
  const read = shelves.cards.filter(({ key }) => taken.has(key));
  const fallback = read.find(({ key }) => taken.get(key)?.length) ?? read.at(-1);
  const level = levelReached([visit]) ?? 'table';
  const nowhere = visit.phase === 'internal' ? centreOf(ruleBox(geometry)) : emptyPlace(visit, level, moment, geometry);
  if (visit.phase === 'refresh') {
    const fresh = shelves.cards.findLast(({ place, isRelevant }) => place === 'cache' && isRelevant);
    const route = [centreOf(boxes.body), fresh ? centreOf(fresh.box) : nowhere];
    return [{ key: 'refresh', label: 'read again', kind: 'finds', route, span }];
  }
  const supplied = suppliedIn(visit);
  const sought =
    visit.phase === 'column' ? [...supplied, ...(visit.outcome === 'denied' ? visit.open : [])] : visit.wanted;
  const slots = cart.slots.flatMap((slot, i) => (slot.bits.some((bit) => sought.includes(bit)) ? [{ slot, i }] : []));
  return slots.map(({ slot: { bits, name }, i }, turn): Errand => {
    const giver = read.find(({ key }) => taken.get(key)?.some((bit) => bits.includes(bit))) ?? fallback;
    const [start, end] = [centreOf(boxes.slots[i]), giver ? centreOf(giver.box) : nowhere];
    const kind = bits.some((bit) => supplied.includes(bit)) ? 'finds' : 'misses';
    const offset = (turn - (slots.length - 1) / 2) * (boxes.slots[i].height + 3);
    const route = wayDown(start, end, shelves, geometry);
    return { key: name, label: name, kind, span, slot: i, offset, route };
  });
}

function changeText(chips: readonly Chip[]): string {
  const changed = chips.filter(({ look }) => look === 'added' || look === 'removed');
  const [first] = changed.length > 0 ? changed : chips;
  if (!first) return 'nothing';
  const more = (changed.length || chips.length) > 1 ? ' …' : '';
  return `${first.look === 'added' ? '+ ' : first.look === 'removed' ? '− ' : ''}${first.name}${more}`;
}

/** What a statement did to accounts and roles, which have no cards. */
function holderChange({ state, before }: PrivilegesFrame): { label: string; holder?: string } {
  const namesIn = ({ accounts, roles }: typeof state): Map<string, string> =>
    new Map([
      ...accounts.map(({ name }) => [name, name] as const),
      ...roles.map(({ from, role }) => [JSON.stringify([from, role]), role] as const),
    ]);
  const [now, was] = [namesIn(state), namesIn(before)];
  const [added, removed] = [[...now].find(([key]) => !was.has(key)), [...was].find(([key]) => !now.has(key))];
  const holder = (added ?? removed)?.[1];
  return { holder, label: holder ? `${added ? '+' : '−'} ${holder.replace(/@.*/, '')}` : 'change' };
}

function changesOf({ beats, isReload }: Plot, moment: Moment, geometry: Geometry): Errand[] {
  const { frame, shelves } = moment;
  const { road, gateX, size, namesWidth } = geometry;
  const errands: Errand[] = [];
  const send = (beat: Place, key: string, label: string, route: Point[]): void => {
    const span = beats[beat];
    if (span) errands.push({ key: `${beat} ${key}`, label, route, span, kind: 'change' });
  };
  const at = (place: Place): PlacedCard[] => shelves.cards.filter((card) => card.place === place);
  const diskY = centreOf(bandOf(shelves, 'disk')).y;
  // A statement that has passed the gate reaches the disk round the side of the cache.
  const side = (gateX + size.width) / 2;
  const toDisk = (end: Point): Point[] => [{ x: side, y: centreOf(road).y }, { x: side, y: end.y }, end];

  for (const { key, chips, box } of at('disk').filter(({ isChanged }) => isChanged))
    send('disk', key, changeText(chips), toDisk(centreOf(box)));
  for (const { key, grant, chips, box } of at('cache').filter(({ isChanged }) => isChanged || isReload)) {
    const source = at('disk').find((card) => card.grant === grant)?.box;
    send('cache', key, changeText(chips), [source ? centreOf(source) : { ...centreOf(box), y: diskY }, centreOf(box)]);
  }
  if (errands.length === 0 && !isReload) {
    const { label, holder } = holderChange(frame);
    const stored = { x: namesWidth / 2, y: diskY };
    const tag = shelves.tags.find(({ place, name }) => place === 'cache' && name === holder);
    send('disk', 'holder', label, toDisk(stored));
    send('cache', 'holder', label, [
      stored,
      tag ? centreOf(tag.box) : { ...stored, y: centreOf(bandOf(shelves, 'cache')).y },
    ]);
  }
  if (renewedIn(frame)) {
    for (const { key, level, chips, box } of at('own').filter(({ isChanged }) => isChanged))
      send('own', key, changeText(chips), [lastLiveCell(moment, level, geometry), centreOf(box)]);
  }
  return errands;
}

export function errandsOf(plot: Plot, moment: Moment, geometry: Geometry): Errand[] {
  const { visit, beats } = plot;
  return [
    ...(visit && beats.look ? searchesOf(visit, beats.look, moment, geometry) : []),
    ...changesOf(plot, moment, geometry),
  ];
}
