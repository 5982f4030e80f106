// Level 2: the server-wide copy of the grant tables, which is all that a check reads. Its version word is
// `grant_version`. Bits are kept as numbers, which hold all 39 exactly.

import { MUTEX_WORDS } from '../../latches/layout';
import type { Account } from '../../sql/event-tree';
import type { Memory, RegionSizes } from '../../threads/memory';
import { errors } from '../errors';
import { DOCUMENT_HEADER_WORDS, defineDocument } from '../shared/values';
import { RowIndex } from './row-index';

const GRANT_CACHE_BYTES = 2048 * 1024;

export const GRANT_REGIONS: RegionSizes = {
  grantMutex: MUTEX_WORDS,
  grantCache: DOCUMENT_HEADER_WORDS + GRANT_CACHE_BYTES / 4,
};

declare module '../../threads/memory' {
  interface Regions {
    grantMutex: number;
    grantCache: number;
  }
}

export interface AccountGrant extends Account {
  bits: number;
  defaultRole: string | null;
}

export interface DatabaseGrant extends Account {
  /** A pattern. */
  database: string;
  bits: number;
}

export interface ColumnGrant {
  name: string;
  bits: number;
}

export interface TableGrant extends Account {
  database: string;
  table: string;
  bits: number;
  columns: readonly ColumnGrant[];
}

/** The account holds the role. */
export interface RoleGrant extends Account {
  role: string;
  admin: boolean;
}

export interface Grants {
  accounts: readonly AccountGrant[];
  databases: readonly DatabaseGrant[];
  tables: readonly TableGrant[];
  roles: readonly RoleGrant[];
}

export const grantCache = defineDocument<Grants>({
  address: ({ at }) => at.grantCache,
  bytesMax: GRANT_CACHE_BYTES,
  initial: { accounts: [], databases: [], tables: [], roles: [] },
  overflow: () => errors.regionFull('grants', GRANT_CACHE_BYTES),
});

export const grantsOf = ({ memory }: { memory: Memory }): Grants => grantCache.read(memory).value;

/** The length keeps apart names that would be the same once joined. */
export const accountKey = ({ user, host }: Account): string => `${user.length} ${user}${host}`;

const BY_ACCOUNT = new RowIndex(accountKey);

export function ownedBy<Row extends Account>(rows: readonly Row[], account: Account): Row[] {
  return BY_ACCOUNT.placesIn(rows, account).map((place) => rows[place]);
}

export function findAccount({ accounts }: Grants, account: Account): AccountGrant | undefined {
  return ownedBy(accounts, account)[0];
}
