// A connection's `sql_mode` is recorded with each event that it defines. Of its effects, only ANSI_QUOTES is simulated.
import type { Dialect } from '../../sql/parse';

export const DEFAULT_SQL_MODE =
  'STRICT_TRANS_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_AUTO_CREATE_USER,NO_ENGINE_SUBSTITUTION';

/** The modes that give some text another meaning, and that text. */
const FOREIGN_SYNTAX: Record<string, RegExp> = { PIPES_AS_CONCAT: /\|\|/, NO_BACKSLASH_ESCAPES: /\\/, ORACLE: /\S/ };

export function dialectOf(sqlMode: string): Dialect {
  return { ansiQuotes: /\b(ANSI|ANSI_QUOTES|DB2|MAXDB|MSSQL|ORACLE|POSTGRESQL)\b/.test(sqlMode) };
}

/** The mode under which the text would mean something else than it does here, if there is one. */
export function foreignSyntaxIn(text: string, sqlMode: string): string | undefined {
  return sqlMode.split(',').find((mode) => FOREIGN_SYNTAX[mode]?.test(text));
}
