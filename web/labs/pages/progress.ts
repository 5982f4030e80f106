/** How far through its actions a scene is at a position. */
import { bisector } from 'd3-array';
import type { LoggedStatement } from '../../workers/answers';
import type { Move } from './presets';
import type { ActionSpan, PagesFrame, PagesScene, PagesTimeline } from './worker';

/** How many actions have begun by a position. Acting there keeps those and branches off from the rest. */
export function actionsBegun(timeline: PagesTimeline | null, position: number): number {
  const comesAfter = ({ start, end }: ActionSpan, at: number): number => (start < at || end <= at ? -1 : 1);
  return bisector(comesAfter).left(timeline?.actions ?? [], position);
}

/** What the action at a frame has answered so far. An error shows at once, so that it stands beside its cause. */
export function answersAt(timeline: PagesTimeline, { position, step }: PagesFrame): readonly LoggedStatement[] {
  const { statements = [], end = 0 } = timeline.actions[actionsBegun(timeline, position) - 1] ?? {};
  if (!step || end <= position || statements.at(-1)?.answer.error) return statements;
  return statements.slice(0, step.statement + (step.event.kind === 'statement-ended' ? 1 : 0));
}

export interface MoveState {
  readonly move: Move;
  /** Where it is in the recording, if it is. */
  readonly span: ActionSpan | undefined;
  readonly isBegun: boolean;
  readonly isUnderWay: boolean;
}

/**
 * What to say of the move that is playing, or else of the next. Once the user has done something of their own, the page
 * is no longer the one that the notes were written for.
 */
export function noteAt(moves: readonly MoveState[], timeline: PagesTimeline, position: number): string | undefined {
  const isOnCourse =
    actionsBegun(timeline, position) === moves.findIndex(({ isBegun }) => !isBegun) ||
    moves.every(({ isBegun }) => isBegun);
  const move = moves.find(({ isUnderWay }) => isUnderWay) ?? moves.find(({ isBegun }) => !isBegun);
  return isOnCourse ? move?.move.note : undefined;
}

export function movesAt(
  moves: readonly Move[],
  scene: PagesScene,
  timeline: PagesTimeline,
  position: number,
): MoveState[] {
  const recorded = scene.actions.map((action) => JSON.stringify(action));
  return moves.map((move) => {
    const span: ActionSpan | undefined = timeline.actions[recorded.indexOf(JSON.stringify(move.action))];
    const isBegun = span !== undefined && span.start < position;
    return { move, span, isBegun, isUnderWay: isBegun && position < span.end };
  });
}
