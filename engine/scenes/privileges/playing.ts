/** Plays a scene's moves. Each phase of a check is a moment, and so is each answer. */
import type { CheckEvent } from '../../server/grants/check-events';
import { ADMIN, type Move } from './scene';
import { type Outcome, performWhole, phasesOf, type Stage } from './stage';

export interface Happening {
  /** The index of the move that has just got further. */
  readonly move: number;
  /** The check on show: that of `move`, or the one that `move` has landed in. */
  readonly check: { readonly move: number; readonly events: readonly CheckEvent[]; readonly isOver: boolean };
  readonly answer: Outcome['answer'] | null;
}

const duringOf = (move: Move | undefined): number | undefined => (move?.kind === 'sql' ? move.during : undefined);

export function* playMoves(stage: Stage, moves: readonly Move[]): Generator<Happening> {
  let waiting = 0;
  while (waiting < moves.length) {
    const index = waiting++;
    const move = moves[index];
    // Root holds everything globally, so its checks are not worth a step for each phase.
    if (move.kind === 'login' || move.connection === ADMIN) {
      const { answer, events } = performWhole(stage, move);
      yield { move: index, answer, check: { move: index, events, isOver: true } };
      continue;
    }
    const phases = phasesOf(stage, move, 1);
    let shown = 0;
    for (let next = phases.next(); ; next = phases.next()) {
      const events = next.done ? next.value.events : next.value;
      const check = (isOver: boolean): Happening['check'] => ({ move: index, events: events.slice(0, shown), isOver });
      while (shown < events.length) {
        shown++;
        yield { move: index, answer: null, check: check(false) };
      }
      if (next.done) {
        yield { move: index, answer: next.value.answer, check: check(true) };
        break;
      }
      while ((duringOf(moves[waiting]) ?? Number.POSITIVE_INFINITY) <= shown) {
        const { answer } = performWhole(stage, moves[waiting]);
        yield { move: waiting++, answer, check: check(false) };
      }
    }
  }
}
