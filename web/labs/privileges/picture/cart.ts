/** A statement on the road: a cart with a slot for each privilege that it wants. */
import type { Box } from '../../kit/motion';
import { levelReached, runOf, suppliedIn, type Verdict } from '../phases';
import { verdictOf } from '../plot';
import { shortName } from '../words';
import type { PhaseView, PrivilegesFrame } from '../worker';
import { type Geometry, middleOf } from './geometry';

const SLOT_HEIGHT_MIN = 21;
const SLOTS_MAX = 3;

export interface Slot {
  readonly bits: readonly string[];
  readonly name: string;
  /** The column that it was last wanted for. */
  readonly column?: string;
  /** A spare one has stopped being wanted without being found, as when any one of several will do. */
  readonly look: 'open' | 'met' | 'spare' | 'missing';
}

export interface Cart {
  /** The move's place in the scene. */
  readonly key: number;
  readonly name: string;
  readonly account: string | undefined;
  readonly slots: readonly Slot[];
  /** Its middle before it has met the gate, and after. */
  readonly stationX: number;
  readonly x: number;
  readonly verdict: Verdict | null;
  /** What it has read of the table's grants is older than the cache. */
  readonly isStale: boolean;
}

const headHeight = ({ font }: Geometry): number => font * 1.45;

/** The boxes of a cart and its slots, about its middle on the road. */
export function cartBoxes(geometry: Geometry, x: number, slots: number): { body: Box; slots: Box[]; headY: number } {
  const { road, cartWidth: width, font } = geometry;
  const head = headHeight(geometry);
  const pitch = Math.min(font * 2.1, (road.height - head - 7) / Math.max(1, slots));
  const height = slots === 0 ? font * 2.4 : head + pitch * slots + 3;
  const body = { x: x - width / 2, y: road.y + (road.height - height) / 2, width, height };
  const inset = width / 25;
  return {
    body,
    headY: body.y + (slots === 0 ? height : head) / 2,
    slots: Array.from({ length: slots }, (_, i) => ({
      x: body.x + inset,
      y: body.y + head + i * pitch,
      width: width - 2 * inset,
      height: pitch - 3,
    })),
  };
}

function slotsOf(run: readonly PhaseView[], verdict: Verdict | null, slotsMax: number): Slot[] {
  const latest = run.findLast(({ phase }) => phase !== 'view');
  if (!latest) return [];
  const wanted = run[0].wanted;
  const found = run.flatMap(suppliedIn);
  const groups = wanted.length > slotsMax ? [wanted] : wanted.map((bit) => [bit]);
  return groups.map((bits): Slot => {
    const has = (list: readonly string[]): boolean => bits.some((bit) => list.includes(bit));
    const name = bits.length === 1 ? bits[0] : `${bits[0]} +${bits.length - 1}`;
    const isMissing = latest.outcome === 'denied' && has(latest.open);
    const isForColumn = latest.phase === 'column' && (isMissing || has(suppliedIn(latest)));
    const slot = { bits, name, column: isForColumn ? latest.column : undefined };
    if (isMissing) return { ...slot, look: verdict === 'denied' ? 'missing' : 'open' };
    if (!isForColumn && has(latest.record.wantPrivilege) && verdict !== 'allowed') return { ...slot, look: 'open' };
    return { ...slot, look: has(found) ? 'met' : 'spare' };
  });
}

/** Until a move begins, the `first` connection waits at the start of the road. */
export function cartOf(frame: PrivilegesFrame, first: string, geometry: Geometry): Cart {
  const { check, state } = frame;
  const { road, gateX, cartWidth, namesWidth, size, isNarrow } = geometry;
  const connection = check?.move.connection ?? first;
  const run = runOf(check?.phases ?? []);
  const latest = run.at(-1);
  const verdict = check?.move.kind === 'sql' ? verdictOf(frame) : null;
  const account = state.connections.find(({ name }) => name === connection)?.account;
  const level = latest?.phase === 'view' ? undefined : levelReached(run);
  const stationX = level ? middleOf(geometry, level) : Math.max(cartWidth / 2 + 2, namesWidth / 2);
  const ends = {
    allowed: isNarrow ? size.width - cartWidth / 2 - 2 : (gateX + size.width) / 2 + 2,
    denied: gateX - cartWidth / 2 - (isNarrow ? 6 : 12),
    failed: stationX,
  };
  const slotsMax = Math.min(SLOTS_MAX, Math.floor((road.height - headHeight(geometry) - 7) / SLOT_HEIGHT_MIN));
  const version = latest?.record.version ?? state.version;
  return {
    key: check?.index ?? 0,
    name: latest && latest.as !== account ? `as ${shortName(latest.as)}` : connection,
    account: latest?.as ?? account,
    slots: slotsOf(run, verdict, slotsMax),
    stationX,
    x: verdict ? ends[verdict] : stationX,
    verdict,
    isStale: !check?.isOver && version !== state.version,
  };
}
