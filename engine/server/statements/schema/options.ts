import type { TableOptions } from '../../../sql/statement-tree';
import { ROW_FORMATS, type TableDefinition } from '../../catalog/definition';
import { collationOfClause } from '../../catalog/find-collation';
import { errors, unsupported } from '../../errors';
import type { Context } from '../../session/context';

const OTHER_ENGINES = ['aria', 'csv', 'heap', 'memory', 'merge', 'mrg_myisam', 'myisam'];

/** The definition with the options that are given. AUTO_INCREMENT is not part of it: the table itself keeps that. */
export function withOptions({ server }: Context, definition: TableDefinition, options: TableOptions): TableDefinition {
  const { engine = 'InnoDB', comment = definition.comment, connection = definition.connection } = options;
  if (OTHER_ENGINES.includes(engine.toLowerCase())) throw unsupported(`the storage engine ${engine}`);
  if (engine.toLowerCase() !== 'innodb') throw errors.unknownEngine(engine);

  const changed = {
    ...definition,
    comment,
    connection,
    collation: collationOfClause(options)?.name ?? definition.collation,
  };
  const asked = options.rowFormat?.toLowerCase();
  if (asked === undefined) return changed;
  if (asked === 'default') return { ...changed, rowFormat: server.settings.defaultRowFormat, rowFormatGiven: false };
  const rowFormat = ROW_FORMATS.find((format) => format === asked);
  if (!rowFormat) throw unsupported(`ROW_FORMAT=${asked.toUpperCase()}`);
  return { ...changed, rowFormat, rowFormatGiven: true };
}
