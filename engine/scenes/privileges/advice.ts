/** The smallest step that would let a denied statement pass. Every candidate is tried on a replayed copy of the server. */
import { splitAccount } from '../../server/accounts';
import { BIT, privilegeNames, ROW_BITS } from '../../server/grants/bits';
import type { CheckEvent } from '../../server/grants/check-events';
import { peekConnection, peekGrants } from '../../server/privileges/peek';
import { quoteName, quoteString } from '../../sql/quoting';
import { ADMIN, type Move, type PrivilegesScene, type SqlMove } from './scene';
import { performWhole, playMoves, type Stage, setStage } from './stage';

interface Grant {
  readonly bits: bigint;
  readonly columns: readonly string[];
  readonly on: string;
  readonly to: string;
}

type Trial = { readonly kind: 'passes' | 'fails' } | { readonly kind: 'denied'; readonly denial: CheckEvent };

const GRANTS_TRIED_MAX = 24;

export const denialIn = (events: readonly CheckEvent[]): CheckEvent | undefined =>
  events.findLast(({ outcome }) => outcome === 'denied');

const sql = (connection: string, text: string): Move => ({ kind: 'sql', connection, text });
const whatIsMissing = ({ object, as, column, open }: CheckEvent): string =>
  JSON.stringify([object, as, column, `${open}`]);

/** Steps that widen nobody's rights: they only bring a connection, or the cache, up to date. */
function refreshments(stage: Stage, name: string): Move[][] {
  const open = stage.connections.get(name);
  if (!open) return [];
  const { account, database, role: active } = peekConnection(open.connection);
  const roles = peekGrants(stage.server).roles.filter(({ from }) => from === account);
  return [
    ...(database === null ? [] : [sql(name, `USE ${quoteName(database)}`)]),
    ...(active === null ? [] : [sql(name, `SET ROLE ${quoteName(active)}`)]),
    { kind: 'login', connection: name, login: { ...open.login, database } } as const,
    ...roles.map(({ role }) => sql(name, `SET ROLE ${quoteName(role)}`)),
  ].map((move) => [move]);
}

/** A request can be for any one of its bits, so they are granted one at a time, the far-reaching ones last. */
function mildestOf(open: bigint): bigint {
  const bits = open & ~(BIT.SUPER | BIT.GRANT) || open;
  return bits & -bits;
}

/** From the level at which it was denied up to the widest. Access to rows is never widened beyond their table. */
function grantsFor({ object: { database, table }, column, open, as: to }: CheckEvent): Grant[] {
  const bits = mildestOf(open);
  const onTable = database !== null && table !== null ? `${quoteName(database)}.${quoteName(table)}` : null;
  const wider = [...(database === null ? [] : [`${quoteName(database.replace(/[\\_%]/g, '\\$&'))}.*`]), '*.*'];
  return [
    ...(onTable && column ? [{ on: onTable, columns: [column] }] : []),
    ...(onTable ? [{ on: onTable, columns: [] }] : []),
    ...(onTable && bits & ROW_BITS ? [] : wider.map((on) => ({ on, columns: [] }))),
  ].map((level) => ({ ...level, bits, to }));
}

/** Joins it to an earlier one if a single statement can say both. */
function withGrant(grants: readonly Grant[], added: Grant): Grant[] {
  const joins = ({ on, to, bits, columns }: Grant): boolean =>
    on === added.on &&
    to === added.to &&
    (added.columns.length > 0 ? columns.length > 0 && bits === added.bits : columns.length === 0);
  const same = grants.find(joins);
  const joined = same ? { ...same, bits: same.bits | added.bits, columns: [...same.columns, ...added.columns] } : added;
  return [...grants.filter((grant) => grant !== same), joined];
}

function grantMove({ bits, columns, on, to }: Grant): Move {
  const list = columns.length > 0 ? ` (${columns.map(quoteName).join(', ')})` : '';
  const names = privilegeNames(bits).map((name) => `${name === 'GRANT' ? 'GRANT OPTION' : name}${list}`);
  const { user, host } = splitAccount(to);
  return sql(ADMIN, `GRANT ${names.join(', ')} ON ${on} TO ${quoteString(user)}${host && `@${quoteString(host)}`}`);
}

/** `scene` ends with the denied statement, or with what landed inside it. Null if nothing helps. */
export function adviseOn(scene: PrivilegesScene, denied: SqlMove): Move[] | null {
  function replay(): Stage {
    const stage = setStage(scene);
    Array.from(playMoves(stage, scene.moves));
    return stage;
  }
  function attempt(steps: readonly Move[]): Trial {
    const stage = replay();
    if (steps.some((step) => performWhole(stage, step).answer.error)) return { kind: 'fails' };
    const denial = denialIn(performWhole(stage, denied).events);
    return denial ? { kind: 'denied', denial } : { kind: 'passes' };
  }

  const refreshes = [[], ...refreshments(replay(), denied.connection)];
  const flush = sql(ADMIN, 'FLUSH PRIVILEGES');
  const free = [...refreshes, ...refreshes.map((steps) => [flush, ...steps])];
  const enough = free.find((steps) => attempt(steps).kind === 'passes');
  if (enough) return enough;

  // A statement can lack several things, and a check names only the first.
  let [grants, after, trial]: [Grant[], Move[], Trial] = [[], [], attempt([])];
  for (let round = 0; round < GRANTS_TRIED_MAX && trial.kind === 'denied'; round++) {
    const missing: string = whatIsMissing(trial.denial);
    const candidates = grantsFor(trial.denial).flatMap((grant) =>
      (after.length > 0 ? [after] : refreshes).map((steps) => [withGrant(grants, grant), steps] as const),
    );
    trial = { kind: 'fails' };
    for (const [wider, steps] of candidates) {
      const tried = attempt([...wider.map(grantMove), ...steps]);
      if (tried.kind === 'fails' || (tried.kind === 'denied' && whatIsMissing(tried.denial) === missing)) continue;
      [grants, after, trial] = [wider, steps, tried];
      break;
    }
  }
  return trial.kind === 'passes' ? [...grants.map(grantMove), ...after] : null;
}
