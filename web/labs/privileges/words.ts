/** Names for what is checked, and one sentence for each moment. */
import { answerLine } from '../../components/wording';
import { type Sentence, say } from '../../player/sentence';
import { suppliedIn } from './phases';
import { hasChanged, isReload, renewedIn } from './plot';
import type { Move, PhaseView, PrivilegesFrame } from './worker';

const BITS_LISTED_MAX = 6;
const STATEMENT_QUOTED_MAX = 70;

export function bitsText(bits: readonly string[]): string {
  if (bits.length <= BITS_LISTED_MAX) return bits.join(', ') || 'none';
  return `${bits.slice(0, 3).join(', ')} and ${bits.length - 3} more`;
}

export function objectText({ database, table }: PhaseView['object']): string {
  return database === null ? 'the server' : table === null ? `database ${database}` : `${database}.${table}`;
}

export const shortName = (holder: string): string => holder.replace(/(?<=.)@localhost$/, '');

/** The lab keeps no password, so it shows none either. */
export const withoutSecrets = (sql: string): string => sql.replace(/\b(IDENTIFIED|PASSWORD)\b.*/is, '$1 …');

export const moveText = (move: Move): string =>
  move.kind === 'sql' ? withoutSecrets(move.text) : `log in afresh as ${move.login.user}@${move.login.host}`;

/** Why a check failed. */
export function causeOf({ as, open, column, object, phase }: PhaseView): Sentence {
  if (phase === 'view')
    return say`${objectText(object)} cannot be read by anyone: its definer, or something that it selects, ${'is gone'}.`;
  const what =
    open.length === 0
      ? 'the admin option of that role'
      : open.length > BITS_LISTED_MAX
        ? 'any privilege'
        : bitsText(open);
  return say`${as} lacks ${what} on ${`${column === undefined ? '' : `column ${column} of `}${objectText(object)}`}.`;
}

function whatFollows(phase: PhaseView): Sentence {
  const { outcome, open } = phase;
  if (outcome === 'denied') return [phase.phase === 'column' ? ' No level is left.' : ' No narrower level can.'];
  if (open.length === 0) return [];
  if (phase.phase === 'column') return [' Every column used must pass.'];
  if (phase.phase === 'table') return say` Some columns have ${bitsText(open)}, so each one used is checked.`;
  return suppliedIn(phase).length > 0 ? say` ${bitsText(open)} is still wanted.` : [];
}

function findingOf(phase: PhaseView): Sentence {
  const { wanted, open, supplies, rows, outcome, fromSnapshot } = phase;
  const gained = suppliedIn(phase);
  const givers = supplies.filter(({ bits }) => bits.some((bit) => gained.includes(bit)));
  const inner = rows.find(
    ({ matched, grantee, bits }) =>
      matched &&
      !grantee.includes('@') &&
      supplies.every((each) => each.grantee !== grantee) &&
      bits.some((bit) => gained.includes(bit)),
  );
  const through = inner && givers.length === 1 ? `, through ${inner.grantee},` : '';
  const names =
    givers.map(({ source, grantee }) => (source === 'role' ? `role ${grantee}` : grantee)).join(' and ') + through;
  const from = fromSnapshot ? ', from the connection’s snapshot' : '';
  if (outcome === 'denied' && open.length > 0) return say`nothing supplies ${bitsText(open)}.`;
  if (gained.length > 0)
    return say`${[names]} ${[givers.length > 1 ? 'supply' : 'supplies']} ${bitsText(gained)}${[from]}.`;
  if (wanted.length === 0) return ['no privilege would help.'];
  return open.length === 0 ? say`${bitsText(wanted)} is met already.` : say`nothing supplies ${bitsText(open)}.`;
}

/** A grant that has what is still wanted, and does not count because another fits better. */
export const hiddenIn = ({ rows, open }: PhaseView): PhaseView['rows'][number] | undefined =>
  rows.find(({ matched, bits }) => !matched && bits.some((bit) => open.includes(bit)));

function levelText(phase: PhaseView): Sentence {
  const place = phase.phase === 'column' ? say`For column ${phase.column ?? '*'}` : say`At the ${phase.phase} level`;
  const hidden = hiddenIn(phase);
  const aside = hidden ? say` The grant on ${hidden.on} would, but a better match hides it.` : [];
  return say`${place}, ${findingOf(phase)}${aside}${whatFollows(phase)}`;
}

function phaseText(phase: PhaseView): Sentence {
  const object = objectText(phase.object);
  switch (phase.phase) {
    case 'start':
      return say`The statement wants ${bitsText(phase.open)} on ${object}, as ${[phase.as]}.`;
    case 'internal': {
      if (phase.record.internal === null)
        return say`${[object]} is in none of the server’s built-in databases, which have rules of their own. So the grants decide.`;
      const rule = { denied: 'refuses this to everyone', granted: 'allows this to everyone', open: 'asks the grants' };
      return say`${phase.record.internal} has a rule of its own, which ${rule[phase.outcome]}.`;
    }
    case 'refresh':
      return say`What the check had read is ${'stale'}, because the grants have changed since. The table’s grants are read again.`;
    case 'view':
      if (phase.outcome === 'denied') return causeOf(phase);
      return say`${object} is a view with SQL SECURITY ${[phase.security ?? '']}, so what lies beneath it is checked as its ${phase.security === 'INVOKER' ? 'caller' : 'definer'}.`;
    default:
      return levelText(phase);
  }
}

function effectOf(frame: PrivilegesFrame): Sentence | null {
  const { state, before } = frame;
  if (isReload(frame))
    return say`The cache is ${'built again'} from the grant tables. No connection’s snapshot is touched.`;
  if (state.version !== before.version) {
    const isLeft = state.connections.some(({ stale }) => stale.length > 0);
    return say`It changes ${'the tables and the cache'}${[isLeft ? ', but no connection’s snapshot' : '']}.`;
  }
  if (hasChanged(frame, 'disk')) return say`${'Only the table'} changes.`;
  return renewedIn(frame) && say`It takes a ${'fresh snapshot'} from the cache.`;
}

export function narrate(frame: PrivilegesFrame): Sentence {
  const { move, answered, check } = frame;
  const phase = check?.phases.at(-1);
  if (!move)
    return say`A statement passes the gate only if it finds every ${'privilege'} that it wants among the ${'grants'} below.`;
  if (!answered) return phase ? phaseText(phase) : [];
  const { error } = answered.answer;
  if (error) return say`${[move.connection]} gets ${`error ${error.code}`}: ${[error.message]}`;
  if (move.kind === 'login') return say`${move.connection} logs in, and takes fresh snapshots.`;
  const landing = check?.isOver ? '' : 'In the middle of that check, ';
  const [effect, text] = [effectOf(frame), moveText(move).replace(/;$/, '')];
  const quoted = text.length > STATEMENT_QUOTED_MAX ? `this ${text.split(/\s/)[0]}` : text;
  if (effect) return say`${[landing]}${move.connection} runs ${[quoted]}. ${effect}`;
  const result = move.asks && !answered.answer.columns ? 'It was checked, and not run' : answerLine(answered.answer);
  return say`${[landing]}${move.connection} is ${'allowed'}: no wanted privilege is left. ${[result]}.`;
}
