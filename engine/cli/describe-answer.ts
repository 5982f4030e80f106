import type { Answer } from '../server/answer';
import { boxedTable } from './boxed-table';
import { counted } from './counted';

const ECHO_LENGTH_MAX = 200;

/** A statement that worked, with its answer as the `mariadb` client would word it. */
export function describeAnswer(sql: string, { columns, rows = [], affectedRows, warnings = [] }: Answer): string {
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
