// Every column type, by name. CREATE TABLE and the file readers both go from a clause to a description with
// `describeType`, and from a description to the type with `typeOf`. Only the grammar also knows types by name.

import type { FieldShape } from '../storage/record/shape';
import type { Collation } from './collations';
import {
  BadType,
  type ColumnType,
  type SqlRules,
  type Surroundings,
  type TypeClause,
  type TypeDescription,
  type TypeHandler,
} from './column-type';
import { DECIMAL, FLOATS } from './columns/fractions';
import { INTEGERS } from './columns/integers';
import { ENUM, SET } from './columns/members';
import { BIT, GEOMETRIES, INET4, INET6, JSON_DOCUMENT, UUID } from './columns/opaque';
import { hexOf, STRINGS } from './columns/strings';
import { DATE, DATETIME, TIME, TIMESTAMP, YEAR } from './columns/times';

/** @internal The tests go through this list, so that no type is left out of them. */
export const TYPE_HANDLERS: readonly TypeHandler[] = [
  ...INTEGERS,
  DECIMAL,
  ...FLOATS,
  ...STRINGS,
  ENUM,
  SET,
  DATETIME,
  TIMESTAMP,
  DATE,
  TIME,
  YEAR,
  BIT,
  JSON_DOCUMENT,
  ...GEOMETRIES,
  UUID,
  INET4,
  INET6,
];

const handlers = new Map(TYPE_HANDLERS.flatMap((handler) => handler.names.map((name) => [name, handler])));

/** MariaDB: `Type_handler::handler_by_name`. */
function handlerNamed(name: string): TypeHandler {
  const handler = handlers.get(name);
  if (!handler) throw new BadType({ kind: 'unknown' });
  return handler;
}

/** Throws `BadType`. */
export function describeType(clause: TypeClause, surroundings: Surroundings): TypeDescription {
  const name = clause.name.toLowerCase();
  const handler = handlerNamed(name);
  return { name: handler.names[0], ...handler.describe?.({ ...clause, name }, surroundings) };
}

/** Every statement asks for the types of its table, so each is made once for as long as its description lives. */
const made = new WeakMap<TypeDescription, ColumnType>();

export function typeOf(description: TypeDescription): ColumnType {
  let type = made.get(description);
  if (!type) {
    type = handlerNamed(description.name).make(description);
    made.set(description, type);
  }
  return type;
}

/** Whether CREATE TABLE may use the type: statements must be able to read it, store it and search an index of it. */
export function isStorable(description: TypeDescription): boolean {
  return typeOf(description).sql?.searchKey !== undefined;
}

/** For a column of one of the server's tables, whose type always has rules. */
export function sqlRulesOf(description: TypeDescription): SqlRules {
  const { sql, spelling } = typeOf(description);
  if (!sql) throw new Error(`No table can have a column of type ${spelling}`);
  return sql;
}

/** The collation, if statements read the column as a string. */
export function collationOf(description: TypeDescription): Collation | undefined {
  const { reading } = sqlRulesOf(description);
  return reading.type === 'string' ? reading.collation : undefined;
}

/** All that storage needs to know of a column. InnoDB: `dict_col_t`. */
export function fieldShapeOf(
  column: { name: string; nullable: boolean; type: TypeDescription },
  compact: boolean,
): FieldShape {
  const type = typeOf(column.type);
  return {
    name: column.name,
    nullable: column.nullable,
    fixedBytes: type.fixedBytes(compact),
    maxBytes: type.maxBytes,
    order: type.order,
    print: type.printLoosely ?? ((bytes) => type.print(bytes) ?? hexOf(bytes)),
  };
}

/** For the columns that the engine declares itself. */
export function varchar(length: number, { name, charset }: Collation): TypeDescription {
  return { name: 'varchar', length, charset: charset.name, collation: name };
}
