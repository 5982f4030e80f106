/** The engine's checks, grants and connections, with their bits as names. */

import { privilegeNames } from '../../server/grants/bits';
import type { CheckEvent } from '../../server/grants/check-events';
import type { ConnectionState, GrantRow, GrantsState } from '../../server/privileges/peek';
import { GRANT_LEVELS, peekConnection, peekGrants, staleSnapshots } from '../../server/privileges/peek';
import type { Login } from './scene';
import type { Stage } from './stage';

type Named<Value> = Value extends bigint
  ? string[]
  : Value extends object
    ? { readonly [Key in keyof Value]: Named<Value[Key]> }
    : Value;

export type PhaseView = Named<CheckEvent>;
export type ConnectionView = Named<ConnectionState> & {
  readonly name: string;
  readonly login: Login;
  readonly stale: readonly GrantRow['level'][];
};

/** One grant as the tables and the cache have it. Null where it is absent. */
export interface GrantView extends Omit<GrantRow, 'bits'> {
  readonly key: string;
  readonly disk: readonly string[] | null;
  readonly cache: readonly string[] | null;
}

export interface StateView extends Pick<GrantsState, 'version' | 'roles' | 'accounts'> {
  readonly grants: readonly GrantView[];
  readonly connections: readonly ConnectionView[];
}

function rename(value: unknown): unknown {
  if (typeof value === 'bigint') return privilegeNames(value);
  if (Array.isArray(value)) return value.map(rename);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, rename(each)]));
}

export const named = <Value>(value: Value): Named<Value> => rename(value) as Named<Value>;

export function viewState({ server, connections }: Stage): StateView {
  const { version, roles, accounts, disk, cache } = peekGrants(server);
  const grants = new Map<string, GrantView>();
  for (const [side, rows] of [
    ['disk', disk],
    ['cache', cache],
  ] as const) {
    for (const { bits, ...row } of rows.filter((each) => each.bits !== 0n)) {
      const key = JSON.stringify([row.grantee, row.database, row.table, row.column]);
      grants.set(key, { disk: null, cache: null, ...grants.get(key), ...row, key, [side]: privilegeNames(bits) });
    }
  }
  return {
    version,
    roles,
    accounts,
    grants: [...grants.values()].sort(
      (a, b) => GRANT_LEVELS.indexOf(a.level) - GRANT_LEVELS.indexOf(b.level) || (a.key < b.key ? -1 : 1),
    ),
    connections: [...connections].map(([name, { connection, login }]) => ({
      name,
      login,
      stale: staleSnapshots(server, connection),
      ...named(peekConnection(connection)),
    })),
  };
}
