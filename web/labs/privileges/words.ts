/** Names for what is checked, and one sentence for each moment. */
import { answerLine } from '../../components/widgets/AnswerView';
import { type Sentence, say } from '../../player/sentence';
import type { Move, PhaseView, PrivilegesFrame } from '../../workers/privileges';

const BITS_LISTED_MAX = 6;

export function bitsText(bits: readonly string[]): string {
  if (bits.length <= BITS_LISTED_MAX) return bits.join(', ') || 'none';
  return `${bits.slice(0, 3).join(', ')} and ${bits.length - 3} more`;
}

export function objectText({ database, table }: PhaseView['object']): string {
  return database === null ? 'the server' : table === null ? `database ${database}` : `${database}.${table}`;
}

/** The lab keeps no password, so it shows none either. */
export const withoutSecrets = (sql: string): string => sql.replace(/\b(IDENTIFIED|PASSWORD)\b.*/is, '$1 …');

export const moveText = (move: Move): string =>
  move.kind === 'sql' ? withoutSecrets(move.text) : `log in afresh as ${move.login.user}@${move.login.host}`;

/** A bit that one column supplies stays open, because the next column needs it too. */
export function knockedOut({ phase, wanted, open, supplies }: PhaseView): string[] {
  return wanted.filter(
    (bit) => !open.includes(bit) || (phase === 'column' && supplies.some(({ bits }) => bits.includes(bit))),
  );
}

function levelText(phase: PhaseView): Sentence {
  const { open, supplies, rows, column } = phase;
  const gained = knockedOut(phase);
  const givers = supplies.filter(({ bits }) => bits.some((bit) => gained.includes(bit)));
  const names = givers.map(({ source, grantee }) => (source === 'role' ? `role ${grantee}` : grantee)).join(' and ');
  const place = phase.phase === 'column' ? say`For column ${column ?? '*'}` : say`At the ${phase.phase} level`;
  const from = givers.some(({ fromSnapshot }) => fromSnapshot) ? ', from the connection’s snapshot' : '';
  const found =
    gained.length > 0 && names
      ? say`${[names]} ${[givers.length > 1 ? 'supply' : 'supplies']} ${bitsText(gained.filter((bit) => givers.some(({ bits }) => bits.includes(bit))))}${[from]}.`
      : gained.length > 0
        ? say`${bitsText(gained)} was established higher up.`
        : phase.wanted.length > 0
          ? say`nothing supplies ${bitsText(phase.wanted)}.`
          : ['nothing is wanted.'];
  const hidden = rows.find(({ matched, bits }) => !matched && bits.some((bit) => open.includes(bit)));
  const aside = hidden ? say` The row for ${hidden.on} would, but a better match hides it.` : [];
  return say`${place}, ${found}${aside}${whatFollows(phase)}`;
}

function whatFollows(phase: PhaseView): Sentence {
  const { outcome, open } = phase;
  if (outcome === 'denied') return say` Nothing further down can: ${'denied'}.`;
  if (open.length === 0) return [];
  if (phase.phase === 'column') return [' Every column used must pass.'];
  if (phase.phase === 'table') return say` Some columns have ${bitsText(open)}, so each one used is checked.`;
  return knockedOut(phase).length > 0 ? say` ${bitsText(open)} falls further.` : [];
}

function phaseText(phase: PhaseView, { state }: PrivilegesFrame): Sentence {
  const object = objectText(phase.object);
  switch (phase.phase) {
    case 'start':
      return say`The statement wants ${bitsText(phase.open)} on ${object}, as ${[phase.as]}.`;
    case 'internal':
      if (phase.record.internal === null)
        return say`${[object]} is in none of the server’s own schemas, which have rules of their own. So the grants decide.`;
      return say`${phase.record.internal} has a rule of its own, which ${phase.outcome === 'denied' ? 'refuses this to everyone' : phase.outcome === 'granted' ? 'allows this to everyone' : 'hands over to the grants'}.`;
    case 'refresh':
      return say`The check record is ${'stale'}: grant_version has moved on to ${state.version}. Its three entries are read again.`;
    case 'view':
      return say`The check descends through a view with SQL SECURITY ${phase.security ?? ''}, so what lies beneath is checked as its ${[phase.security === 'INVOKER' ? 'caller' : 'definer']}.`;
    default:
      return levelText(phase);
  }
}

export function narrate(frame: PrivilegesFrame): Sentence {
  const { move, answered, check, state, before } = frame;
  const phase = check?.phases.at(-1);
  if (!move)
    return say`Pick a connection and run a statement, to see its ${'wanted privileges'} fall through the levels.`;
  if (!answered) return phase ? phaseText(phase, frame) : [];
  const { error } = answered.answer;
  if (error) return say`${[move.connection]} gets ${`error ${error.code}`}: ${[error.message]}`;
  if (move.kind === 'login') return say`${move.connection} logs in, and takes fresh snapshots.`;
  const landing = check?.isOver ? '' : 'In the middle of that check, ';
  const did = say`${[landing]}${move.connection} runs ${[moveText(move).slice(0, 90)]}.`;
  if (state.version !== before.version)
    return say`${did} The cache is brought up to date, and grant_version goes up to ${state.version}.`;
  if (JSON.stringify(state.grants) !== JSON.stringify(before.grants)) return say`${did} ${'Only the table'} changes.`;
  if (JSON.stringify(state.connections) !== JSON.stringify(before.connections))
    return say`${did} It takes a ${'fresh snapshot'}.`;
  const result = move.asks && !answered.answer.columns ? 'It was checked, and not run' : answerLine(answered.answer);
  return say`${[landing]}${move.connection} is ${'allowed'}: no wanted privilege is left. ${[result]}.`;
}
