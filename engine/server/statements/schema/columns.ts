// From a column as written to its definition.

import type { Expression } from '../../../sql/expression-tree';
import type { ColumnClause } from '../../../sql/schema-tree';
import type { Collation } from '../../../types/collations';
import type { Encoding, TypeDescription, TypeFlaw } from '../../../types/column-type';
import { BadType } from '../../../types/column-type';
import { collationOf, describeType, isStorable, sqlRulesOf, typeOf } from '../../../types/registry';
import { isValidName, NAME_LENGTH_MAX } from '../../catalog/catalog';
import { type ColumnDefinition, isSameName } from '../../catalog/definition';
import { byteCollationOf, collationOfClause } from '../../catalog/find-collation';
import { errors, SqlError, unsupported } from '../../errors';
import { standalone } from '../../expressions/compile';
import { asText } from '../../expressions/convert';
import { NOW_NAMES } from '../../expressions/functions/clock';
import { createExecution } from '../../expressions/operand';
import { columnOperand, destinationOf, storer } from '../../expressions/store';
import type { Context } from '../../session/context';

const VARCHAR_BYTES_MAX = 65_532;
const COLUMNS_MAX = 1017;
const INNODB_COLUMNS = ['DB_ROW_ID', 'DB_TRX_ID', 'DB_ROLL_PTR', 'FTS_DOC_ID'];

/** Checks what MariaDB checks while it parses, before it knows whether the table exists. The default comes later. */
export function defineColumn(clause: ColumnClause, tableCollation: Collation): ColumnDefinition {
  const { name, autoIncrement = false, comment = '' } = clause;
  if (name.length > NAME_LENGTH_MAX) throw errors.nameTooLong(name);
  const type = storableTypeOf(clause, tableCollation);
  const nullable = clause.nullable !== false && clause.key !== 'primary' && !autoIncrement;
  const defaultsToNull = clause.default?.kind === 'null';
  if (autoIncrement ? clause.default && !defaultsToNull : defaultsToNull && !nullable)
    throw errors.invalidDefault(name);
  if (autoIncrement && !sqlRulesOf(type).counting) throw errors.badColumnSpecifier(name);
  return { name, type, nullable, autoIncrement, comment };
}

export function checkColumnNames(columns: ColumnDefinition[]): void {
  if (columns.length === 0) throw errors.noColumns();
  if (columns.length > COLUMNS_MAX) throw errors.tooManyColumns();
  columns.forEach(({ name }, i) => {
    if (!isValidName(name) || INNODB_COLUMNS.includes(name.toUpperCase())) throw errors.badColumnName(name);
    if (columns.findIndex((other) => isSameName(other.name, name)) < i) throw errors.duplicateColumn(name);
  });
}

/** A literal default is kept as the column would give it back. */
export function withDefault(
  context: Context,
  column: ColumnDefinition,
  { default: given, offset }: ColumnClause,
): ColumnDefinition {
  if (!given || given.kind === 'null') return column;
  if (given.kind === 'call' && NOW_NAMES.includes(given.name.toUpperCase()))
    return { ...column, default: { kind: 'now' } };
  if (!isLiteral(given)) throw unsupported('expressions as defaults', offset);

  const value = standalone(context, given, 'DEFAULT');
  const { type, name } = column;
  const charset = collationOf(type)?.charset;
  const warningsBefore = context.diagnostics.count;
  try {
    const destination = destinationOf(type, true, { database: '', table: '', column: name });
    const field = value.read((operand) => storer(destination, operand));
    if (charset && context.diagnostics.count > warningsBefore) throw errors.invalidDefault(name);
    const shown = asText(columnOperand(type, { table: 0, column: 0 }), charset)(
      [[field]],
      createExecution(context, []),
    );
    return { ...column, default: { kind: 'value', text: shown ?? '' } };
  } catch (error) {
    throw error instanceof SqlError ? errors.invalidDefault(name) : error;
  }
}

function isLiteral(expression: Expression): boolean {
  if (expression.kind === 'negate') return expression.operands[0].kind === 'number';
  return ['number', 'string', 'hex', 'boolean'].includes(expression.kind);
}

function storableTypeOf(clause: ColumnClause, tableCollation: Collation): TypeDescription {
  const surroundings = { encoding: () => encodingOf(clause, tableCollation), varcharBytesMax: VARCHAR_BYTES_MAX };
  try {
    const type = describeType(clause.type, surroundings);
    if (!isStorable(type))
      throw unsupported(typeOf(type).feature ?? `the column type ${clause.type.name}`, clause.offset);
    return type;
  } catch (error) {
    throw error instanceof BadType ? errorOf(error.flaw, clause) : error;
  }
}

function encodingOf(clause: ColumnClause, tableCollation: Collation): Encoding {
  const asked = collationOfClause(clause) ?? tableCollation;
  const { name, charset } = clause.binary ? byteCollationOf(asked.charset) : asked;
  return { charset: charset.name, collation: name };
}

function errorOf(flaw: TypeFlaw, { name, type, offset }: ColumnClause): SqlError {
  if (flaw.kind === 'too-wide') return errors.displayTooWide(name);
  if (flaw.kind === 'too-long') return errors.columnTooLong(name, flaw.lengthMax);
  return unsupported(
    flaw.kind === 'too-precise' ? `fractions of a second in ${type.name} columns` : `the column type ${type.name}`,
    offset,
  );
}
