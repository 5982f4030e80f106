// ALTER TABLE, and CREATE INDEX and DROP INDEX, which are forms of it.
import type { AlterTable, KeyClause } from '../../../sql/schema-tree';
import { addIndex, dropIndex, type KeyDesign, openIndex, openTable, type TablePlace } from '../../../storage/handler';
import type { Task } from '../../../threads/thread';
import type { Answer } from '../../answer';
import { type CatalogTable, findView, saveTable } from '../../catalog/catalog';
import { designOf, isSameName, type TableDefinition } from '../../catalog/definition';
import { errors } from '../../errors';
import { namingDuplicates } from '../../execute/changes';
import type { Context } from '../../session/context';
import { qualify, requireTable } from '../../session/names';
import { withKeys } from './keys';
import { rebuildTable } from './rebuild';
import { checkSizes } from './sizes';
import { withOptions } from './tables';

/**
 * Secondary indexes come and go in place. A new clustered key, a table option or FORCE rebuilds the table. MariaDB:
 * `mysql_alter_table`.
 */
export function* alterTable(context: Context, { table, alterations }: AlterTable): Task<Answer> {
  const view = yield* findView(context, qualify(context, table));
  if (view) throw errors.wrongType(view.database, view.name, 'BASE TABLE');
  const old = yield* requireTable(context, table);
  const definition = altered(context, old.definition, alterations);
  checkSizes(definition, context.server.settings.pageSize);

  const [before, after] = [old.table.design.primary, designOf(definition).primary];
  const options = alterations.flatMap((alteration) => (alteration.kind === 'rebuild' ? [alteration.options] : []));
  const reusesName = definition.keys.some(
    (key) => !old.definition.keys.includes(key) && old.definition.keys.some(({ name }) => name === key.name),
  );
  if (before === after && options.length === 0 && !reusesName) {
    yield* namingDuplicates(definition, changeSecondaries(context, old, definition));
    return { affectedRows: 0 };
  }
  const nextValue = options.findLast(({ autoIncrement }) => autoIncrement)?.autoIncrement;
  const copied = yield* rebuildTable(context, old, definition, nextValue ? BigInt(nextValue) : undefined);
  // MariaDB counts rows only when it copies them above InnoDB, as it must to go back to a hidden key.
  return { affectedRows: before && !after ? copied : 0 };
}

/** Keys are dropped before any is added, whatever the order in the statement. */
function altered(context: Context, old: TableDefinition, alterations: AlterTable['alterations']): TableDefinition {
  const { diagnostics } = context;
  let definition = old;
  const hasKey = (name = ''): boolean => definition.keys.some((key) => isSameName(key.name, name));
  for (const alteration of alterations) {
    if (alteration.kind === 'rebuild') definition = withOptions(context, definition, alteration.options);
    if (alteration.kind !== 'drop-key') continue;
    if (!hasKey(alteration.name)) diagnostics.failUnless(alteration.ifExists, errors.noKeyToDrop(alteration.name));
    definition = { ...definition, keys: definition.keys.filter((key) => !isSameName(key.name, alteration.name)) };
  }

  const added: KeyClause[] = [];
  for (const alteration of alterations) {
    if (alteration.kind !== 'add-key') continue;
    const { key, ifNotExists } = alteration;
    if (ifNotExists && hasKey(key.name)) diagnostics.note(errors.duplicateKeyName(key.name ?? ''));
    else added.push(key);
  }
  return withKeys(context, definition, added);
}

/** New indexes are built before old ones go, so that a failure can put everything back. */
function* changeSecondaries(context: Context, old: CatalogTable, definition: TableDefinition): Task {
  const { thread } = context;
  const { design } = old.table;
  const dropped = old.definition.keys.filter((key) => !definition.keys.includes(key));
  const built: KeyDesign[] = [];
  let place: TablePlace = old.table.place;

  function* discard(keys: KeyDesign[]): Task {
    for (const key of keys) yield* dropIndex(thread, old.table, openIndex(design, place, key));
  }

  try {
    for (const key of definition.keys.filter((candidate) => !old.definition.keys.includes(candidate))) {
      place = yield* addIndex(thread, openTable(design, place), key);
      built.push(key);
    }
    const indexes = place.indexes.filter(({ name }) => !dropped.some((key) => key.name === name));
    yield* saveTable(context, old, { definition, place: { ...place, indexes } });
  } catch (error) {
    yield* discard(built);
    throw error;
  }
  yield* discard(dropped);
}
