/** All that the picture of one step needs besides its progress. */

import type { Size } from '../../../components/hooks/useSize';
import type { Step } from '../../kit/lab-types';
import type { Box, Point } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import { suppliedIn } from '../phases';
import { momentIn, type Plot, plotOf } from '../plot';
import { bitsText, hiddenIn, shortName } from '../words';
import type { PhaseView, PrivilegesFrame, PrivilegesSession } from '../worker';
import { sleeperFor } from './cards';
import { cartBoxes, cartOf } from './cart';
import { type Errand, errandsOf, type Moment } from './errands';
import { type Geometry, geometryOf } from './geometry';
import { huesOf } from './holders';
import { layOutShelves } from './shelves';

interface Remark {
  readonly text: string;
  readonly at: Point;
  readonly side: 'left' | 'right';
  /** The progress at which it appears. */
  readonly since: number;
}

function findingText(visit: PhaseView, { shelves }: Moment): string {
  if (visit.phase === 'refresh') return 'the grants are read again';
  const [found, hidden] = [suppliedIn(visit), hiddenIn(visit)];
  if (found.length > 0 && visit.outcome !== 'denied')
    return `${bitsText(found)} found${visit.column ? ` for ${visit.column}` : ''}`;
  if (hidden) return `the better match hides ${hidden.on}`;
  const sleeper = sleeperFor(visit, shelves.cards, shelves.holders);
  if (sleeper) return `${shortName(sleeper)} has it, but is asleep`;
  return visit.column ? `no grant for ${visit.column}` : 'not here';
}

function textOf({ visit, beats, isReload }: Plot, moment: Moment): string | null {
  const { check, answered } = moment.frame;
  const latest = check?.phases.at(-1);
  if (beats.own) return 'a fresh copy';
  if (beats.cache) return isReload ? 'built again from the tables' : 'both copies change';
  if (beats.disk) return 'the cache is not told';
  if (answered) return null;
  if (visit) return findingText(visit, moment);
  if (latest?.phase === 'view')
    return latest.outcome === 'denied' ? 'the view is broken' : 'a view: now for what it reads';
  return latest?.phase === 'start' ? 'what it must find' : null;
}

const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/**
 * The few words that stand beside what a step did. It stands where the last errand ended if that covers nothing, else
 * beside the cart, and else nowhere.
 */
function remarkOf(plot: Plot, errands: readonly Errand[], moment: Moment, geometry: Geometry): Remark | null {
  const text = textOf(plot, moment);
  const { shelves, cart } = moment;
  if (!text) return null;
  const last = errands.at(-1);
  const end = plot.visit?.phase === 'internal' ? undefined : last?.route.at(-1);
  const things = [...shelves.cards, ...shelves.tags].map(({ box }) => box);
  const spot = end && { x: end.x - 14, y: end.y - 14, width: 28, height: 28 };
  const { body } = cartBoxes(geometry, cart.x, cart.slots.length);
  const anchors =
    plot.visit?.phase === 'internal'
      ? []
      : [...(end && spot ? [things.find((box) => overlap(box, { ...end, width: 0, height: 0 })) ?? spot] : []), body];
  const width = textWidth(text, 15) + 32;
  for (const anchor of anchors) {
    for (const side of ['right', 'left'] as const) {
      const at = { x: side === 'right' ? anchor.x + anchor.width : anchor.x, y: anchor.y + anchor.height / 2 };
      const box = { x: side === 'right' ? at.x + 1 : at.x - width - 1, y: at.y - 15, width, height: 30 };
      const isInside = box.x >= 0 && box.x + width <= (anchor === body ? geometry.gateX : geometry.size.width);
      if (isInside && !things.some((thing) => overlap(thing, box)))
        return { text, at, side, since: last ? momentIn(last.span, last.kind === 'change' ? 0.85 : 0.45) : 0.7 };
    }
  }
  return null;
}

export interface Staging {
  readonly geometry: Geometry;
  readonly plot: Plot;
  readonly from: Moment;
  readonly to: Moment;
  readonly errands: readonly Errand[];
  readonly remark: Remark | null;
  hueOf(holder: string | undefined): number;
}

/** What each moving part of the picture is drawn from. */
export interface Moving {
  readonly staging: Staging;
  readonly progress: number;
}

export function stagingOf(step: Step<PrivilegesSession>, connection: string, size: Size): Staging {
  const geometry = geometryOf(size);
  const momentOf = (frame: PrivilegesFrame): Moment => ({
    frame,
    shelves: layOutShelves(frame, connection, geometry),
    cart: cartOf(frame, step.scene.moves.at(0)?.connection ?? connection, geometry),
  });
  const [from, to] = [momentOf(step.before), momentOf(step.after)];
  const plot = plotOf(step.before, step.after);
  const errands = errandsOf(plot, to, geometry);
  const remark = remarkOf(plot, errands, to, geometry);
  return { geometry, plot, from, to, errands, remark, hueOf: huesOf(step.timeline.holders) };
}
