/** What a lesson can ask about a position of the Privileges lab. */
import type { Facts } from '../../player/lab-adapter';
import { suppliedIn } from './phases';
import type { GrantView, PhaseView, PrivilegesFrame } from './worker';

function grantTexts(grants: readonly GrantView[], side: 'disk' | 'cache'): string[] {
  return grants.flatMap(({ grantee, database, table, column, [side]: bits }) =>
    (bits ?? []).map(
      (bit) => `${bit}${column ? ` (${column})` : ''} on ${database ?? '*'}.${table ?? '*'} to ${grantee}`,
    ),
  );
}

/** Whose grants gave the check something that it still wanted. */
function suppliersIn(phase: PhaseView): string[] {
  const gained = suppliedIn(phase);
  return phase.supplies.filter(({ bits }) => bits.some((bit) => gained.includes(bit))).map(({ grantee }) => grantee);
}

function outcomeOf({ answered, check }: PrivilegesFrame): string {
  if (!answered || !check?.isOver) return 'open';
  if (!answered.answer.error) return 'allowed';
  return check.phases.some(({ outcome }) => outcome === 'denied') ? 'denied' : 'failed';
}

export function factsOf(frame: PrivilegesFrame): Facts {
  const { state, check, answered } = frame;
  const phases = check?.phases ?? [];
  const last = phases.at(-1);
  const acting = state.connections.find(({ name }) => name === check?.move.connection);
  return {
    outcome: outcomeOf(frame),
    error: answered?.answer.error?.code ?? 0,
    connection: check?.move.connection ?? 'none',
    account: acting?.account ?? 'none',
    role: acting?.role ?? 'none',
    statement: check?.move.kind === 'sql' ? check.move.text : 'none',
    'tables checked': [
      ...new Set(phases.flatMap(({ object }) => (object.table ? `${object.database}.${object.table}` : []))),
    ],
    'columns checked': phases.flatMap(({ column }) => column ?? []),
    wanted: phases[0]?.open ?? [],
    'supplied by': [...new Set(phases.flatMap(suppliersIn))],
    phase: last?.phase ?? 'none',
    phases: phases.map(({ phase }) => phase),
    column: last?.column ?? 'none',
    'checked as': last?.as ?? 'none',
    'still wanted': last?.open ?? [],
    'grants in the cache': grantTexts(state.grants, 'cache'),
    'grants in the tables': grantTexts(state.grants, 'disk'),
    'cache agrees': state.grants.every(({ disk, cache }) => String(disk) === String(cache)),
    grant_version: state.version,
    ...Object.fromEntries(
      state.connections.flatMap(({ name, role, database, globalBits, databaseBits }) => [
        [`role of ${name}`, role ?? 'none'],
        [`database of ${name}`, database ?? 'none'],
        [`global snapshot of ${name}`, globalBits],
        [`database snapshot of ${name}`, databaseBits],
      ]),
    ),
  };
}
