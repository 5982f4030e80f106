// What a check tells whoever watches it. All of it is plain data.

export type Phase = 'start' | 'internal' | 'global' | 'database' | 'table' | 'refresh' | 'column' | 'view';

export interface Supply {
  source: 'user' | 'role' | 'public' | 'internal';
  grantee: string;
  /** All that the grantee has at this level, wanted or not. */
  bits: bigint;
  fromSnapshot: boolean;
}

export interface MatchingRow {
  grantee: string;
  on: string;
  bits: bigint;
  /** False for a row that matches too, but is hidden by the best one. */
  matched: boolean;
}

export interface TableEntry {
  tableBits: bigint;
  columns: Record<string, bigint>;
}

/** `GRANT_INFO`: the state of one statement's check of one object. */
export interface CheckRecord {
  grantTableUser: TableEntry | null;
  grantTableRole: TableEntry | null;
  grantPublic: TableEntry | null;
  /** The value of `grant_version` when those three were read, or null before that. */
  version: number | null;
  privilege: bigint;
  wantPrivilege: bigint;
  origWantPrivilege: bigint;
  /** The internal schema that the object belongs to. */
  internal: string | null;
}

export interface CheckEvent {
  phase: Phase;
  object: { database: string | null; table: string | null };
  /** How many views have been descended. */
  depth: number;
  /** The account that is checked, as `user@host`. */
  as: string;
  column?: string;
  /** The bits that were open before the phase. */
  wanted: bigint;
  /** The bits that are open after it. */
  open: bigint;
  supplies: Supply[];
  rows: MatchingRow[];
  record: CheckRecord;
  outcome: 'open' | 'granted' | 'denied';
  security?: 'DEFINER' | 'INVOKER';
  /** The level was read from the connection's snapshot, whether or not that had anything. */
  fromSnapshot?: true;
}
