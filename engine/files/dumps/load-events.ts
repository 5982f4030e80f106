/**
 * Loads events from what a user has at hand. Of a dump or a script, the database, USE, SET and event statements are run
 * and the rest are skipped. The output of SHOW CREATE EVENT or SHOW EVENTS is turned back into statements.
 */

import { splitAccount } from '../../server/accounts';
import type { QualifiedName } from '../../server/catalog/definition';
import type { Server } from '../../server/session/server';
import { piecesOf } from '../../sql/pieces';
import { quoteName, quoteString, unquoteName } from '../../sql/quoting';
import { type ScriptStatement, splitScript } from '../../sql/script';
import type { Setting } from '../../sql/statement-tree';
import { PROMPT_SOURCE } from '../../sql/transcript';
import { tidyText } from '../text/decode';
import { CREATE_EVENT, isClientOutput, type PrintedRow, readPrintedRows } from './client-output';
import { Loader, type Problem } from './loader';

const HEAD_PIECES = 24;
const EVENT_STATEMENT =
  /^(CREATE|ALTER|DROP) (OR REPLACE )?(DEFINER = (?:(?!(?:VIEW|TRIGGER|PROCEDURE|FUNCTION) )\S+ )+?)?EVENT /i;
const DATABASE_STATEMENT = /^(CREATE|DROP) (?:OR REPLACE )?(?:DATABASE|SCHEMA) /i;
const DATABASE_NAME = /\b(?:DATABASE|SCHEMA) (?:IF NOT EXISTS )?(`(?:[^`]|``)+`|"[^"]+"|\w+)/i;
/** A dump of one database has no USE; it names the database in a comment at its top. */
const HEADER = /^-- (?:Host: .*?\s)?Database: (\S(?:.*\S)?)/gm;
const PROMPT = new RegExp(`^${PROMPT_SOURCE}`, 'gm');
const SCHEDULING_VARIABLES = /^(time_zone|timestamp|sql_mode|event_scheduler)$/i;

/** A statement's first words with one space after each, as if no comment were among them. */
function headOf(text: string): string {
  const words: string[] = [];
  for (const { kind, start, end } of piecesOf(text)) {
    if (kind === 'code' && words.push(`${text.slice(start, end)} `) === HEAD_PIECES) break;
  }
  return words.join('');
}

function hasEventStatement(script: string): boolean {
  return /\bEVENT\b/i.test(script) && splitScript(script).some(({ text }) => EVENT_STATEMENT.test(headOf(text)));
}

function loadScript(loader: Loader, script: string): void {
  const statements = splitScript(script);
  let end = 0;
  for (const statement of statements) {
    const above = script.slice(end, statement.offset);
    for (const [, name] of above.matchAll(HEADER)) loader.connection.database = unquoteName(name);
    for (const [, name] of above.matchAll(PROMPT)) if (name && name !== '(none)') loader.connection.database ??= name;
    loadStatement(loader, statement);
    end = statement.offset + statement.text.length;
  }
  const last = statements.at(-1);
  if (last && loader.problems.at(-1)?.line !== last.line && isCutShort(last.text)) {
    loader.problems.push({
      line: last.line,
      message: 'A quote or comment in this statement is never closed, so nothing after it was read',
    });
  }
}

function isCutShort(text: string): boolean {
  for (const { kind } of piecesOf(text)) if (kind === 'unclosed') return true;
  return false;
}

function loadStatement(loader: Loader, statement: ScriptStatement): void {
  const { text, line } = statement;
  const head = headOf(text);
  if (EVENT_STATEMENT.test(head)) loader.runEventStatement(loader.parse(text, statement), line);
  else if (DATABASE_STATEMENT.test(head)) loadDatabase(loader, statement, head);
  else if (/^SET /i.test(head)) loadSettings(loader, statement);
  else if (/^USE /i.test(head)) {
    const use = loader.parse(text, statement);
    if (use?.kind === 'use') loader.connection.database = use.name;
  }
}

/** A database is created even if its character set or another of its options is outside the subset. */
function loadDatabase(loader: Loader, { text, line }: ScriptStatement, head: string): void {
  if (/^DROP /i.test(head)) loader.run(text, line);
  else if (loader.ask(text).error) loader.provideDatabase(unquoteName(DATABASE_NAME.exec(head)?.[1] ?? ''));
}

/** Dumps save and restore many variables that have no bearing on events. */
function bearsOnEvents(setting: Setting): boolean {
  if ('variable' in setting) return SCHEDULING_VARIABLES.test(setting.variable.name);
  return setting.value.kind !== 'variable' || SCHEDULING_VARIABLES.test(setting.value.variable.name);
}

function loadSettings(loader: Loader, statement: ScriptStatement): void {
  const set = loader.parse(statement.text, statement, /\btime_zone\b/i.test(statement.text));
  if (set?.kind === 'set') loader.run({ ...set, settings: set.settings.filter(bearsOnEvents) }, statement.line);
}

const NAME = '(`(?:[^`]|``)+`|[^\\s.;`\\\\]+)';
const CHOSEN_DATABASE = [/^(?:MariaDB|MySQL) \[(?!\(none\))(.+?)\]>/, new RegExp(`(?:^|>)\\s*USE\\s+${NAME}`, 'i')];
const NAMED_DATABASE = new RegExp(`SHOW\\s+CREATE\\s+EVENT\\s+${NAME}\\.`, 'i');
const UNKNOWN_BODY = 'CALL unknown_body() /* SHOW EVENTS does not show bodies */';

// The output of SHOW CREATE EVENT and of SHOW EVENTS, turned back into events.
function loadShownRows(loader: Loader, rows: PrintedRow[]): void {
  let chosen: string | null = null;
  for (const row of rows) {
    chosen = lastMatch(row.preamble, CHOSEN_DATABASE) ?? chosen;
    loader.connection.database = lastMatch(row.preamble, [NAMED_DATABASE]) ?? chosen;
    loadRow(loader, row);
  }
}

/** SHOW CREATE EVENT does not name the event's database, but the prompt or the command above it may. */
function lastMatch(lines: string[], patterns: RegExp[]): string | undefined {
  const name = lines.flatMap((line) => patterns.flatMap((pattern) => pattern.exec(line)?.[1] ?? [])).at(-1);
  return name && unquoteName(name);
}

function loadRow(loader: Loader, { cells, line }: PrintedRow): void {
  const isDefinition = cells.has('Event');
  const zone = cells.get(isDefinition ? 'time_zone' : 'Time zone');
  const sql = isDefinition ? cells.get(CREATE_EVENT) : statementOf(cells);
  if (zone === undefined || sql === undefined) {
    loader.problems.push({ line, message: 'This row is cut short: it lacks some of its columns' });
    return;
  }
  const settings = `SET time_zone = ${quoteString(zone)}, sql_mode = ${quoteString(cells.get('sql_mode') ?? '')}`;
  const statement = loader.run(settings, line) ? loader.parse(sql, { line, column: 1 }) : undefined;
  // Where both outputs show one event, the one with the body counts.
  const merging = { orReplace: isDefinition, ifNotExists: !isDefinition };
  loader.runEventStatement(statement?.kind === 'create-event' ? { ...statement, ...merging } : undefined, line);
}

/** ON COMPLETION is not shown either. PRESERVE is assumed, so that every event in the list is kept. */
function statementOf(cells: PrintedRow['cells']): string | undefined {
  const status = cells.get('Status');
  if (!status) return undefined;
  const cell = (heading: string): string => cells.get(heading) ?? '';
  const clause = (word: string, heading: string): string =>
    /^(NULL)?$/.test(cell(heading)) ? '' : `${word} ${quoteString(cell(heading))}`;
  const { user, host } = splitAccount(cell('Definer'));
  const every = `EVERY ${quoteString(cell('Interval value').replaceAll("'", ''))} ${cell('Interval field').replace(/\W/g, '')}`;
  return [
    `CREATE DEFINER=${quoteName(user)}@${quoteName(host)} EVENT ${quoteName(cell('Db'))}.${quoteName(cell('Name'))} ON SCHEDULE`,
    clause('AT', 'Execute at') || `${every} ${clause('STARTS', 'Starts')} ${clause('ENDS', 'Ends')}`,
    'ON COMPLETION PRESERVE',
    status === 'ENABLED' ? 'ENABLE' : status === 'DISABLED' ? 'DISABLE' : 'DISABLE ON SLAVE',
    `DO ${UNKNOWN_BODY}`,
  ].join(' ');
}

export interface LoadReport {
  /** A script counts as a dump. */
  kind: 'dump' | 'show-create' | 'show-events';
  /** How many CREATE, ALTER and DROP EVENT statements there were, or rows that stand for one. */
  eventStatements: number;
  /** Refused because their time has passed and they are not to be preserved. */
  vanished: QualifiedName[];
  problems: Problem[];
  advice: string | null;
}

const DUMP_BANNER = /^-- (MariaDB|MySQL) dump /m;
const NO_EVENTS =
  'There are no events in this text. mariadb-dump and mysqldump leave them out unless they are given --events.';

export function looksLikeEvents(written: string): boolean {
  const text = tidyText(written);
  return DUMP_BANNER.test(text) || isClientOutput(text) || hasEventStatement(text);
}

/** Loads at the server's present time. A statement that fails is a problem, and does not stop the rest. */
export function loadEvents(server: Server, written: string): LoadReport {
  const text = tidyText(written);
  const loader = new Loader(server);
  const rows = !DUMP_BANNER.test(text) && isClientOutput(text) ? readPrintedRows(text) : null;
  if (rows) loadShownRows(loader, rows);
  else loadScript(loader, text);
  const { eventStatements, vanished, problems } = loader;
  const kind = !rows ? 'dump' : rows.some(({ cells }) => cells.has(CREATE_EVENT)) ? 'show-create' : 'show-events';
  return { kind, eventStatements, vanished, problems, advice: eventStatements === 0 ? NO_EVENTS : null };
}
