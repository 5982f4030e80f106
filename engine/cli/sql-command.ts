/** `latchwork sql`: runs a script on a new server, and prints each answer or one table's pages. */

import { livePages, poolPages, surveyIndexes } from '../files/index-survey';
import type { Answer } from '../server/answer';
import { listTables } from '../server/catalog/catalog';
import { createClient, runStatement } from '../server/client';
import type { Server } from '../server/session/server';
import { createServer } from '../server/start-up';
import { placeAfter, type ScriptStatement, splitScript } from '../sql/script';
import { garbage, indexIdOf, levelOf, recordCount, siblingOf, slotCount } from '../storage/format/page-layout';
import { fill } from '../storage/page/heap';
import type { Table } from '../storage/table';
import { runAlone, type Thread } from '../threads/thread';
import { displayName, readText, UnusableInput } from './input';
import { boxedTable, counted } from './output';
import { indexTable, pagesJson, percent } from './page-report';

interface SqlOptions {
  force?: boolean;
  pageSize: number;
  json?: boolean;
  pages?: string;
}

/** The system gives memory only as it is touched, so a small script pays nothing for this. */
const POOL_BYTES = 1024 * 2 ** 20;

const ECHO_LENGTH_MAX = 200;

/** A statement that worked, with its answer as the `mariadb` client would word it. */
function describeAnswer(sql: string, { columns, rows = [], affectedRows, warnings = [] }: Answer): string {
  const echo = sql.replace(/[\s\p{Cc}]+/gu, ' ');
  const lines = [`> ${echo.length > ECHO_LENGTH_MAX ? `${echo.slice(0, ECHO_LENGTH_MAX)} ...` : echo}`];
  if (columns && rows.length > 0) {
    lines.push(boxedTable(columns, rows), `${counted(rows.length, 'row')} in set`);
  } else if (columns) {
    lines.push('Empty set');
  } else if (affectedRows !== undefined) {
    lines.push(`Query OK, ${counted(affectedRows, 'row')} affected`);
  }
  return [...lines, ...warnings.map(({ level, code, message }) => `${level} ${code}: ${message}`), ''].join('\n');
}

export async function sqlCommand(file: string, { force, pageSize, json, pages }: SqlOptions): Promise<number> {
  if (pages !== undefined && !pages.includes('.')) throw new UnusableInput(`--pages needs DB.TABLE, not '${pages}'`);
  const statements = splitScript(readText(file));
  const now = (): number => Date.now() / 1000;
  const server = createServer({ pageSize, poolBytes: POOL_BYTES, defaultRowFormat: 'dynamic', seed: 1, now });
  const client = createClient(server);

  let status = 0;
  for (const statement of statements) {
    const answer = runAlone(server.thread, runStatement(client, statement.text, statement));
    if (pages === undefined && json) console.log(JSON.stringify({ sql: statement.text, ...answer }));
    else if (answer.error) console.error(describeFailure(file, statement, answer.error));
    else if (pages === undefined) console.log(describeAnswer(statement.text, answer));
    if (!answer.error) continue;
    if (!force) return 1;
    status = 1;
  }
  if (pages !== undefined) printPages(server, pages, json);
  return status;
}

function describeFailure(file: string, statement: ScriptStatement, error: NonNullable<Answer['error']>): string {
  const { line, column } = placeAfter(statement.text.slice(0, error.offset ?? 0), statement);
  return `${displayName(file)}:${line}:${column}: ERROR ${error.code} (${error.sqlstate}): ${error.message}`;
}

function printPages(server: Server, wanted: string, json?: boolean): void {
  const tables = runAlone(server.thread, listTables(server));
  const names = tables.map(({ database, name }) => `${database}.${name}`);
  const found = tables[names.indexOf(wanted)];
  if (!found)
    throw new UnusableInput(`--pages: the script leaves no table ${wanted}; it leaves ${names.join(', ') || 'none'}`);
  printTablePages(server.thread, found.table, json);
}

/** The output of `latchwork sql --pages`. */
function printTablePages(thread: Thread, { place }: Table, json: boolean | undefined): void {
  const set = poolPages(thread.memory, place);
  if (json) {
    // Pages in the pool have never been out of memory, so there is nothing that a checksum could catch.
    for (const part of pagesJson(set, () => true)) process.stdout.write(part);
    return;
  }
  const nameOf = (id: string): string => place.indexes.find((index) => String(index.id) === id)?.name ?? id;
  const rows = [...livePages(set)]
    .filter(([, page]) => set.isIndexPage(page))
    .map(([number, page]) =>
      [
        number,
        nameOf(String(indexIdOf(page))),
        levelOf(page),
        siblingOf(page, 'left') ?? '',
        siblingOf(page, 'right') ?? '',
        recordCount(page),
        slotCount(page),
        percent(fill(page)),
        garbage(page),
      ].map(String),
    );
  console.log(indexTable(surveyIndexes(set), ({ id }) => nameOf(id)));
  console.log(
    boxedTable(['Page', 'Index', 'Level', 'Previous', 'Next', 'Records', 'Slots', 'Fill', 'Garbage bytes'], rows),
  );
}
