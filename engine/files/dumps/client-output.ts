// Rows as the command-line client prints them: in a box, vertically (`\G`), or separated by tabs (`--batch`).
import { PROMPT_SOURCE } from '../../sql/transcript';

export interface PrintedRow {
  /** By heading. NULL is left as that word. */
  cells: Map<string, string>;
  line: number;
  /** The lines above its result that are no part of any result: prompts, mostly. */
  preamble: string[];
}

export const CREATE_EVENT = 'Create Event';
const EVENT_HEADINGS = ['Event', 'sql_mode', 'time_zone', CREATE_EVENT];
const LIST_HEADINGS = ['Db', 'Name', 'Definer', 'Time zone', 'Type', 'Execute at', 'Interval value', 'Interval field'];
const LAST_HEADINGS = ['character_set_client', 'collation_connection', 'Database Collation'];
const HEADINGS = [...EVENT_HEADINGS, ...LIST_HEADINGS, 'Starts', 'Ends', 'Status', 'Originator', ...LAST_HEADINGS];

const HEADER = /^[| ]*(Event[ |\t]+sql_mode[ |\t]+time_zone|Db[ |\t]+Name[ |\t]+Definer[ |\t]+Time zone)\b/;
const RULE = /^\s*\+[-+]+\s*$/;
const ROW_HEADING = /^\s*\*+ \d+\. row \*+\s*$/;
const FIRST_LABEL = /^ *(Event|Db): /;
const LABELLED = new RegExp(`^ *(${HEADINGS.join('|')}):(?: (.*))?$`);
const CLIENT_TALK = new RegExp(`^(?:\\d+ rows? in set|${PROMPT_SOURCE})`);
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', 0: '\0' };

/** A web page keeps columns aligned with no-break spaces. */
const withPlainSpaces = (text: string): string => text.replaceAll('\u00a0', ' ');

export function isClientOutput(printed: string): boolean {
  const text = withPlainSpaces(printed);
  return new RegExp(HEADER, 'm').test(text) || /^ *(Event: .*\r?\n *sql_mode|Db: .*\r?\n *Name):/m.test(text);
}

/** Rows, and the line after the last of them. */
type Result = { rows: Omit<PrintedRow, 'preamble'>[]; next: number };

/** The rows of every SHOW EVENTS and SHOW CREATE EVENT in the text. */
export function readPrintedRows(text: string): PrintedRow[] {
  const lines = withPlainSpaces(text).split(/\r?\n/);
  const printed: PrintedRow[] = [];
  let preamble: string[] = [];
  for (let at = 0; at < lines.length; ) {
    const read = FIRST_LABEL.test(lines[at])
      ? vertical
      : HEADER.test(lines[at]) && (lines[at].includes('|') ? boxed : tabbed);
    if (!read) {
      preamble.push(lines[at++]);
      continue;
    }
    const { rows, next } = read(lines, at);
    for (const row of rows) printed.push({ ...row, preamble });
    [at, preamble] = [next, []];
  }
  return printed;
}

/** Only a definition can go on over several lines. */
function vertical(lines: string[], first: number): Result {
  const cells = new Map<string, string>();
  let heading = '';
  let at = first;
  for (; at < lines.length && !ROW_HEADING.test(lines[at]) && !CLIENT_TALK.test(lines[at]); at++) {
    const [, label, value = ''] = LABELLED.exec(lines[at]) ?? [];
    if (heading === CREATE_EVENT && label !== LAST_HEADINGS[0])
      cells.set(heading, `${cells.get(heading)}\n${lines[at]}`);
    else if (label && !cells.has(label)) {
      heading = label;
      cells.set(label, label === CREATE_EVENT ? value : value.trim());
    } else break;
  }
  return { rows: [{ cells, line: first + 1 }], next: at };
}

/** Separators beyond the expected number belong to the one cell that is free text. */
function cellsOf(headings: string[], parts: string[], separator: string): Map<string, string> {
  const free = headings.indexOf(headings.includes(CREATE_EVENT) ? CREATE_EVENT : 'Name');
  const end = free + 1 + Math.max(0, parts.length - headings.length);
  const values = [...parts.slice(0, free), parts.slice(free, end).join(separator), ...parts.slice(end)];
  return new Map(values.map((value, i) => [headings[i], value.trim()]));
}

function boxed(lines: string[], header: number): Result {
  const split = (text: string): string[] =>
    text
      .trim()
      .replace(/^\||\|$/g, '')
      .split('|');
  const headings = split(lines[header]).map((heading) => heading.trim());
  const rows: Result['rows'] = [];
  let at = header + (RULE.test(lines[header + 1] ?? '') ? 2 : 1);
  while (lines[at]?.trimStart().startsWith('|')) {
    const first = at++;
    if (headings.includes(CREATE_EVENT)) while (at < lines.length && !RULE.test(lines[at])) at++;
    rows.push({ cells: cellsOf(headings, split(lines.slice(first, at).join('\n')), '|'), line: first + 1 });
  }
  return { rows, next: at };
}

/** With `--raw`, a definition's line breaks are not escaped, and its row takes several lines. */
function tabbed(lines: string[], header: number): Result {
  const headings = lines[header].trim().split('\t');
  const isWhole = (text: string): boolean =>
    !headings.includes(CREATE_EVENT) || /\t\w+\t\w+_\w+\t\w+\s*$/.test(text.slice(-200));
  const rows: Result['rows'] = [];
  let at = header + 1;
  while (lines[at]?.includes('\t') && !HEADER.test(lines[at])) {
    const first = at;
    let text = lines[at++];
    while (at < lines.length && !isWhole(text)) text += `\n${lines[at++]}`;
    const unescaped = (cell: string): string =>
      cell.replace(/\\([nt0\\])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
    const parts = text.split('\t').map((cell) => (at === first + 1 ? unescaped(cell) : cell));
    rows.push({ cells: cellsOf(headings, parts, '\t'), line: first + 1 });
  }
  return { rows, next: at };
}
