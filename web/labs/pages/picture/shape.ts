/**
 * A drawing is a flat list of shapes. A thing has the same key in every drawing that shows it, whatever the step and
 * whatever the level, so one drawing turns into another by moving shapes: that is both the stepping and the zooming.
 */

import type { Box, Point } from '../../kit/motion';
import type { Place } from '../view';
import type { IndexEntry, PagesFrame, Pane, RecordView } from '../worker';

/** A wire runs from the corner of its box by its width and height, which may be negative. */
const WIRES = ['edge', 'pointer', 'link', 'siblings', 'trail', 'cut'] as const;

export type Look =
  | (typeof WIRES)[number]
  | 'page'
  | 'fan'
  | 'group'
  | 'column'
  | 'slot'
  | 'record'
  | 'block'
  | 'cell'
  | 'byte'
  | 'label'
  | 'token';

export type Tone =
  | 'owner'
  | 'open'
  | 'adrift'
  | 'freed'
  | 'hollow'
  | 'free'
  | 'solid'
  | 'spread'
  | 'faint'
  | 'soft'
  | 'bad'
  | 'good'
  | 'code'
  | 'strong';

/** Where a shape grows from and shrinks to: another shape, by key or alias, or just the right edge of it. */
export interface Anchor {
  readonly key: string;
  readonly isBeside?: boolean;
}

export interface Shape extends Box {
  readonly key: string;
  readonly look: Look;
  /** A second name, by where the thing lies and not by what it is. */
  readonly alias?: string;
  /** Names for what a column stands for, so that another can set out from it. */
  readonly holds?: readonly string[];
  readonly hue?: number;
  readonly tone?: Tone;
  /** The step is about it, the search has been at it, or the step has changed it. */
  readonly mark?: 'active' | 'seen' | 'changed';
  /** When in the step it gets that mark. */
  readonly markAt?: number;
  readonly isStruck?: boolean;
  readonly opacity?: number;
  readonly text?: string;
  readonly size?: number;
  readonly align?: 'start' | 'end';
  /** How full a page is, how many records a column has, or where the top of a fan begins. */
  readonly amount?: number;
  /** How wide a fan is at the top. */
  readonly mouth?: number;
  /** Its accessible name, and the list in which it has that name. */
  readonly name?: string;
  readonly list?: string;
  readonly hint?: string;
  readonly place?: Place;
  /** The slot whose group it is in. */
  readonly slot?: number | null;
  /** The bytes that it covers from left to right. */
  readonly bytes?: readonly [start: number, end: number];
  readonly anchors?: readonly Anchor[];
  /** The key of the page that it is drawn in. Without an anchor, it comes and goes as that page opens and closes. */
  readonly within?: string;
  /** Its way into place, a point for each equal share of the time, with what it says at each. */
  readonly route?: readonly (Point & { readonly text: string })[];
  /** The part of the step in which it changes, if not the usual. */
  readonly beat?: readonly [start: number, end: number];
}

export const isWire = (look: Look): boolean => WIRES.some((wire) => wire === look);

export const bottomOf = ({ y, height }: Box): number => y + height;
export const rightOf = ({ x, width }: Box): number => x + width;
export const topCentre = ({ x, y, width }: Box): Point => ({ x: x + width / 2, y });
export const footCentre = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height });
export const between = (from: Point, to: Point): Box => ({
  x: from.x,
  y: from.y,
  width: to.x - from.x,
  height: to.y - from.y,
});

type LabelStyle = Pick<Shape, 'align' | 'size' | 'tone' | 'hue' | 'opacity' | 'anchors' | 'beat'>;

export function label(key: string, text: string, { x, y }: Point, style: LabelStyle = {}): Shape {
  return { key, look: 'label', text, x, y, width: 0, height: 0, ...style };
}

export const pageKey = (space: number, number: number): string => `page ${space}:${number}`;
export const cellKey = (space: number, number: number): string => `cell ${space}:${number}`;
export const keyOfPane = ({ id }: Pane): string => pageKey(id.space, id.number);
export const aliasAt = (space: number, number: number, origin: number): string => `at ${space}:${number}/${origin}`;
export const TOKEN = 'token';
/** The way from where the token was to the start of its route takes as long as so many points of the route. */
export const ROUTE_LEAD = 5;

export const recordKey = ({ indexId }: Pane, { identity }: RecordView): string => `record ${indexId}/${identity}`;

export const finderOf = (shapes: readonly Shape[]): ((key: string) => Shape | undefined) => {
  const named = new Map<string, Shape>();
  for (const shape of shapes) {
    named.set(shape.key, shape).set(shape.alias ?? shape.key, shape);
    for (const name of shape.holds ?? []) named.set(name, shape);
  }
  return (key) => named.get(key);
};

/** A page of a frame, and the box that it is drawn in. */
export interface PageAt {
  readonly frame: PagesFrame;
  readonly index: IndexEntry;
  readonly number: number;
  readonly box: Box;
}
