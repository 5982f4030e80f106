import type { Row } from '../../storage/handler';
import type { Task } from '../../threads/thread';
import type { ColumnDefinition } from '../catalog/definition';
import { definitionsOf, encodeRow, type SystemColumns } from '../catalog/system-columns';
import type { Context } from '../session/context';

/** A table that is stored nowhere, as those of `information_schema` are: its rows are made for each statement. */
export interface ComputedTable {
  readonly name: string;
  readonly columns: ColumnDefinition[];
  rows(context: Context): Task<Row[]>;
}

export function defineComputedTable<Values>(
  name: string,
  columns: SystemColumns<Values>,
  compute: (context: Context) => Task<NoInfer<Values>[]>,
): ComputedTable {
  return {
    name,
    columns: definitionsOf(columns),
    *rows(context) {
      return (yield* compute(context)).map((values) => encodeRow(columns, values));
    },
  };
}

/** The same, for rows that can be listed without waiting. */
export function defineListedTable<Values>(
  name: string,
  columns: SystemColumns<Values>,
  list: (context: Context) => NoInfer<Values>[],
): ComputedTable {
  // biome-ignore lint/correctness/useYield: a task that never has to wait
  return defineComputedTable<Values>(name, columns, function* (context) {
    return list(context);
  });
}
