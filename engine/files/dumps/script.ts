// A dump or a hand-written script. Its database, USE, SET and event statements are run, and the rest are skipped.
import { piecesOf } from '../../sql/pieces';
import { unquoteName } from '../../sql/quoting';
import { type ScriptStatement, splitScript } from '../../sql/script';
import type { Setting } from '../../sql/statement-tree';
import type { Loader } from './loader';

const HEAD_PIECES = 24;
const EVENT_STATEMENT =
  /^(CREATE|ALTER|DROP) (OR REPLACE )?(DEFINER = (?:(?!(?:VIEW|TRIGGER|PROCEDURE|FUNCTION) )\S+ )+?)?EVENT /i;
const DATABASE_STATEMENT = /^(CREATE|DROP) (?:OR REPLACE )?(?:DATABASE|SCHEMA) /i;
const DATABASE_NAME = /\b(?:DATABASE|SCHEMA) (?:IF NOT EXISTS )?(`(?:[^`]|``)+`|"[^"]+"|\w+)/i;
/** A dump of one database has no USE; it names the database in a comment at its top. */
const HEADER = /^-- (?:Host: .*?\s)?Database: (\S(?:.*\S)?)/gm;
const PROMPT = /^(?:MariaDB|MySQL) \[(?!\(none\))([^\]\n]+)\]>/m;
const SCHEDULING_VARIABLES = /^(time_zone|timestamp|sql_mode|event_scheduler)$/i;

/** A statement's first words with one space after each, as if no comment were among them. */
function headOf(text: string): string {
  const words: string[] = [];
  for (const { kind, start, end } of piecesOf(text)) {
    if (kind === 'code' && words.push(`${text.slice(start, end)} `) === HEAD_PIECES) break;
  }
  return words.join('');
}

export function hasEventStatement(script: string): boolean {
  return /\bEVENT\b/i.test(script) && splitScript(script).some(({ text }) => EVENT_STATEMENT.test(headOf(text)));
}

export function loadScript(loader: Loader, script: string): void {
  const statements = splitScript(script);
  let end = 0;
  for (const statement of statements) {
    const above = script.slice(end, statement.offset);
    for (const [, name] of above.matchAll(HEADER)) loader.connection.database = unquoteName(name);
    loader.connection.database ??= PROMPT.exec(above)?.[1] ?? null;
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
