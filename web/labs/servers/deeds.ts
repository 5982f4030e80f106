/** What a connection does in a step, and which steps have nothing to show. */
import { range } from 'd3-array';
import type { Course } from '../../player/player';
import { keyOf } from './pairs';
import type { ServersFrame, ServersTimeline } from './worker';

export type Side = 'table' | 'cache';

/** How a step is acted out, and on which copy. */
type Gesture =
  | { readonly kind: 'walk' | 'think' | 'clone' | 'flush' | 'empty' | 'fill' | 'reload' }
  | { readonly kind: 'look' | 'put' | 'take' | 'open'; readonly side: Side };

const GESTURES: readonly (readonly [RegExp, Gesture])[] = [
  [/(check-cache|search)$/, { kind: 'look', side: 'cache' }],
  [/(create|alter)-open-table$/, { kind: 'look', side: 'table' }],
  [/open-table$/, { kind: 'open', side: 'table' }],
  [/write-row$/, { kind: 'put', side: 'table' }],
  [/(add|swap)-entry$/, { kind: 'put', side: 'cache' }],
  [/remove-entry$/, { kind: 'take', side: 'cache' }],
  [/delete-row$/, { kind: 'take', side: 'table' }],
  [/empty-cache$/, { kind: 'empty' }],
  [/add-rows$/, { kind: 'fill' }],
  [/alter-reload$/, { kind: 'reload' }],
  [/clone$/, { kind: 'clone' }],
  [/flush$/, { kind: 'flush' }],
  [/(build-entry|compare|close-table|release-tables|wait-for-users)$/, { kind: 'think' }],
];

const gestureOf = (step = ''): Gesture => GESTURES.find(([pattern]) => pattern.test(step))?.[1] ?? { kind: 'walk' };

export interface Deed {
  readonly connection: number;
  /** The engine's steps that it spans. There are none when it only begins a job. */
  readonly steps: readonly string[];
  readonly gesture: Gesture;
  /** The server that it is about, in lower case. */
  readonly subject: string | null;
  /** For a look, whether the name is there. */
  readonly finds: boolean | null;
  /** Plain SQL changes the table. */
  readonly isHandEdit: boolean;
  readonly isDecisive: boolean;
  readonly milliseconds: number;
}

export function deedOf(before: ServersFrame, after: ServersFrame): Deed | null {
  if (!after.action) return null;
  const { connection } = after.action;
  const [was, now] = [before, after].map(({ actors }) => actors[connection]);
  const steps = now.taken.slice(was.pending ? was.taken.length : 0);
  const gesture = gestureOf(steps.at(-1));
  const subject = (was.pending ? was : now).subject?.toLowerCase() ?? null;
  const isHandEdit = gesture.kind === 'walk' && JSON.stringify(before.table) !== JSON.stringify(after.table);
  const isRefused = !now.pending && now.answers.at(-1)?.answer.error !== undefined;
  const isLong = isHandEdit || gesture.kind === 'reload' || now.hasFailed;
  return {
    connection,
    steps,
    gesture,
    subject,
    isHandEdit,
    finds: gesture.kind === 'look' ? after[gesture.side].some((each) => keyOf(each) === subject) : null,
    isDecisive: isLong || isRefused || now.isBlocked,
    milliseconds: isLong ? 2200 : gesture.kind === 'walk' && !now.isBlocked ? 1100 : 1400,
  };
}

/** A step that changes nothing and looks for nothing is told with the same connection's next one. */
export function courseOf({ actions, landmarks, uneventful }: ServersTimeline): Course {
  const isQuiet = ({ position, step }: ServersTimeline['uneventful'][number]): boolean => {
    const [own, next] = [actions[position - 1], actions.at(position)];
    if (next?.kind !== 'step' || next.connection !== own.connection) return false;
    if (own.kind === 'begin') return own.job.kind === 'release';
    return ['think', 'open', 'flush'].includes(gestureOf(step ?? '').kind) && step !== 'servers-wait-for-users';
  };
  const folded = new Set(uneventful.filter(isQuiet).map(({ position }) => position));
  return { length: actions.length, landmarks, stops: range(actions.length + 1).filter((each) => !folded.has(each)) };
}
