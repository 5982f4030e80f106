// A set of privileges is a bitmap: privilege number n has the value 2^n.

// biome-ignore format: one name a line would hide the numbering
const NAMES = [
  'SELECT', 'INSERT', 'UPDATE', 'DELETE', 'CREATE', 'DROP', 'RELOAD', 'SHUTDOWN', 'PROCESS', 'FILE',
  'GRANT', 'REFERENCES', 'INDEX', 'ALTER', 'SHOW DATABASES', 'SUPER', 'CREATE TEMPORARY TABLES', 'LOCK TABLES', 'EXECUTE', 'REPLICATION SLAVE',
  'BINLOG MONITOR', 'CREATE VIEW', 'SHOW VIEW', 'CREATE ROUTINE', 'ALTER ROUTINE', 'CREATE USER', 'EVENT', 'TRIGGER', 'CREATE TABLESPACE', 'DELETE HISTORY',
  'SET USER', 'FEDERATED ADMIN', 'CONNECTION ADMIN', 'READ_ONLY ADMIN', 'REPLICATION SLAVE ADMIN', 'REPLICATION MASTER ADMIN', 'BINLOG ADMIN', 'BINLOG REPLAY', 'SLAVE MONITOR',
] as const;

type PrivilegeName = (typeof NAMES)[number];

export const BIT = Object.fromEntries(NAMES.map((name, n) => [name, 1n << BigInt(n)])) as Record<PrivilegeName, bigint>;

/** What can be granted at each level. */
export const MASK = { column: 0x807n, table: 0x28603c3fn, database: 0x2de73c3fn, global: 0x7fffffffffn } as const;

export const ROW_BITS = BIT.SELECT | BIT.INSERT | BIT.UPDATE | BIT.DELETE;

const SPELLINGS = new Map<string, bigint>([
  ...Object.entries(BIT).filter(([name]) => name !== 'GRANT'),
  ['USAGE', 0n],
  ['GRANT OPTION', BIT.GRANT],
  ['REPLICATION CLIENT', BIT['BINLOG MONITOR']],
  ['REPLICATION REPLICA', BIT['REPLICATION SLAVE']],
  ['REPLICATION REPLICA ADMIN', BIT['REPLICATION SLAVE ADMIN']],
  ['REPLICA MONITOR', BIT['SLAVE MONITOR']],
  ['READ ONLY ADMIN', BIT['READ_ONLY ADMIN']],
]);

/** By a name in capitals, as GRANT takes it. */
export const privilegeNamed = (name: string): bigint | undefined => SPELLINGS.get(name);

/** In bit order. The grant option is called GRANT. */
export function privilegeNames(bits: bigint): PrivilegeName[] {
  return NAMES.filter((name) => bits & BIT[name]);
}

export function union(sets: bigint[]): bigint {
  return sets.reduce((all, bits) => all | bits, 0n);
}
