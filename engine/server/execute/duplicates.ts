import { DuplicateKey, printField } from '../../storage/handler';
import type { Task } from '../../threads/thread';
import { escapeBytes } from '../../types/charsets';
import { BINARY_COLLATION } from '../../types/collations';
import { collationOf, fieldShapeOf } from '../../types/registry';
import { isCompact, type TableDefinition } from '../catalog/definition';
import { errors } from '../errors';

/** Runs a task that writes to a table, and puts a duplicate key into the server's words. */
export function* namingDuplicates<Result>(definition: TableDefinition, task: Task<Result>): Task<Result> {
  try {
    return yield* task;
  } catch (error) {
    if (!(error instanceof DuplicateKey)) throw error;
    const key = definition.keys.find(({ name }) => name === error.indexName);
    const values = key?.columns.map((position, i) => {
      const column = definition.columns[position];
      const field = error.key[i];
      const isBinary = collationOf(column.type) === BINARY_COLLATION;
      return field && isBinary ? escapeBytes(field) : printField(fieldShapeOf(column, isCompact(definition)), field);
    });
    throw errors.duplicateEntry(values?.join('-') ?? '', error.indexName);
  }
}
