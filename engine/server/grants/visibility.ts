// What a connection may see in lists. These ask the same levels as a check, but quietly.
import type { Memory } from '../../threads/memory';
import type { QualifiedName } from '../catalog/catalog';
import type { Context } from '../session/context';
import { isInformationSchema } from '../session/names';
import { BIT, MASK } from './bits';
import { grantsOf } from './cache';
import { anyColumnBits, bitsOf, columnLevel, databaseLevel, grantsInside, matchTable, tableLevel } from './levels';
import { databaseLevelFor, type Rights } from './rights';

export function bitsOnDatabase(memory: Memory, rights: Rights, database: string): bigint {
  return bitsOf(rights.globalSnapshot) | bitsOf(databaseLevelFor(memory, rights, database));
}

export function bitsOnTable(memory: Memory, rights: Rights, table: QualifiedName): bigint {
  return (
    bitsOnDatabase(memory, rights, table.database) | bitsOf(tableLevel(matchTable(grantsOf({ memory }), rights, table)))
  );
}

export function bitsOnColumn({ thread, connection }: Context, table: QualifiedName, column: string): bigint {
  const own = bitsOf(columnLevel(matchTable(grantsOf(thread), connection, table), column));
  return (bitsOnTable(thread.memory, connection, table) | own) & MASK.column;
}

export function seesDatabase({ thread, connection }: Context, database: string): boolean {
  if (isInformationSchema(database) || bitsOf(connection.globalSnapshot) & (MASK.database | BIT['SHOW DATABASES']))
    return true;
  const grants = grantsOf(thread);
  return Boolean(
    bitsOf(databaseLevel(grants, connection, database)) || bitsOf(grantsInside(grants, connection, database)),
  );
}

export function seesTable({ thread, connection }: Context, table: QualifiedName): boolean {
  if (bitsOnTable(thread.memory, connection, table) & MASK.table) return true;
  return anyColumnBits(matchTable(grantsOf(thread), connection, table)) !== 0n;
}
