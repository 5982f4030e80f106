// The syntax trees of the statements that define tables, databases and sequences, in full. They are a superset of the
// trees that the engine runs (schema-tree.ts). Whatever is more has an `offset`, for the error that refuses it.
// MariaDB: `Create_field`, `Key`, `Alter_info` and `HA_CREATE_INFO`.
import type { TableName } from './expression-tree';
import type { ParsedExpression, ParsedOrdering, Placed, Query } from './parsed-tree';
import type { CollationClause, ColumnClause, TableOptions } from './schema-tree';

/** An option that has no member of its own. MariaDB too reads any `name = value`, and leaves it to the engine. */
export interface NamedOption extends Placed {
  /** In capitals, with one space between its words. */
  name: string;
  value?: string;
}

// Columns, keys and constraints.

export type ReferentialAction = 'RESTRICT' | 'CASCADE' | 'SET NULL' | 'SET DEFAULT' | 'NO ACTION';

export interface Reference extends Placed {
  table: TableName;
  columns?: string[];
  onDelete?: ReferentialAction;
  onUpdate?: ReferentialAction;
}

export interface Check extends Placed {
  name?: string;
  condition: ParsedExpression;
  /** The condition as written, with its brackets. */
  text: string;
  /** MySQL's NOT ENFORCED. */
  isIdle: boolean;
}

export interface ParsedColumn extends Omit<ColumnClause, 'default'> {
  default?: ParsedExpression;
  onUpdate?: Placed & { value: ParsedExpression };
  generated?: Placed & { expression: ParsedExpression };
  /** For a generated column: STORED or PERSISTENT. */
  isStored?: boolean;
  /** In a table with system versioning, the column that says when a row began or ended. */
  rowTime?: Placed & { edge: 'START' | 'END' };
  check?: Check;
  references?: Reference;
  /** INVISIBLE, COMPRESSED, WITHOUT SYSTEM VERSIONING and the like. */
  options?: NamedOption[];
}

export interface ParsedKeyPart {
  /** Empty for an expression, which only MySQL can index. */
  column: string;
  expression?: Placed & { value: ParsedExpression };
  prefix?: Placed & { length: number };
  descending?: Placed;
  /** The part names a period, not a column. */
  withoutOverlaps?: Placed;
}

export interface ParsedKey {
  kind: 'primary' | 'unique' | 'plain' | 'fulltext' | 'spatial' | 'vector' | 'foreign';
  /** Its own, or else its constraint's. */
  name?: string;
  constraint?: string;
  parts: ParsedKeyPart[];
  references?: Reference;
  /** USING, COMMENT, IGNORED and the like. */
  options: NamedOption[];
  offset: number;
}

interface Period extends Placed {
  /** SYSTEM_TIME, or the name of a period of the application's. */
  name: string;
  start: string;
  end: string;
}

/** What a table's definition lists. `ifNotExists` is for ALTER TABLE. */
export type TableElement = { ifNotExists: boolean } & (
  | { kind: 'add-column'; column: ParsedColumn; position?: ColumnPosition; offset: number }
  | { kind: 'add-key'; key: ParsedKey }
  | { kind: 'add-check'; check: Check }
  | { kind: 'add-period'; period: Period }
);

export type ColumnPosition = 'first' | { after: string };

export interface ParsedTableOptions extends TableOptions {
  others?: NamedOption[];
}

// Partitions.

export interface PartitionScheme {
  method: 'HASH' | 'KEY' | 'RANGE' | 'LIST' | 'SYSTEM_TIME';
  isLinear: boolean;
  expression?: ParsedExpression;
  columns?: string[];
  count?: number;
}

export type PartitionValue = ParsedExpression | 'MAXVALUE' | 'DEFAULT';

export interface Partition {
  name: string;
  lessThan?: PartitionValue[];
  among?: PartitionValue[];
  period?: 'HISTORY' | 'CURRENT';
  options: NamedOption[];
  subpartitions: { name: string; options: NamedOption[] }[];
}

export interface Partitioning extends PartitionScheme, Placed {
  subpartitioning?: PartitionScheme;
  partitions: Partition[];
}

// Statements.

export interface ParsedCreateTable {
  kind: 'create-table';
  table: TableName;
  ifNotExists: boolean;
  orReplace?: Placed;
  temporary?: Placed;
  columns: ParsedColumn[];
  /** In the order written, the keys declared on a column among them. */
  keys: ParsedKey[];
  checks: Check[];
  periods: Period[];
  options: ParsedTableOptions;
  partitioning?: Partitioning;
  like?: Placed & { table: TableName };
  select?: Placed & { query: Query; onDuplicate?: 'IGNORE' | 'REPLACE' };
}

/** An alteration that the engine lacks. `phrase` is its leading words, by which it is refused. */
export type ExtraAlteration = Placed & { phrase: string } & (
    | { kind: 'change-column'; name: string; ifExists: boolean; column: ParsedColumn; position?: ColumnPosition }
    | { kind: 'drop-column' | 'drop-foreign-key' | 'drop-constraint' | 'drop-period'; name: string; ifExists: boolean }
    /** With no value, it drops the default. */
    | { kind: 'set-default'; name: string; ifExists: boolean; value?: ParsedExpression }
    | {
        kind: 'set-column-visible' | 'set-key-visible' | 'set-enforced';
        name: string;
        ifExists: boolean;
        isOn: boolean;
      }
    | { kind: 'rename-column' | 'rename-key'; name: string; ifExists: boolean; to: string }
    | { kind: 'rename-table'; to: TableName }
    | ({ kind: 'convert' } & CollationClause)
    | { kind: 'order-rows'; orderBy: ParsedOrdering[] }
    | { kind: 'set-versioning' | 'set-keys-enabled'; isOn: boolean }
    | { kind: 'algorithm' | 'lock'; value: string }
    | { kind: 'discard-tablespace' | 'import-tablespace' | 'remove-partitioning' }
    | { kind: 'partition'; partitioning: Partitioning }
    /** `phrase` says what is done to them. With no names, it is done to all. */
    | { kind: 'partitions'; names?: string[]; count?: number; into?: Partition[]; table?: TableName }
  );

export type ParsedAlteration =
  | TableElement
  | { kind: 'drop-key'; name: string; ifExists: boolean }
  | { kind: 'rebuild'; options: ParsedTableOptions }
  | ExtraAlteration;

export interface ParsedAlterTable {
  kind: 'alter-table';
  table: TableName;
  alterations: ParsedAlteration[];
  isIndexStatement?: boolean;
  ifExists?: Placed;
  ignore?: Placed;
  wait?: LockWait;
}

/** WAIT, or NOWAIT for 0 seconds. */
export type LockWait = Placed & { seconds: number };

export type SchemaStatement =
  | ParsedCreateTable
  | ParsedAlterTable
  | { kind: 'drop-table'; tables: TableName[]; ifExists: boolean; temporary?: Placed; wait?: LockWait }
  | { kind: 'truncate'; table: TableName; wait?: LockWait }
  | { kind: 'create-database'; name: string; ifNotExists: boolean; options: ParsedTableOptions; orReplace?: Placed }
  | (Placed &
      (
        | { kind: 'rename-tables'; ifExists: boolean; renames: { from: TableName; wait?: LockWait; to: TableName }[] }
        /** With no name, it is the current database. */
        | { kind: 'alter-database'; name?: string; options: ParsedTableOptions }
        | {
            kind: 'create-sequence';
            sequence: TableName;
            orReplace: boolean;
            isTemporary: boolean;
            ifNotExists: boolean;
            settings: NamedOption[];
            options: ParsedTableOptions;
          }
        | { kind: 'alter-sequence'; sequence: TableName; ifExists: boolean; settings: NamedOption[] }
        | { kind: 'drop-sequence'; sequences: TableName[]; isTemporary: boolean; ifExists: boolean }
      ));

/** The keys that a column's own attributes ask for. */
export function keysDeclaredOn({ name, key, references, offset }: ParsedColumn): ParsedKey[] {
  const keys: ParsedKey[] = key ? [{ kind: key, parts: [{ column: name }], options: [], offset }] : [];
  if (references)
    keys.push({ kind: 'foreign', parts: [{ column: name }], references, options: [], offset: references.offset });
  return keys;
}
