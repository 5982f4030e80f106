// The grammar knows only the subset. When it stops, the words around that place tell whether it has met valid SQL that
// Latchwork lacks, or a mistake.
import type { IToken } from 'chevrotain';

const TOKENS_BEFORE = 30;
const TOKENS_AFTER = 8;

/** Patterns over the statement's words in capitals, with `▸` before the word that stopped the grammar. */
// biome-ignore format: a table, one feature a line
const FEATURES: [RegExp, string][] = [
  [/^▸(BEGIN|START TRANSACTION|COMMIT|ROLLBACK|SAVEPOINT|RELEASE|XA)\b|^SET (\w+ )?TRANSACTION ▸/, 'transactions'],
  [/^SET PASSWORD ▸|^SET ▸PASSWORD/, 'passwords'],
  [/^ALTER ▸(USER|ROLE)\b/, 'ALTER $1'],
  [/^CREATE USER .*▸ACCOUNT\b/, 'account locking'],
  [/^CREATE .*▸WITH (CASCADED |LOCAL )?CHECK OPTION/, 'WITH CHECK OPTION'],
  [/^(CREATE|ALTER|DROP) (?:OR REPLACE )?(?:DEFINER .*)?▸(?:(?:SQL|ALGORITHM) .*?)?\b(VIEW|TRIGGER|PROCEDURE|FUNCTION|SEQUENCE)\b/, '$1 $2'],
  [/^CREATE OR REPLACE ▸(DATABASE|SCHEMA|TABLE|TEMPORARY|UNIQUE|INDEX)\b/, 'CREATE OR REPLACE $1'],
  [/^CREATE ▸(TEMPORARY|FULLTEXT|SPATIAL)\b/, 'CREATE $1'],
  [/^(ALTER|DROP) ▸(DATABASE|SCHEMA|TEMPORARY)\b/, '$1 $2'],
  [/^▸(CALL|CHECKSUM|DEALLOCATE|EXECUTE|EXPLAIN|HANDLER|HELP|INSTALL|KILL|LOAD|LOCK|PREPARE|PURGE|RENAME|REPAIR|REPLACE|RESET|SHUTDOWN|SIGNAL|UNLOCK|VALUES|WITH)\b/, '$1'],
  [/^FLUSH ▸(\w+)/, 'FLUSH $1'],
  [/^(ANALYZE|DESC|DESCRIBE) ▸(SELECT|INSERT|UPDATE|DELETE)\b/, '$1 $2'],
  [/^SHOW ▸(AUTHORS|BINARY|BINLOG|CHARACTER|CHARSET|COLLATION|COUNT|ENGINES?|ERRORS|FUNCTION|INDEX|INDEXES|KEYS|MASTER|OPEN|PLUGINS|PRIVILEGES|PROCEDURE|PROCESSLIST|PROFILES?|REPLICA|SLAVE|STATUS|TABLE STATUS|TRIGGERS)\b/, 'SHOW $1'],
  [/^SHOW (CREATE|FULL|GLOBAL|SESSION) ▸(COLUMNS|DATABASE|FIELDS|FUNCTION|PROCEDURE|PROCESSLIST|STATUS|TRIGGER|USER|VIEW)\b/, 'SHOW $1 $2'],
  [/^SHOW .*▸(WHERE|LIKE|LIMIT|FROM)\b/, '$1 in this SHOW statement'],
  [/^SET (NAMES|STATEMENT|CHARSET) ▸|^SET ▸(CHARACTER SET)/, 'SET $1$2'],
  [/▸(B|N|_\w+|TIME) QUOTED|▸0B[01]/, 'literals with a type or a character set'],
  [/▸:= /, 'assignments inside an expression'],
  [/\( ▸SELECT|▸(EXISTS |ALL )?\( SELECT/, 'subqueries'],
  [/▸((NATURAL|LEFT|RIGHT|INNER|CROSS|OUTER) )*(STRAIGHT_)?JOIN\b|(FROM|^UPDATE) [^ ]+( \. [^ ]+)?( AS)?( (?!WHERE)\w+)? ▸,/, 'joins'],
  [/^DELETE ▸\w+ (FROM|,)|^DELETE .*▸USING/, 'joins'],
  [/▸(GROUP BY|HAVING|UNION|INTERSECT|EXCEPT|RETURNING|FOR UPDATE|LOCK IN SHARE MODE|ON DUPLICATE KEY UPDATE|ON UPDATE|PARTITION|REGEXP|RLIKE|ZEROFILL|FETCH)\b/, '$1'],
  [/^SELECT .*▸INTO\b/, 'SELECT ... INTO'],
  [/▸(USE|FORCE|IGNORE) (INDEX|KEY)\b/, 'index hints'],
  [/^(INSERT|UPDATE|DELETE|SELECT|ALTER) ▸(IGNORE|LOW_PRIORITY|HIGH_PRIORITY|DELAYED|ALL|SQL_\w+)\b/, '$1 $2'],
  [/\) ▸OVER\b/, 'window functions'],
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
  [/▸(CHAR|CONVERT|DEFAULT|INSERT|MATCH|ROW_NUMBER|VALUES) \(|▸(CURRENT_TIME|UTC_TIME)\b/, 'the function $1$2'],
  [/\b(CAST|EXTRACT|TRIM|SUBSTRING|SUBSTR|GROUP_CONCAT|ADDDATE|SUBDATE) \( .*▸/, 'the function $1'],
  [/▸(\||&|\^|~|<<|>>|BINARY) /, 'the operator $1'],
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
