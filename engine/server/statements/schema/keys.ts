// From keys as written to a table's named and sorted keys.
import type { KeyClause } from '../../../sql/schema-tree';
import type { KeyDesign } from '../../../storage/handler';
import { NAME_LENGTH_MAX } from '../../catalog/catalog';
import { identifiesRows, isSameName, PRIMARY, type TableDefinition } from '../../catalog/definition';
import { errors } from '../../errors';
import type { Context } from '../../session/context';

const KEYS_MAX = 64;
const KEY_COLUMNS_MAX = 32;

/** The definition with more keys. The columns of a primary key become NOT NULL. */
export function withKeys(context: Context, definition: TableDefinition, clauses: KeyClause[]): TableDefinition {
  const counters = definition.columns.flatMap(({ autoIncrement }, i) => (autoIncrement ? [i] : []));
  if (counters.length > 1) throw errors.badAutoColumn();
  const keys = [...definition.keys];
  for (const clause of clauses) keys.push(defineKey(context, { ...definition, keys }, clause));
  if (keys.length > KEYS_MAX) throw errors.tooManyKeys(KEYS_MAX);

  const primary = keys.find(({ name }) => name === PRIMARY);
  const columns = definition.columns.map((column, i) =>
    primary?.columns.includes(i) ? { ...column, nullable: false } : column,
  );
  if (counters.some((i) => !keys.some((key) => key.columns[0] === i))) throw errors.badAutoColumn();

  const rank = (key: KeyDesign): number =>
    key === primary ? 0 : identifiesRows(key, columns) ? 1 : key.unique ? 2 : 3;
  return { ...definition, columns, keys: keys.sort((a, b) => rank(a) - rank(b)) };
}

function defineKey({ diagnostics }: Context, definition: TableDefinition, clause: KeyClause): KeyDesign {
  const { keys } = definition;
  const columns = keyColumns(definition, clause);
  const isTaken = (name: string): boolean => keys.some((key) => isSameName(key.name, name));
  if (clause.kind === 'primary') {
    if (isTaken(PRIMARY)) throw errors.multiplePrimaryKeys();
    if (clause.name && !isSameName(clause.name, PRIMARY)) diagnostics.warn(errors.primaryKeyNamed(clause.name));
    return { name: PRIMARY, columns, unique: true };
  }

  const name = clause.name ?? unusedName(definition.columns[columns[0]].name, isTaken);
  if (name.length > NAME_LENGTH_MAX) throw errors.nameTooLong(name);
  if (['', PRIMARY, 'GEN_CLUST_INDEX'].includes(name.toUpperCase())) throw errors.badKeyName(name);
  if (isTaken(name)) throw errors.duplicateKeyName(name);
  const unique = clause.kind === 'unique';
  const isTwin = (key: KeyDesign): boolean =>
    key.name !== PRIMARY && key.unique === unique && key.columns.join() === columns.join();
  if (keys.some(isTwin)) diagnostics.note(errors.duplicateIndex(name));
  return { name, columns, unique };
}

function keyColumns({ columns }: TableDefinition, { parts }: KeyClause): number[] {
  const names = parts.map(({ column }) => column);
  if (names.length > KEY_COLUMNS_MAX) throw errors.tooManyKeyParts(KEY_COLUMNS_MAX);
  return names.map((name, i) => {
    const column = columns.findIndex((candidate) => isSameName(candidate.name, name));
    if (column < 0) throw errors.unknownKeyColumn(name);
    if (names.slice(0, i).some((earlier) => isSameName(earlier, name))) throw errors.duplicateColumn(name);
    return column;
  });
}

/** A key with no name takes its first column's, with `_2`, `_3` and so on if that is taken. */
function unusedName(column: string, isTaken: (name: string) => boolean): string {
  let name = column;
  for (let suffix = 2; isTaken(name) || isSameName(name, PRIMARY); suffix++) name = `${column}_${suffix}`;
  return name;
}
