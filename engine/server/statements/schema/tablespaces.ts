// Tablespaces and their catalog entries come and go together.
import {
  advanceAutoIncrement,
  createTable,
  dropTable,
  openTable,
  type Purpose,
  type Table,
} from '../../../storage/handler';
import type { Task } from '../../../threads/thread';
import { UNSIGNED_BIGINT } from '../../../types/integer';
import { type CatalogTable, type QualifiedName, saveTable } from '../../catalog/catalog';
import { designOf, type TableDefinition } from '../../catalog/definition';
import type { Context } from '../../session/context';

/** Builds a new tablespace, has it filled, and only then points the name at it. A failure leaves nothing behind. */
export function* installTable(
  context: Context,
  name: QualifiedName,
  definition: TableDefinition,
  fill?: (table: Table) => Task,
  purpose?: Purpose,
): Task {
  const { thread, server } = context;
  const design = designOf(definition);
  const table = openTable(design, yield* createTable(thread, design, server.settings.pageSize, purpose));
  try {
    if (fill) yield* fill(table);
    yield* saveTable(context, name, { definition, place: table.place });
  } catch (error) {
    yield* dropTable(thread, table);
    throw error;
  }
}

export function* replaceTable(
  context: Context,
  old: CatalogTable,
  definition: TableDefinition,
  fill?: (table: Table) => Task,
): Task {
  yield* installTable(context, old, definition, fill, 'replacement');
  yield* dropTable(context.thread, old.table);
}

export function* removeTable(context: Context, found: CatalogTable): Task {
  yield* saveTable(context, found, null);
  yield* dropTable(context.thread, found.table);
}

/** The value that the table's AUTO_INCREMENT column would get next. */
export function* nextAutoIncrement({ transaction }: Context, table: Table): Task<bigint> {
  return (yield* advanceAutoIncrement(transaction, table, (last) => last)) + 1n;
}

export function* raiseAutoIncrement({ transaction }: Context, table: Table, next: bigint): Task {
  yield* advanceAutoIncrement(transaction, table, () =>
    next > UNSIGNED_BIGINT.max ? BigInt(UNSIGNED_BIGINT.max) : next - 1n,
  );
}
