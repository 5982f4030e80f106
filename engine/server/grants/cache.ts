// The grant cache: the server-wide copy of the grant tables, which is all that a check reads. MariaDB: `acl_users`,
// `acl_dbs`, `column_priv_hash` and `acl_roles_mappings`.
//
// In shared memory each row is an entry of its own, as JSON in a run from the allocator. The entries are linked in the
// order of their rows, and a journal says which entry took the place of which. Each thread keeps a decoded copy, which
// is good while the word `grant_version` stands, and otherwise catches up through the journal.
//
// A statement changes a draft, and publishes all its changes under one plain lock, which is never held across a step.
// So they appear together, and `grant_version` rises once.

import { MUTEX_WORDS } from '../../latches/layout';
import type { Account } from '../../sql/event-tree';
import { type Arena, allocateRun, arenaWords, freeRun, resetArena } from '../../threads/allocator';
import { assert } from '../../threads/assert';
import type { Memory, RegionSizes } from '../../threads/memory';
import { underPlainLock } from '../../threads/os-sync';
import { errors } from '../errors';
import { Journal, UNREAD } from '../shared/journal';
import { encodeJson, readJson, writeJson } from '../shared/values';
import { IndexedList, type RowIndex } from './indexed-list';

export interface ColumnGrant {
  name: string;
  bits: number;
}

/** What tells the rows of each list apart. In `databases` the name is a pattern; in `roles` the account holds the role. */
export interface GrantKeys {
  accounts: Account;
  databases: Account & { database: string };
  tables: Account & { database: string; table: string };
  roles: Account & { role: string };
}

/** Bits are kept as numbers, which hold all 39 exactly. */
interface GrantFacts {
  accounts: { bits: number; defaultRole: string | null };
  databases: { bits: number };
  tables: { bits: number; columns: readonly ColumnGrant[] };
  roles: { admin: boolean };
}

type ListName = keyof GrantKeys;
type Row<List extends ListName> = GrantKeys[List] & GrantFacts[List];

/** MariaDB: `ACL_USER` and `ACL_ROLE`. */
export type AccountGrant = Row<'accounts'>;
/** MariaDB: `GRANT_TABLE`. */
export type TableGrant = Row<'tables'>;
export type RoleGrant = Row<'roles'>;

/** A thread's copy changes in place, so it is asked for anew after each step. Its rows never change. */
export type Grants = { readonly [List in ListName]: IndexedList<GrantKeys[List], GrantFacts[List]> };
export type GrantRows = { readonly [List in ListName]: Row<List>[] };

interface Change<List extends ListName = ListName> {
  readonly list: List;
  readonly row: Row<List>;
  readonly isRemoval?: boolean;
}

/** The length keeps apart names that would be the same once joined. */
export const keyPart = (name: string): string => `${name.length} ${name}`;
export const accountKey: RowIndex<Account> = ({ user, host }) => keyPart(user) + keyPart(host);

function createLists(beneath?: Grants): Grants {
  return {
    accounts: new IndexedList(accountKey, beneath?.accounts),
    databases: new IndexedList((key) => accountKey(key) + key.database, beneath?.databases),
    tables: new IndexedList((key) => accountKey(key) + keyPart(key.database) + key.table, beneath?.tables),
    roles: new IndexedList((key) => accountKey(key) + key.role, beneath?.roles),
  };
}

export function listRows({ accounts, databases, tables, roles }: Grants): GrantRows {
  return { accounts: accounts.all(), databases: databases.all(), tables: tables.all(), roles: roles.all() };
}

export const findAccount = ({ accounts }: Grants, account: Account): AccountGrant | undefined => accounts.get(account);

export function ownedBy<Key extends Account, Facts>(list: IndexedList<Key, Facts>, account: Account): (Key & Facts)[] {
  return list.under(accountKey, [accountKey(account)]);
}

const byRole: RowIndex<GrantKeys['roles']> = ({ role }) => role;
const byTableName: RowIndex<GrantKeys['tables']> = ({ table }) => table;

export const grantsOfRole = ({ roles }: Grants, role: string): RoleGrant[] => roles.under(byRole, [role]);

/** Everybody's grants on the tables of that name, in any database. */
export const grantsOnName = ({ tables }: Grants, name: string): TableGrant[] => tables.under(byTableName, [name]);

function apply<List extends ListName>(grants: Grants, { list, row, isRemoval }: Change<List>): void {
  if (isRemoval) grants[list].remove(row);
  else grants[list].put(row);
}

const CAPACITY_BYTES = 8 * 2 ** 20;
const LISTS: readonly ListName[] = ['accounts', 'databases', 'tables', 'roles'];
const HEADER = { lock: 0, version: 1, first: 2, last: 3, arena: 4 } as const;
const ENTRY = { next: 0, previous: 1, list: 2, json: 3 } as const;
/** Either may be `NONE`. The old entry is freed only with the slot, since a lagging copy reads its key to remove it. */
const SLOT = { oldEntry: 0, newEntry: 1, words: 2 } as const;
const NONE = 0;

const GRANT_JOURNAL = new Journal(({ at }) => at.grantJournal, 1024, SLOT.words);

export const GRANT_REGIONS: RegionSizes = {
  grantMutex: MUTEX_WORDS,
  grantJournal: GRANT_JOURNAL.regionWords,
  grantCache: HEADER.arena + arenaWords(CAPACITY_BYTES / 4),
};

declare module '../../threads/memory' {
  interface Regions {
    grantMutex: number;
    grantJournal: number;
    grantCache: number;
  }
}

interface Copy {
  readonly grants: Grants;
  /** The entry that each row was read from. */
  readonly entries: Map<object, number>;
  version: number;
  changesSeen: number;
}

const copies = new WeakMap<Memory, Copy>();

const emptyCopy = (): Copy => ({ grants: createLists(), entries: new Map(), version: UNREAD, changesSeen: UNREAD });

function arenaOf({ words, at }: Memory): Arena {
  return { words, address: at.grantCache + HEADER.arena, capacityWords: CAPACITY_BYTES / 4 };
}

function underCacheLock<Result>({ words, at }: Memory, work: () => Result): Result {
  return underPlainLock(words, at.grantCache + HEADER.lock, work);
}

/** MariaDB: `grant_version`. */
export const grantVersion = ({ words, at }: Memory): number => Atomics.load(words, at.grantCache + HEADER.version);

/** The thread's copy, and the version at which it stands. */
export function readGrantCache(memory: Memory): Readonly<Pick<Copy, 'grants' | 'version'>> {
  const copy = copies.get(memory);
  return copy?.version === grantVersion(memory) ? copy : underCacheLock(memory, () => catchUp(memory));
}

export const grantsOf = ({ memory }: { memory: Memory }): Grants => readGrantCache(memory).grants;

function catchUp(memory: Memory): Copy {
  const { words, at } = memory;
  const kept = copies.get(memory) ?? emptyCopy();
  const slots = GRANT_JOURNAL.since(memory, kept.changesSeen);
  const copy = slots ? kept : emptyCopy();
  const read = (entry: number, isRemoval = false): void => {
    const row = readJson<Row<ListName>>(words, entry + ENTRY.json);
    record(copy, { list: LISTS[words[entry + ENTRY.list]], row, isRemoval }, entry);
  };
  if (slots) {
    for (const slot of slots) {
      const entry = words[slot + SLOT.newEntry];
      read(entry || words[slot + SLOT.oldEntry], entry === NONE);
    }
  } else {
    for (let entry = words[at.grantCache + HEADER.first]; entry !== NONE; entry = words[entry + ENTRY.next])
      read(entry);
  }
  copy.version = grantVersion(memory);
  copy.changesSeen = GRANT_JOURNAL.length(memory);
  copies.set(memory, copy);
  return copy;
}

/** Applies a change to a copy, and returns the entry that the row had before. */
function record<List extends ListName>({ grants, entries }: Copy, change: Change<List>, entry: number): number {
  const old = grants[change.list].get(change.row);
  const oldEntry = (old && entries.get(old)) ?? NONE;
  if (old) entries.delete(old);
  if (!change.isRemoval) entries.set(change.row, entry);
  apply(grants, change);
  return oldEntry;
}

/** An entry that is not linked yet, or null if the cache has no room for it. */
function buildEntry(memory: Memory, { list, row }: Change): number | null {
  const json = encodeJson(row);
  const entry = allocateRun(arenaOf(memory), ENTRY.json + json.words);
  if (entry === null) return null;
  memory.words[entry + ENTRY.list] = LISTS.indexOf(list);
  writeJson(memory.words, entry + ENTRY.json, json);
  return entry;
}

/** Puts an entry in the place of another. Without an old one it goes last, and without a new one the gap closes. */
function relink({ words, at }: Memory, oldEntry: number, newEntry: number): void {
  const join = (previous: number, next: number): void => {
    words[previous === NONE ? at.grantCache + HEADER.first : previous + ENTRY.next] = next;
    words[next === NONE ? at.grantCache + HEADER.last : next + ENTRY.previous] = previous;
  };
  const previous = words[oldEntry === NONE ? at.grantCache + HEADER.last : oldEntry + ENTRY.previous];
  const next = oldEntry === NONE ? NONE : words[oldEntry + ENTRY.next];
  join(previous, newEntry || next);
  if (newEntry !== NONE) join(newEntry, next);
}

/** Empties the arena and stores the rows. Returns whether they all fitted. */
function refill(memory: Memory, rows: GrantRows): boolean {
  const { words, at } = memory;
  GRANT_JOURNAL.forget(memory);
  resetArena(arenaOf(memory));
  words[at.grantCache + HEADER.first] = words[at.grantCache + HEADER.last] = NONE;
  return LISTS.every((list) =>
    rows[list].every((row) => {
      const entry = buildEntry(memory, { list, row });
      if (entry !== null) relink(memory, NONE, entry);
      return entry !== null;
    }),
  );
}

/** If the rows do not fit, the cache keeps those that it had. */
function replaceAll(memory: Memory, rows: GrantRows): void {
  const before = listRows(catchUp(memory).grants);
  if (refill(memory, rows)) return;
  assert(refill(memory, before), 'the grants no longer fit where they were');
  throw errors.regionFull('grants', CAPACITY_BYTES);
}

const raiseVersion = ({ words, at }: Memory): number => Atomics.add(words, at.grantCache + HEADER.version, 1) + 1;

/** For the holder of the grant mutex. */
export function replaceGrantCache(memory: Memory, rows: GrantRows): void {
  underCacheLock(memory, () => {
    replaceAll(memory, rows);
    raiseVersion(memory);
  });
}

/** The cache as one statement is changing it. Only the holder of the grant mutex may have one. */
export class GrantDraft {
  readonly grants: Grants;
  private readonly changes: Change[] = [];
  /** Even the removal of a row that was not there raises `grant_version`. */
  private isTouched = false;

  constructor(private readonly memory: Memory) {
    this.grants = createLists(grantsOf({ memory }));
  }

  put<List extends ListName>(list: List, row: Row<List>): void {
    this.change({ list, row });
  }

  remove<List extends ListName>(list: List, key: GrantKeys[List]): void {
    const row = this.grants[list].get(key);
    if (row) this.change({ list, row, isRemoval: true });
    this.isTouched = true;
  }

  /** Throws if the changes do not fit, and then none of them appears. */
  publish(): void {
    const { memory } = this;
    if (!this.isTouched) return;
    underCacheLock(memory, () => {
      const copy = catchUp(memory);
      const entries = this.changes.map((change) => (change.isRemoval ? NONE : buildEntry(memory, change)));
      if (entries.every((entry) => entry !== null)) {
        for (const [i, change] of this.changes.entries())
          announce(memory, record(copy, change, entries[i]), entries[i]);
        copy.changesSeen = GRANT_JOURNAL.length(memory);
        copy.version = raiseVersion(memory);
      } else {
        // Replaced entries that the journal still holds, and the gaps between entries, may be all that is in the way.
        replaceAll(memory, listRows(this.grants));
        raiseVersion(memory);
      }
    });
  }

  private change<List extends ListName>(change: Change<List>): void {
    apply(this.grants, change);
    this.changes.push(change);
    this.isTouched = true;
  }
}

function announce(memory: Memory, oldEntry: number, newEntry: number): void {
  const { words } = memory;
  relink(memory, oldEntry, newEntry);
  const slot = GRANT_JOURNAL.append(memory, (expired) => {
    if (words[expired + SLOT.oldEntry] !== NONE) freeRun(arenaOf(memory), words[expired + SLOT.oldEntry]);
  });
  words[slot + SLOT.oldEntry] = oldEntry;
  words[slot + SLOT.newEntry] = newEntry;
}
