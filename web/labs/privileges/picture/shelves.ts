/**
 * Lays out the three copies of the grants as bands, one line for each connection or holder. When there are more grants
 * than room, those that matter to the step are kept, and each band says how many it has left out.
 */
import { group, max, sum } from 'd3-array';
import { type Box, clamp } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import { ROOT } from '../presets';
import { shortName } from '../words';
import type { PrivilegesFrame } from '../worker';
import { type Card, cardsOf, type Place } from './cards';
import { type Geometry, middleOf } from './geometry';
import { type Holder, type Holders, holdersOf, type RoleLink } from './holders';

const PLACES: readonly Place[] = ['own', 'cache', 'disk'];
/** A card that is at least this high has its privileges beneath its name. */
export const TWO_LINES_HEIGHT = 36;
/** So many sleeping roles get a line before the grants that count. */
const SLEEPERS_KEPT = 3;
const BAND_GAP = 5;
const DEPTH_DRAWN_MAX = 3;

export type PlacedCard = Card & { readonly box: Box };

/** The head of a line: a connection, an account or a role. */
export interface Tag extends Pick<Holder, 'isRole' | 'standing' | 'depth'> {
  readonly key: string;
  readonly place: Place;
  readonly name: string;
  readonly holder: string;
  readonly box: Box;
}

export interface Band {
  readonly place: Place;
  readonly box: Box;
  readonly leftOut: number;
}

export interface Shelves {
  readonly holders: Holders;
  readonly bands: readonly Band[];
  readonly tags: readonly Tag[];
  readonly cards: readonly PlacedCard[];
  readonly links: readonly RoleLink[];
}

type Line = Omit<Tag, 'box'>;

/** The lower its rank, the sooner a thing gets room. */
interface Claim {
  readonly rank: number;
  readonly line: string;
  readonly card?: Card;
}

const DISK_LINE = 'disk';
const lineOf = ({ place, owner }: Card): string => (place === 'disk' ? DISK_LINE : `${place} ${owner}`);
const depthOf = (cards: readonly Card[]): number =>
  max(group(cards, ({ level }) => level).values(), (cell) => cell.length) ?? 1;

function linesOf({ state }: PrivilegesFrame, { list, watched }: Holders): Line[] {
  const connections = state.connections.filter(({ name }) => name !== ROOT);
  return [
    ...connections.map(({ name, account }): Line => {
      const standing = name === watched?.name ? 'live' : 'other';
      return { key: `own ${name}`, place: 'own', name, holder: account, isRole: false, standing, depth: 0 };
    }),
    ...list.map((each): Line => ({ ...each, key: `cache ${each.name}`, place: 'cache', holder: each.name })),
  ];
}

function claimsOf(lines: readonly Line[], cards: readonly Card[], { subject }: Holders): Claim[] {
  const standings = new Map(lines.map(({ key, standing }) => [key, standing]));
  const LINE_RANKS = { live: 4, asleep: 7, other: 9 };
  const firstSleepers = lines.filter(({ standing }) => standing === 'asleep').slice(0, SLEEPERS_KEPT);
  function rankOf(card: Card): number {
    const standing = standings.get(card.place === 'own' ? lineOf(card) : `cache ${card.owner}`) ?? 'other';
    if (card.isChanged || card.mark === 'used' || card.mark === 'hidden') return 1;
    if (card.place === 'own' && card.chips.length === 0 && !card.mark) return standing === 'live' ? 7 : 10;
    if (card.place === 'own') return standing === 'live' ? 0 : card.mark ? 2 : 8;
    if (card.mark) return 2;
    if (card.place === 'disk') return standing === 'other' ? 11 : 8;
    return standing === 'other' ? 9 : card.isRelevant ? 3 : standing === 'live' ? 6 : 7;
  }
  return [
    ...cards.map((card) => ({ rank: rankOf(card), line: lineOf(card), card })),
    ...lines
      .filter(({ place }) => place === 'cache')
      .map((line) => ({
        rank: line.name === subject ? 0 : firstSleepers.includes(line) ? 5 : LINE_RANKS[line.standing],
        line: line.key,
      })),
  ].sort((a, b) => a.rank - b.rank);
}

/** The lines that fit, each with its cards. */
function choose(claims: readonly Claim[], lines: readonly Line[], linesMax: number): Map<string, Card[]> {
  const chosen = new Map<string, Card[]>();
  const cached = new Set<string>();
  const path: string[] = [];
  const holderLines = new Map(
    lines.map(({ key, depth }) => {
      path[depth] = key;
      return [key, depth > 0 ? path[depth - 1] : undefined];
    }),
  );
  let taken = 0;
  for (const { line, card } of claims) {
    // A row that only repeats the cache is of no use without its twin there.
    if (card?.place === 'disk' && !card.isChanged && !card.mark && !cached.has(card.grant)) continue;
    const had = chosen.get(line);
    const more = [...(had ?? []), ...(card ? [card] : [])];
    const cost = depthOf(more) - (had ? depthOf(had) : 0);
    if (taken + cost > linesMax) continue;
    taken += cost;
    chosen.set(line, more);
    if (card?.place === 'cache') cached.add(card.grant);
    // A role makes sense only beneath whoever holds it.
    for (
      let above = holderLines.get(line);
      above && !chosen.has(above) && taken < linesMax;
      above = holderLines.get(above)
    ) {
      chosen.set(above, []);
      taken++;
    }
  }
  return chosen;
}

export const titleHeight = ({ font }: Geometry): number => font * 1.5;

export function layOutShelves(frame: PrivilegesFrame, chosenConnection: string, geometry: Geometry): Shelves {
  const { shelves, font, isNarrow, namesWidth, levelWidth } = geometry;
  const holders = holdersOf(frame, chosenConnection);
  const [allLines, allCards] = [linesOf(frame, holders), cardsOf(frame)];
  const room = shelves.height - PLACES.length * (titleHeight(geometry) + 3) - 2 * BAND_GAP;
  const lineHeightMin = isNarrow ? TWO_LINES_HEIGHT + 3 : font * 1.85;
  const chosen = choose(claimsOf(allLines, allCards, holders), allLines, Math.max(2, Math.floor(room / lineHeightMin)));
  const depth = Math.max(1, sum(chosen.values(), depthOf));
  const lineHeight = Math.min(font * 4.3, room / depth);
  const spare = (room - lineHeight * depth) / PLACES.length;
  const gap = clamp((lineHeight - TWO_LINES_HEIGHT) / 3, 3, 10);
  const cardWidth = Math.min(levelWidth - (isNarrow ? 3 : font * 0.7), font * 14);
  const tagHeight = Math.min(lineHeight - gap - (isNarrow ? 8 : 2), font * 2.1);
  const indent = isNarrow ? 11 : font * 2;
  const order = new Map(allCards.map((card, i) => [card, i]));

  const [tags, cards]: [Tag[], PlacedCard[]] = [[], []];
  let y = shelves.y;
  function placeLine(key: string): void {
    const own = chosen.get(key)?.toSorted((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0));
    if (!own) return;
    for (const [level, cell] of group(own, (card) => card.level)) {
      const x = middleOf(geometry, level) - cardWidth / 2;
      const boxAt = (i: number): Box => ({
        x,
        y: y + i * lineHeight + gap / 2,
        width: cardWidth,
        height: lineHeight - gap,
      });
      cards.push(...cell.map((card, i) => ({ ...card, box: boxAt(i) })));
    }
    y += depthOf(own) * lineHeight;
  }
  const bands = PLACES.map((place): Band => {
    const top = y;
    y += titleHeight(geometry) + spare / 2;
    for (const line of allLines.filter((each) => each.place === place && chosen.has(each.key))) {
      const x = (isNarrow ? 2 : font * 0.6) + Math.min(line.depth, DEPTH_DRAWN_MAX) * indent;
      const width = Math.min(namesWidth - x - 2, textWidth(shortName(line.name), font) + font * (isNarrow ? 0.6 : 1.4));
      tags.push({ ...line, box: { x, y: y + (lineHeight - tagHeight) / 2, width, height: tagHeight } });
      placeLine(line.key);
    }
    if (place === 'disk') placeLine(DISK_LINE);
    y += spare / 2 + 3 + BAND_GAP;
    const count = (each: readonly Card[]): number =>
      each.filter((card) => card.place === place && card.chips.length > 0).length;
    return { place, box: { ...shelves, y: top, height: y - top - BAND_GAP }, leftOut: count(allCards) - count(cards) };
  });
  const links = holders.links.filter(({ from, role }) => chosen.has(`cache ${from}`) && chosen.has(`cache ${role}`));
  return { holders, bands, tags, cards, links };
}
