/** What happens in a step, and in which order. It knows nothing of where things are drawn. */
import { range, sum } from 'd3-array';
import type { Course } from '../../player/player';
import { denialIn, type Verdict } from './phases';
import type { ConnectionView, PhaseView, PrivilegesFrame, PrivilegesTimeline, StateView } from './worker';

/** In order. The statement moves up, looks into a level, meets the gate, and then changes each copy of the grants. */
const BEAT_MILLISECONDS = { move: 550, look: 1150, gate: 900, disk: 1000, cache: 700, own: 800 } as const;
const STEP_MILLISECONDS_MAX = 2800;

type Beat = keyof typeof BEAT_MILLISECONDS;
export type Span = readonly [start: number, end: number];

export interface Plot {
  /** The phase that looks for grants in this step. */
  readonly visit: PhaseView | undefined;
  readonly verdict: Verdict | null;
  readonly isReload: boolean;
  readonly beats: Readonly<Partial<Record<Beat, Span>>> & { readonly move: Span };
  readonly milliseconds: number;
}

export function courseOf({ moves, landmarks, formalities }: PrivilegesTimeline): Course {
  const folded = new Set(formalities);
  return { length: moves.length - 1, landmarks, stops: range(moves.length).filter((each) => !folded.has(each)) };
}

/** A statement that passes its check and then fails has been allowed all the same. */
export function verdictOf({ check, answered }: PrivilegesFrame): Verdict | null {
  if (!check?.isOver) return null;
  if (!answered?.answer.error) return 'allowed';
  return denialIn(check) ? 'denied' : check.phases.length > 0 ? 'allowed' : 'failed';
}

export const isReload = ({ move, answered }: PrivilegesFrame): boolean =>
  move?.kind === 'sql' && /^flush\b/i.test(move.text) && answered !== null && !answered.answer.error;

/** The connection that has just taken a snapshot, and at which levels. */
export function renewedIn(frame: PrivilegesFrame): { name: string; levels: ('global' | 'database')[] } | null {
  const { state, before, move, answered } = frame;
  const [now, was] = [state, before].map(({ connections }) =>
    connections.find(({ name }) => name === move?.connection),
  );
  if (!now || !answered || answered.answer.error) return null;
  const copyOf = (each: ConnectionView | undefined, level: 'global' | 'database'): string =>
    JSON.stringify([
      each?.role,
      each?.[`${level}Bits`],
      each?.[`${level}Version`],
      level === 'global' || each?.database,
    ]);
  const levels = (['global', 'database'] as const).filter(
    (level) =>
      (level === 'global' || now.database !== null) &&
      (move?.kind === 'login' || copyOf(now, level) !== copyOf(was, level)),
  );
  return levels.length > 0 ? { name: now.name, levels } : null;
}

const contentsOf = ({ grants }: StateView, side: 'disk' | 'cache'): string =>
  JSON.stringify(grants.flatMap((grant) => (grant[side] ? [grant.key, grant[side]] : [])));

export const hasChanged = ({ state, before }: PrivilegesFrame, side: 'disk' | 'cache'): boolean =>
  contentsOf(state, side) !== contentsOf(before, side);

function visitIn(before: PrivilegesFrame, { check }: PrivilegesFrame): PhaseView | undefined {
  const seen = before.check?.index === check?.index ? (before.check?.phases.length ?? 0) : 0;
  const latest = check?.phases.slice(seen).at(-1);
  if (!latest || latest.phase === 'start' || latest.phase === 'view') return undefined;
  if (latest.phase === 'internal' && latest.record.internal === null) return undefined;
  // A whole check in one step is root's, which is worth a look only if it fails.
  return check?.isOver && latest.outcome !== 'denied' ? undefined : latest;
}

export function plotOf(before: PrivilegesFrame, after: PrivilegesFrame): Plot {
  const [visit, verdict, reloads] = [visitIn(before, after), verdictOf(after), isReload(after)];
  const isRaised = after.state.version !== after.before.version;
  const happens: Record<Beat, boolean> = {
    move: true,
    look: visit !== undefined,
    gate: verdict !== null && verdict !== 'failed' && after.move?.kind === 'sql',
    disk: !reloads && after.answered !== null && (isRaised || hasChanged(after, 'disk')),
    cache: reloads || isRaised,
    own: renewedIn(after) !== null,
  };
  const names = (Object.keys(happens) as Beat[]).filter((beat) => happens[beat]);
  const isOnlyVerdict = happens.gate && before.check?.index === after.check?.index;
  const lengths = names.map((beat) => BEAT_MILLISECONDS[beat] / (beat === 'move' && isOnlyVerdict ? 4 : 1));
  const shareBefore = (i: number): number => sum(lengths.slice(0, i)) / sum(lengths);
  const spans = names.map((beat, i): [Beat, Span] => [beat, [shareBefore(i), shareBefore(i + 1)]]);
  return {
    visit,
    verdict,
    isReload: reloads,
    beats: { ...Object.fromEntries(spans), move: spans[0][1] },
    milliseconds: Math.max(900, Math.min(STEP_MILLISECONDS_MAX, sum(lengths))),
  };
}

/** The moment at which so much of a beat has passed. */
export const momentIn = ([start, end]: Span, share: number): number => start + (end - start) * share;
