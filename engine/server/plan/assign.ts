// Giving a table's columns their values, for INSERT and UPDATE.
import type { ValueOrDefault } from '../../sql/row-tree';
import type { Field } from '../../storage/handler';
import { collationOf } from '../../types/registry';
import type { CatalogTable } from '../catalog/catalog';
import { type ColumnDefinition, isCompact } from '../catalog/definition';
import { type Cell, errors } from '../errors';
import { compile, type Scope } from '../expressions/compile';
import { currentTime } from '../expressions/functions/clock';
import { type InputRow, NULL_OPERAND, type Operand, textOperand } from '../expressions/operand';
import { storer } from '../expressions/store';
import type { Context } from '../session/context';

/** A table that a statement is writing to. */
export interface Writing {
  context: Context;
  found: CatalogTable;
  inserting: boolean;
  /** The number that errors give the row at hand. */
  position: number;
}

/** Works out one column's value from `input` and puts it into `row`. */
export type Assign = (row: Field[], input: InputRow) => void;

export function cellOf({ found, position }: Writing, column: number): Cell {
  return { database: found.database, table: found.name, column: found.definition.columns[column].name, row: position };
}

export function assigner(writing: Writing, position: number, operand: Operand): Assign {
  const { definition } = writing.found;
  const { type, name, nullable, autoIncrement } = definition.columns[position];
  const cell = (): Cell => cellOf(writing, position);
  const store = storer(writing.context, { type, compact: isCompact(definition), cell }, operand);
  const takesNull = nullable || (autoIncrement && writing.inserting);
  return (row, input) => {
    const field = store(input);
    if (field === null && !takesNull) throw errors.cannotBeNull(name);
    row[position] = field;
  };
}

export function valueAssigner(writing: Writing, position: number, scope: Scope, value: ValueOrDefault): Assign {
  return value.kind === 'default'
    ? defaultAssigner(writing, position)
    : assigner(writing, position, compile(scope, value));
}

export function defaultAssigner(writing: Writing, position: number): Assign {
  const column = writing.found.definition.columns[position];
  if (hasDefault(column)) return assigner(writing, position, defaultOf(writing.context, column));
  return () => {
    throw errors.noDefault(column.name);
  };
}

export function hasDefault(column: ColumnDefinition): boolean {
  return column.default !== undefined || column.nullable || column.autoIncrement;
}

function defaultOf(context: Context, { type, default: given, autoIncrement }: ColumnDefinition): Operand {
  if (!given) return autoIncrement ? textOperand(() => '0') : NULL_OPERAND;
  if (given.kind === 'now') return currentTime(context, context.connection.zone);
  const text = textOperand(() => given.text);
  return { ...text, collation: collationOf(type) ?? text.collation };
}
