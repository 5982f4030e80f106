// What a file holds, by its first bytes and never by its name. These are signs, not proof: the readers have the last word.
import { PROMPT_SOURCE } from '../../sql/transcript';
import { decodeText, UnreadableText } from './decode';

type FileKind = 'tablespace' | 'events' | 'grants' | 'report' | 'definition' | 'script';

export const RECOGNISED_BYTES = 256 * 1024;

const PAGE = { number: 4, type: 24, headerEnd: 38 };
const SPACE_HEADER_TYPE = 8;
const INDEX_TYPE = 0x45bf;
const PAGE_BYTES = [1024, 2048, 4096, 8192, 16_384, 32_768, 65_536];

const DUMP_BANNER = /^-- (?:MariaDB|MySQL|phpMyAdmin SQL) dump\b/im;
const REPORT =
  /INNODB MONITOR OUTPUT|OS WAIT ARRAY INFO|long semaphore wait|--Thread \d+ has waited at|^SEMAPHORES[ \t]*$/im;
const SHOWN_EVENTS =
  /\bEvent[ |\t]+sql_mode[ |\t]+time_zone|\bDb[ |\t]+Name[ |\t]+Definer|^ *(?:Event: .*\n *sql_mode|Db: .*\n *Name):/m;
const SHOWN_TABLE = /\bTable[ |\t]+Create Table\b|^ *Create Table: /m;
const SHOWN_GRANTS = /^[| ]*Grants for \S/m;
const PRINTED = /^ *(?:\+-[-+]*\+|\*+ \d+\. row \*+) *$/m;

const PROMPT = new RegExp(`^[ \\t]*(?:${PROMPT_SOURCE}|->|(?:mysql|mariadb)[-\\w]*: .*)`, 'gim');
const QUOTED_OR_COMMENT =
  /'(?:[^'\\]|\\[\s\S])*'?|"(?:[^"\\]|\\[\s\S])*"?|`[^`]*`?|(#.*|--(?!\S).*|\/\*M?!(?!999999)\d*|\*\/|\/\*[\s\S]*?(?:\*\/|$))/g;
const SQL_START = new RegExp(
  `^(?:${[
    '(?:CREATE|ALTER|DROP) (?:OR|DEFINER|ALGORITHM|SQL|TEMPORARY|UNIQUE|TABLE|DATABASE|SCHEMA|INDEX|VIEW|EVENT|USER|ROLE|SERVER|TRIGGER|PROCEDURE|FUNCTION)\\b',
    '(?:INSERT|REPLACE) (?:INTO|IGNORE|\\S+ (?:VALUES?|SET|SELECT))\\b',
    'UPDATE \\S+ SET |DELETE FROM |SET (?:@|NAMES |ROLE |DEFAULT ROLE |(?:\\w+ )?\\w+ ?:?=)',
    '(?:USE|DESC|DESCRIBE|TRUNCATE|FLUSH|CONNECTION) \\S+$|(?:CHECK|OPTIMIZE|ANALYZE|TRUNCATE|LOCK) TABLE',
    '(?:SELECT|SHOW|DO|CALL|GRANT|REVOKE|DELIMITER)\\b|START TRANSACTION|BEGIN$|CONNECT ?\\(',
  ].join('|')})`,
  'i',
);
const CREATE_TABLE = /^CREATE (?:OR REPLACE )?(?:TEMPORARY )?TABLE\b/i;
const CREATE_EVENT = /^(?:DELIMITER \S+ )?CREATE (?:OR REPLACE )?(?:DEFINER ?= ?\S+ )?EVENT\b/i;
const DEFINING = /^(?:USE|CREATE (?:TABLE|DATABASE|SCHEMA|ROLE|VIEW|ALGORITHM))\b/i;
const ACCOUNT_LINE = /^(?:GRANT|REVOKE|CREATE USER|SET DEFAULT ROLE|SHOW GRANTS)\b/i;

function isTablespace(head: Uint8Array): boolean {
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const isPage = (start: number, number: number, type: number): boolean =>
    start + PAGE.headerEnd <= head.length &&
    view.getUint32(start + PAGE.number) === number &&
    view.getUint16(start + PAGE.type) === type;
  // A file whose first page is damaged is known by the root of its first index.
  return (
    isPage(0, 0, SPACE_HEADER_TYPE) ||
    PAGE_BYTES.some((bytes) => [3, 4].some((number) => isPage(number * bytes, number, INDEX_TYPE)))
  );
}

/** Roughly: without comments, with a stand-in for whatever is quoted, and with single spaces. */
function statementsOf(text: string): string[] {
  return text
    .replace(PROMPT, '')
    .replace(QUOTED_OR_COMMENT, (_, comment?: string) => (comment ? ' ' : 'x'))
    .split(/;|\\G/)
    .map((statement) => statement.replace(/\s+/g, ' ').trim())
    .filter((statement) => statement !== '');
}

/** Whether the text is statements from top to bottom, as a dump is, and not what a client or a server printed. */
export function isPlainSql(text: string): boolean {
  if (DUMP_BANNER.test(text)) return true;
  if ([SHOWN_EVENTS, SHOWN_TABLE, PRINTED].some((sign) => sign.test(text.replace(QUOTED_OR_COMMENT, '')))) return false;
  return SQL_START.test(statementsOf(text)[0] ?? 'DO');
}

function recogniseText(text: string): FileKind | null {
  if (DUMP_BANNER.test(text) || SHOWN_EVENTS.test(text)) return 'events';
  const statements = statementsOf(text);
  const isSql = SQL_START.test(statements[0] ?? '');
  if (REPORT.test(text) && (!isSql || /^SHOW /i.test(statements[0]))) return 'report';
  if (SHOWN_GRANTS.test(text)) return 'grants';
  if (SHOWN_TABLE.test(text)) return 'definition';
  if (/^[| ]*GRANT .* TO /m.test(text) && !isSql && PRINTED.test(text)) return 'grants';
  if (!isSql) return null;
  if (statements.every((each) => CREATE_TABLE.test(each))) return 'definition';
  if (statements.some((each) => CREATE_EVENT.test(each))) return 'events';
  const isGrants = statements.every((each) => ACCOUNT_LINE.test(each) || DEFINING.test(each));
  return isGrants && statements.some((each) => /^GRANT /i.test(each)) ? 'grants' : 'script';
}

/** `head` is the start of a file that is not gzipped, or no longer is. */
export function recogniseFile(head: Uint8Array): FileKind | null {
  if (isTablespace(head)) return 'tablespace';
  try {
    return recogniseText(decodeText(head.subarray(0, RECOGNISED_BYTES)));
  } catch (error) {
    if (error instanceof UnreadableText) return null;
    throw error;
  }
}
