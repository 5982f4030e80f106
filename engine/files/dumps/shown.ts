// The output of SHOW CREATE EVENT and of SHOW EVENTS, turned back into events.
import { splitAccount } from '../../server/accounts';
import { quoteName, quoteString, unquoteName } from '../../sql/quoting';
import { CREATE_EVENT, type PrintedRow } from './client-output';
import type { Loader } from './loader';

const NAME = '(`(?:[^`]|``)+`|[^\\s.;`\\\\]+)';
const CHOSEN_DATABASE = [/^(?:MariaDB|MySQL) \[(?!\(none\))(.+?)\]>/, new RegExp(`(?:^|>)\\s*USE\\s+${NAME}`, 'i')];
const NAMED_DATABASE = new RegExp(`SHOW\\s+CREATE\\s+EVENT\\s+${NAME}\\.`, 'i');
const UNKNOWN_BODY = 'CALL unknown_body() /* SHOW EVENTS does not show bodies */';

export function loadShownRows(loader: Loader, rows: PrintedRow[]): void {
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
