// From a column as written to its definition.
import type { Expression } from '../../../sql/expression-tree';
import type { ColumnClause } from '../../../sql/schema-tree';
import type { Collation } from '../../../types/collations';
import { type ColumnType, INTEGER_BYTES } from '../../../types/column-type';
import { integerRange } from '../../../types/numbers';
import { type ColumnDefinition, isSameName } from '../../catalog/definition';
import { byteCollationOf, collationNamed, collationOfClause } from '../../catalog/find-collation';
import { isValidName, NAME_LENGTH_MAX } from '../../catalog/names';
import { errors, SqlError, unsupported } from '../../errors';
import { compile } from '../../expressions/compile';
import { asText } from '../../expressions/convert';
import { NOW_NAMES } from '../../expressions/functions/clock';
import { NO_ROW } from '../../expressions/operand';
import { storer } from '../../expressions/store';
import { columnOperand, NO_TABLE, scopeOf } from '../../plan/source';
import type { Context } from '../../session/context';

const CHAR_LENGTH_MAX = 255;
const VARCHAR_BYTES_MAX = 65_532;
const DISPLAY_WIDTH_MAX = 255;
const COLUMNS_MAX = 1017;
const INNODB_COLUMNS = ['DB_ROW_ID', 'DB_TRX_ID', 'DB_ROLL_PTR', 'FTS_DOC_ID'];

/** Checks what the server checks while it parses, before it knows whether the table exists. The default comes later. */
export function defineColumn(clause: ColumnClause, tableCollation: Collation): ColumnDefinition {
  const { name, autoIncrement = false, comment = '' } = clause;
  if (name.length > NAME_LENGTH_MAX) throw errors.nameTooLong(name);
  const type = typeOf(clause, tableCollation);
  const nullable = clause.nullable !== false && clause.key !== 'primary' && !autoIncrement;
  const defaultsToNull = clause.default?.kind === 'null';
  if (autoIncrement ? clause.default && !defaultsToNull : defaultsToNull && !nullable)
    throw errors.invalidDefault(name);
  if (autoIncrement && type.kind !== 'integer') throw errors.badColumnSpecifier(name);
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

  const value = compile(scopeOf(context, NO_TABLE, 'DEFAULT'), given);
  const { type, name } = column;
  const charset = type.kind === 'string' ? collationNamed(type.collation).charset : undefined;
  const warningsBefore = context.diagnostics.count;
  try {
    const cell = () => ({ database: '', table: '', column: name, row: 0 });
    const field = storer(context, { type, compact: true, cell }, value)(NO_ROW);
    if (type.kind === 'string' && context.diagnostics.count > warningsBefore) throw errors.invalidDefault(name);
    return { ...column, default: { kind: 'value', text: asText(columnOperand(type, 0), charset)([field]) ?? '' } };
  } catch (error) {
    throw error instanceof SqlError ? errors.invalidDefault(name) : error;
  }
}

function isLiteral(expression: Expression): boolean {
  if (expression.kind === 'negate') return expression.operands[0].kind === 'number';
  return ['number', 'string', 'hex', 'boolean'].includes(expression.kind);
}

function typeOf(clause: ColumnClause, tableCollation: Collation): ColumnType {
  const { name, type, length, unsigned = false } = clause;
  if (type === 'BOOL') return { kind: 'integer', bytes: 1, unsigned, width: 1 };
  if (type === 'DATETIME') {
    if (length) throw unsupported('fractions of a second in DATETIME columns', clause.offset);
    return { kind: 'datetime' };
  }
  if (!type.endsWith('INT')) return stringType(clause, tableCollation);
  if (length !== undefined && length > DISPLAY_WIDTH_MAX) throw errors.displayTooWide(name);
  const bytes = INTEGER_BYTES[type.toLowerCase()];
  return { kind: 'integer', bytes, unsigned, width: length || usualWidth(bytes, unsigned) };
}

/** Room for the digits of the largest unsigned value and for a sign, though never over 20. */
function usualWidth(bytes: number, unsigned: boolean): number {
  return Math.min(String(integerRange(bytes, true).max).length + (unsigned ? 0 : 1), 20);
}

function stringType(clause: ColumnClause, tableCollation: Collation): ColumnType {
  const { name, type, length = 1 } = clause;
  const asked = type.endsWith('BINARY') ? collationNamed('binary') : (collationOfClause(clause) ?? tableCollation);
  const collation = clause.binary ? byteCollationOf(asked.charset) : asked;
  const varying = type.startsWith('VAR');
  const lengthMax = varying ? Math.floor(VARCHAR_BYTES_MAX / collation.charset.characterBytesMax) : CHAR_LENGTH_MAX;
  if (length > lengthMax) throw errors.columnTooLong(name, lengthMax);
  return { kind: 'string', varying, length, collation: collation.name };
}
