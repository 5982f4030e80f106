/** What the server looks like at one moment, as far as events go. */

import { listTables } from '../../server/catalog/catalog';
import { readQueue } from '../../server/events/queue';
import type { SchedulerState } from '../../server/events/state';
import { schedulerState } from '../../server/events/state';
import type { ScheduledEvent } from '../../server/scheduler/status';
import { listEvents, statusDump } from '../../server/scheduler/status';
import type { Server } from '../../server/session/server';
import { errorLog } from '../../server/session/server';
import { printField } from '../../storage/record/shape';
import { openCursor, readAll } from '../../storage/row/cursor';
import { createTransaction } from '../../storage/trx/transaction';
import { runAlone } from '../../threads/thread';
import { shorten } from '../script-log';
import { fullName } from './findings';

export interface TableTail {
  readonly name: string;
  readonly columns: readonly string[];
  /** The last rows in key order. */
  readonly rows: readonly (readonly string[])[];
}

export interface Snapshot {
  readonly events: readonly ScheduledEvent[];
  readonly queue: readonly { readonly event: string; readonly at: number }[];
  readonly scheduler: SchedulerState;
  readonly tables: readonly TableTail[];
  readonly statusDump: string;
  readonly errorLog: string;
}

const TABLES_SHOWN = 3;
const ROWS_SHOWN = 5;
const CELL_CHARACTERS_MAX = 40;
const LOG_LINES_SHOWN = 6;

function tailsOf(server: Server): TableTail[] {
  const { thread } = server;
  return runAlone(thread, listTables(server))
    .slice(0, TABLES_SHOWN)
    .map((found) => {
      const { table } = found;
      const { columns } = table.design;
      const cursor = openCursor(createTransaction(thread), table, { ranges: [{ backward: true }] });
      const rows = runAlone(thread, readAll(cursor, ROWS_SHOWN))
        .reverse()
        .map(({ row }) => columns.map((column, i) => shorten(printField(column, row[i]), CELL_CHARACTERS_MAX)));
      return { name: fullName(found), columns: columns.map(({ name }) => name), rows };
    });
}

export function snapshotOf(server: Server): Snapshot {
  return {
    events: runAlone(server.thread, listEvents(server)),
    queue: readQueue(server).map((entry) => ({ event: fullName(entry), at: entry.at })),
    scheduler: schedulerState(server),
    tables: tailsOf(server),
    statusDump: statusDump(server),
    errorLog: errorLog(server).slice(-LOG_LINES_SHOWN).join('\n'),
  };
}
