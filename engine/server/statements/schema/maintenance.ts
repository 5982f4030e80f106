// CHECK, OPTIMIZE and ANALYZE TABLE. They report on each table in rows, even when it does not exist.
import type { StatementOf } from '../../../sql/statement-tree';
import { checkTable } from '../../../storage/handler';
import type { Task } from '../../../threads/thread';
import type { Answer } from '../../answer';
import { findTable, findView } from '../../catalog/catalog';
import type { QualifiedName, View } from '../../catalog/definition';
import { errors } from '../../errors';
import { faultBeneath } from '../../privileges/objects';
import type { Context } from '../../session/context';
import { qualifyAll } from '../../session/names';
import { rebuildTable } from './rebuild';

type Operation = 'check' | 'optimize' | 'analyze';
type Message = [type: string, text: string];

const OK: Message = ['status', 'OK'];

export function* maintainTables(context: Context, { kind, tables }: StatementOf<Operation>): Task<Answer> {
  const rows: string[][] = [];
  for (const name of qualifyAll(context, tables)) {
    for (const message of yield* maintain(context, kind, name))
      rows.push([`${name.database}.${name.name}`, kind, ...message]);
  }
  return { columns: ['Table', 'Op', 'Msg_type', 'Msg_text'], rows };
}

function* maintainView(context: Context, operation: Operation, view: View): Task<Message[]> {
  const { database, name } = view;
  if (operation !== 'check')
    return [
      ['Error', errors.wrongType(database, name, 'BASE TABLE').message],
      ['status', 'Operation failed'],
    ];
  const fault = yield* faultBeneath(context, view);
  return fault
    ? [
        ['Error', fault.message],
        ['Error', errors.invalidView(database, name).message],
        ['error', 'Corrupt'],
      ]
    : [OK];
}

function* maintain(context: Context, operation: Operation, name: QualifiedName): Task<Message[]> {
  const view = yield* findView(context, name);
  if (view) return yield* maintainView(context, operation, view);
  const found = yield* findTable(context, name);
  if (!found)
    return [
      ['Error', errors.noSuchTable(name.database, name.name).message],
      ['status', 'Operation failed'],
    ];
  switch (operation) {
    case 'check': {
      const fault = yield* checkTable(context.thread, found.table);
      return fault === null
        ? [OK]
        : [
            ['Warning', `InnoDB: ${fault}`],
            ['error', 'Corrupt'],
          ];
    }
    case 'optimize':
      yield* rebuildTable(context, found, found.definition);
      return [['note', 'Table does not support optimize, doing recreate + analyze instead'], OK];
    case 'analyze':
      // Indexes are chosen without statistics, so there are none to refresh.
      return [OK];
  }
}
