/** A connection's program: it sends its workload, checks each answer, and keeps its ledger. */
import type { Answer } from '../../server/answer';
import type { Task } from '../../threads/thread';
import { type Actor, wrongAnswer } from './actor';
import { visitSideTable } from './admin';
import { isStopping, readControl } from './control';
import type { Ledger } from './ledger';
import { textsOf } from './orders';
import { type Plan, Planner } from './workload';

function mismatchOf({ change, rows, failsWith }: Plan, answer: Answer): string | null {
  if (failsWith) return answer.error ? null : `did not fail with error ${failsWith}`;
  const changed = change && change.rows.length + (change.hotIds?.length ?? 0);
  if (changed && answer.affectedRows !== changed) return `changed ${answer.affectedRows} rows, not ${changed}`;
  const found = textsOf(answer).join('; ');
  return rows && found !== rows.join('; ') ? `gave (${found}), not (${rows.join('; ')})` : null;
}

function* carryOut(actor: Actor, ledger: Ledger, plan: Plan): Task {
  if (plan.change) ledger.begin(plan.change);
  const answer = yield* actor.send(plan.sql);
  const { error } = answer;
  if (plan.change && !error) ledger.acknowledge();
  else ledger.abandon();
  if (error && error.code !== plan.failsWith) return yield* actor.refused(plan.sql, error.message);
  const mismatch = mismatchOf(plan, answer);
  if (mismatch && readControl(actor.handle, 'consoleOrderWrites') === 0) throw wrongAnswer(plan.sql, mismatch);
}

export function* connection(actor: Actor): Task {
  const planner = new Planner(actor.handle, actor.id, actor.random);
  while (!isStopping(actor.handle)) {
    const plan = planner.next();
    yield* plan ? carryOut(actor, planner.ledger, plan) : visitSideTable(actor);
  }
}
