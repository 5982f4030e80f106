// What UPDATE and DELETE have in common: which rows they change, and in what order.

import type { RowChoice } from '../../sql/row-tree';
import type { Transaction } from '../../storage/handler';
import { compareKeys, keyOf } from '../../storage/handler';
import type { Task } from '../../threads/thread';
import { filterOf, readTable, type TableMatch } from '../execute/reading';
import type { Context } from '../session/context';
import { sortKeys } from './ordering';
import { scopeOf, type TableSource } from './source';

/**
 * Checks the clauses now, and returns what reads the rows: in primary key order, unless another is asked for.
 * It takes the columns that will be changed, which decide how the server counts rows in its errors.
 */
export function rowsToChange(
  context: Context,
  source: TableSource,
  { where, orderBy, limit }: RowChoice,
): (work: Transaction, changed?: number[]) => Task<TableMatch[]> {
  const filter = filterOf(context, source, where);
  const keys = sortKeys(scopeOf(context, source, 'ORDER BY'), source, orderBy);
  const { clustered } = source.found.table;

  return function* (work, changed = []) {
    work.hasStaleRows = false;
    const { matches, access } = yield* readTable(filter, keys, limit);
    const { index } = access;
    if (keys.length === 0 && index !== clustered) {
      matches.sort((a, b) => compareKeys(clustered.shape, keyOf(clustered, a.row), keyOf(clustered, b.row)));
    }
    // The server, too, must collect the rows first if it would otherwise meet them again under their new keys.
    const collected =
      orderBy.length > 0 || changed.some((column) => index.sources.slice(0, index.shape.keyFields).includes(column));
    if (collected) for (const [i, match] of matches.entries()) match.position = i + 1;
    return matches;
  };
}
