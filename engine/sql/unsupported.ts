// The grammar knows only the subset. When it stops, the words around that place tell whether it has met valid SQL that
// Latchwork lacks, or a mistake.
import type { IToken } from 'chevrotain';

const TOKENS_BEFORE = 30;
const TOKENS_AFTER = 8;

/** Patterns over the statement's words in capitals, with `▸` before the word that stopped the grammar. */
// biome-ignore format: a table, one feature a line
const FEATURES: [RegExp, string][] = [
  [/^SET PASSWORD ▸|^SET ▸PASSWORD/, 'passwords'],
  [/^ALTER ▸(USER|ROLE)\b/, 'ALTER $1'],
  [/^CREATE USER .*▸ACCOUNT\b/, 'account locking'],
  [/^(CREATE|ALTER|DROP) (?:OR REPLACE )?(?:DEFINER .*)?▸(?:(?:SQL|ALGORITHM) .*?)?\b(VIEW|TRIGGER|PROCEDURE|FUNCTION|SEQUENCE)\b/, '$1 $2'],
  [/^CREATE OR REPLACE ▸(DATABASE|SCHEMA|TABLE|TEMPORARY|UNIQUE|INDEX)\b/, 'CREATE OR REPLACE $1'],
  [/^CREATE ▸(TEMPORARY|FULLTEXT|SPATIAL)\b/, 'CREATE $1'],
  [/^(ALTER|DROP) ▸(DATABASE|SCHEMA|TEMPORARY)\b/, '$1 $2'],
  [/^▸(CALL|CHECKSUM|DEALLOCATE|EXECUTE|HELP|INSTALL|KILL|LOAD|PREPARE|PURGE|RENAME|REPAIR|RESET|SHUTDOWN|SIGNAL)\b/, '$1'],
  [/^FLUSH ▸(\w+)/, 'FLUSH $1'],
  [/^SHOW ▸(AUTHORS|BINARY|BINLOG|CHARACTER|CHARSET|COLLATION|COUNT|ENGINES?|ERRORS|FUNCTION|INDEX|INDEXES|KEYS|MASTER|OPEN|PLUGINS|PRIVILEGES|PROCEDURE|PROCESSLIST|PROFILES?|REPLICA|SLAVE|STATUS|TABLE STATUS|TRIGGERS)\b/, 'SHOW $1'],
  [/^SHOW (CREATE|FULL|GLOBAL|SESSION) ▸(COLUMNS|DATABASE|FIELDS|FUNCTION|PROCEDURE|PROCESSLIST|STATUS|TRIGGER|USER|VIEW)\b/, 'SHOW $1 $2'],
  [/^SHOW .*▸(WHERE|LIKE|LIMIT|FROM)\b/, '$1 in this SHOW statement'],
  [/^(?:CREATE|ALTER) .*▸(ON UPDATE|PARTITION|ZEROFILL)\b/, '$1'],
  [/^(ALTER) ▸(IGNORE)\b/, '$1 $2'],
  [/▸(FOREIGN KEY|REFERENCES)\b/, 'foreign keys'],
  [/^(CREATE|ALTER) .*▸CHECK \(/, 'CHECK constraints'],
  [/^(?:CREATE|ALTER) .*▸(FULLTEXT|SPATIAL|USING \w+)\b/, '$1 indexes'],
  [/^ALTER TABLE .*(ADD|DROP) ▸/, 'ALTER TABLE ... $1 COLUMN'],
  [/^ALTER TABLE .*▸(MODIFY|CHANGE|RENAME|ALTER|CONVERT|ALGORITHM|LOCK|ORDER|DISABLE|ENABLE|DISCARD|IMPORT|IF)\b/, 'ALTER TABLE ... $1'],
  [/^CREATE TABLE .*▸(?:AS )?(SELECT|LIKE)\b/, 'CREATE TABLE ... $1'],
  [/^CREATE .*▸(GENERATED|AS \()/, 'generated columns'],
  [/^CREATE .*▸((?:TINY|MEDIUM|LONG)?(?:TEXT|BLOB)|DATE|TIME|TIMESTAMP|YEAR|DECIMAL|DEC|NUMERIC|FIXED|FLOAT|DOUBLE|REAL|BIT|ENUM|SET|JSON|SERIAL|UUID|INET[46]|GEOMETRY|POINT|NCHAR|NVARCHAR|NATIONAL|CHARACTER|INT[1-8])\b/, 'the column type $1'],
  [/^(CREATE|ALTER) .*▸\( \d+ \)/, 'indexes on a column prefix'],
  [/^(CREATE|ALTER) .*▸DESC\b/, 'descending indexes'],
  [/^(?:CREATE|ALTER) .*▸(KEY_BLOCK_SIZE|PAGE_COMPRESSED|STATS_\w+|ENCRYPTED|MAX_ROWS|MIN_ROWS|CHECKSUM|INVISIBLE|WITH|COMMENT|ALGORITHM)\b/, '$1 in this place'],
  [/^CHECK .*▸(QUICK|FAST|MEDIUM|EXTENDED|CHANGED|FOR UPGRADE)\b/, 'CHECK TABLE ... $1'],
];

/** The feature outside the subset that the grammar stopped at, if it is one. */
export function unsupportedFeature(tokens: IToken[], stop: number): string | undefined {
  const words = (from: number, to: number): string =>
    tokens
      .slice(from, to)
      .map(({ image }) => `${/^['"`]/.test(image) ? 'QUOTED' : image.toUpperCase()} `)
      .join('');
  const head = Math.min(stop, 2);
  const before = words(0, head) + words(Math.max(head, stop - TOKENS_BEFORE), stop);
  const place = `${before}▸${words(stop, stop + TOKENS_AFTER)}`;
  for (const [pattern, feature] of FEATURES) {
    const match = pattern.exec(place);
    if (match) return feature.replace(/\$(\d)/g, (_, group: string) => match[Number(group)] ?? '');
  }
  return undefined;
}
