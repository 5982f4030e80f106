import type { Statement } from '../../sql/statement-tree';
import { errors } from '../errors';

const PORT_MAX = 2 ** 31 - 1;

/** What the server's parser refuses, and so is refused before any privilege is checked. */
export function checkClauses(statement: Statement): void {
  if ('orReplace' in statement && statement.orReplace && statement.ifNotExists)
    throw errors.wrongUsage('OR REPLACE', 'IF NOT EXISTS');
  const options = statement.kind === 'create-server' || statement.kind === 'alter-server' ? statement.options : {};
  if ((options.port ?? 0) > PORT_MAX) throw errors.overflow('port', 'INT');
}
