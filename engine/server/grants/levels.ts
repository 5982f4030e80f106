// What the user, the active role and PUBLIC each have at one level: global, database, table or column. For each of the
// three only the best row counts. The rows of a role and of the roles nested in it count as one where they name the
// same thing.
//
// Hosts and databases are granted by pattern. The end of this file says what a pattern matches, and which of two is the
// better.

import type { Account } from '../../sql/event-tree';
import { BINARY_COLLATION, matchesPattern, readPattern } from '../../types/collations';
import { isRole, isSameAccount, joinAccount, PUBLIC, roleNamed } from '../accounts';
import { NAME_LENGTH_MAX } from '../catalog/catalog';
import type { QualifiedName } from '../catalog/definition';
import { isSameName } from '../catalog/definition';
import { union } from './bits';
import type { AccountGrant, GrantKeys } from './cache';
import { accountKey, type Grants, keyPart, ownedBy, type TableGrant } from './cache';
import type { MatchingRow, Supply, TableEntry } from './check-events';
import type { RowIndex } from './indexed-list';

export interface Identity {
  readonly account: Account;
  /** Where the client is. */
  readonly host: string;
  readonly role: string | null;
}

export interface Level {
  supplies: Supply[];
  rows: MatchingRow[];
}

export const NOTHING: Level = { supplies: [], rows: [] };

export const bitsOf = ({ supplies }: Level): bigint => union(supplies.map(({ bits }) => bits));

/** The account, then every role that it holds, directly or through others. Each is looked for only when it is wanted. */
export function* withNestedRoles({ roles }: Grants, account: Account): Generator<Account> {
  const found = new Map([[accountKey(account), account]]);
  for (const holder of found.values()) {
    yield holder;
    for (const role of ownedBy(roles, holder).map((grant) => roleNamed(grant.role))) found.set(accountKey(role), role);
  }
}

export function hostMatches(row: Account, clientHost: string): boolean {
  return !isRole(row) && (row.host === clientHost || matches(row.host.toLowerCase(), clientHost));
}

/** Negative if the first is better. */
function compareHosts(a: Account, b: Account, clientHost: string): number {
  return Number(b.host === clientHost) - Number(a.host === clientHost) || comparePatterns(a.host, b.host);
}

/**
 * A row is indexed under its host or database, or under `%` if that is a pattern. So a search looks in two places, and
 * tries only the patterns of the one user.
 */
const indexedAs = (pattern: string): string => (isPattern(pattern) ? '%' : pattern);

const byOwner: RowIndex<Account> = ({ user, host }) => accountKey({ user, host: indexedAs(host.toLowerCase()) });
const byDatabase: RowIndex<GrantKeys['databases']> = (key) => byOwner(key) + indexedAs(key.database);
const byTable: RowIndex<GrantKeys['tables']> = (key) => byOwner(key) + keyPart(key.database) + key.table;
const byHome: RowIndex<GrantKeys['tables']> = (key) => byOwner(key) + key.database;

/** Where the rows lie that may match a client. */
const ownersFor = (user: string, host: string): string[] => [byOwner({ user, host }), byOwner({ user, host: '%' })];

/** The account that matches a client best. An anonymous one matches any user name. */
export function matchAccount({ accounts }: Grants, { user, host }: Account): AccountGrant | undefined {
  return accounts
    .under(byOwner, [...ownersFor(user, host), ...ownersFor('', host)])
    .filter((row) => hostMatches(row, host))
    .sort((a, b) => compareHosts(a, b, host) || b.user.length - a.user.length)[0];
}

interface Source {
  source: Supply['source'];
  grantee: string;
  /** The starts of the index values under which its rows lie. */
  owners: string[];
  /** Whether a row that lies there is really its own. */
  owns(row: Account): boolean;
}

function sourcesOf(grants: Grants, { account, host, role }: Identity): Source[] {
  const ofRole = (source: Source['source'], grantee: string): Source => {
    const owners = [...withNestedRoles(grants, roleNamed(grantee))].map(byOwner);
    return { source, grantee, owners, owns: isRole };
  };
  return [
    {
      source: 'user',
      grantee: joinAccount(account),
      owners: ownersFor(account.user, host),
      owns: (row) => hostMatches(row, host),
    },
    ...(role === null ? [] : [ofRole('role', role)]),
    ofRole('public', PUBLIC.user),
  ];
}

/** The rows that one source has for an object, and those among them that count. */
interface Match<Row> {
  source: Source;
  rows: Row[];
  best: Row[];
}

function levelOf<Row extends Account>(
  found: Match<Row>[],
  describe: (row: Row) => { on: string; bits: bigint },
): Level {
  const supplies = found.map(({ source: { source, grantee }, best }) => ({
    source,
    grantee: source === 'user' && best.length > 0 ? joinAccount(best[0]) : grantee,
    bits: union(best.map((row) => describe(row).bits)),
    fromSnapshot: false,
  }));
  const rows = found.flatMap(({ rows, best }) =>
    rows.map((row) => ({ grantee: joinAccount(row), ...describe(row), matched: best.includes(row) })),
  );
  return { supplies: supplies.filter(({ bits }) => bits), rows };
}

/** The user's bits come from the account that logged in, and from no other that matches. */
export function globalLevel(grants: Grants, identity: Identity): Level {
  const found = sourcesOf(grants, identity).map((source) => {
    const isUser = source.source === 'user';
    const rows = grants.accounts
      .under(byOwner, source.owners)
      .filter((row) => source.owns(row) && (row.bits || isUser));
    return { source, rows, best: isUser ? rows.filter((row) => isSameAccount(row, identity.account)) : rows };
  });
  return levelOf(found, ({ bits }) => ({ on: '*.*', bits: BigInt(bits) }));
}

/** MariaDB: `acl_get`. */
export function databaseLevel(grants: Grants, identity: Identity, database: string): Level {
  const { host } = identity;
  const found = sourcesOf(grants, identity).map((source) => {
    // The anonymous user's rows count for everybody.
    const owners = source.source === 'user' ? [...source.owners, ...ownersFor('', host)] : source.owners;
    const values = [...owners.map((owner) => owner + database), ...owners.map((owner) => `${owner}%`)];
    const rows = grants.databases
      .under(byDatabase, values)
      .filter((row) => source.owns(row) && matches(row.database, database))
      .sort(
        (a, b) => compareHosts(a, b, host) || comparePatterns(a.database, b.database) || b.user.length - a.user.length,
      );
    const best = source.source === 'user' ? rows.slice(0, 1) : rows.filter((row) => row.database === rows[0].database);
    return { source, rows, best };
  });
  return levelOf(found, (row) => ({ on: `${row.database}.*`, bits: BigInt(row.bits) }));
}

/** The table grants that match, which the table and the column phase both draw on. */
export type TableMatches = Match<TableGrant>[];

export function matchTable(grants: Grants, identity: Identity, { database, name }: QualifiedName): TableMatches {
  return sourcesOf(grants, identity).map((source) => {
    const values = source.owners.map((owner) => owner + keyPart(database) + name);
    const rows = grants.tables
      .under(byTable, values)
      .filter(source.owns)
      .sort((a, b) => compareHosts(a, b, identity.host));
    return { source, rows, best: source.source === 'user' ? rows.slice(0, 1) : rows };
  });
}

export function tableLevel(found: TableMatches): Level {
  return levelOf(found, (row) => ({ on: `${row.database}.${row.table}`, bits: BigInt(row.bits) }));
}

function columnBits(rows: TableGrant[], column?: string): bigint {
  const granted = rows
    .flatMap(({ columns }) => columns)
    .filter(({ name }) => column === undefined || isSameName(name, column));
  return union(granted.map(({ bits }) => BigInt(bits)));
}

export function columnLevel(found: TableMatches, column: string): Level {
  const level = levelOf(found, (row) => ({
    on: `${row.database}.${row.table}.${column}`,
    bits: columnBits([row], column),
  }));
  return { ...level, rows: level.rows.filter(({ bits }) => bits) };
}

/** What is granted on at least one column. */
export const anyColumnBits = (found: TableMatches): bigint => columnBits(found.flatMap(({ best }) => best));

export function entryOf(found: TableMatches, wanted: Source['source']): TableEntry | null {
  const best = found.find(({ source }) => source.source === wanted)?.best ?? [];
  if (best.length === 0) return null;
  const columns = best.flatMap((row) => row.columns.map(({ name }) => [name, columnBits(best, name)]));
  return { tableBits: union(best.map(({ bits }) => BigInt(bits))), columns: Object.fromEntries(columns) };
}

/** A table or column grant opens its database to the user or the role, but not to PUBLIC. MariaDB: `check_grant_db`. */
export function grantsInside(grants: Grants, identity: Identity, database: string): Level {
  const found = sourcesOf(grants, identity).map((source) => {
    const values = source.source === 'public' ? [] : source.owners.map((owner) => owner + database);
    const rows = grants.tables.under(byHome, values).filter(source.owns);
    return { source, rows, best: rows };
  });
  return levelOf(found, (row) => ({ on: `${database}.${row.table}`, bits: BigInt(row.bits) | columnBits([row]) }));
}

/** No name has this character. */
const UNNAMEABLE = '\0';

const isPattern = (name: string): boolean => /[%_\\]/.test(name);

/** Whether a host or database pattern covers a name. MariaDB: `wild_compare`. */
function matches(pattern: string, name: string): boolean {
  if (!isPattern(pattern)) return pattern === name;
  return matchesPattern(name, readPattern(pattern, BINARY_COLLATION), BINARY_COLLATION);
}

/** A name that only the patterns which cover all of this one will match. */
export function widestName(pattern: string): string {
  return pattern.replace(
    /\\(.)|[%_]/gs,
    (wildcard, escaped?: string) => escaped ?? UNNAMEABLE.repeat(wildcard === '%' ? NAME_LENGTH_MAX : 1),
  );
}

function rankOf(pattern: string): number[] {
  const plain = pattern.replace(/\\./gs, 'x');
  return [Number(/[%_]/.test(plain)), -plain.replaceAll('%', '').length, plain.split('_').length];
}

/** Negative if the first is better: it has no wildcard, or more characters other than `%`, or fewer `_`. */
function comparePatterns(a: string, b: string): number {
  const other = rankOf(b);
  return (
    rankOf(a)
      .map((part, i) => part - other[i])
      .find((difference) => difference !== 0) ?? 0
  );
}
