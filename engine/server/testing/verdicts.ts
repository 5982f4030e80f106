// MariaDB's recorded verdicts on syntax, and a session with the tables that they were recorded with.
import { readFileSync } from 'node:fs';
import { startInDatabase } from './session';

export const SYNTAX_ERROR = 1064;

export function recordedVerdicts(name: string): { code: number; sql: string }[] {
  const text = readFileSync(new URL(`../../sql/fixtures/${name}.tsv`, import.meta.url), 'utf8');
  const lines = text.trimEnd().split('\n');
  return lines.map((line) => line.split('\t')).map(([code, sql]) => ({ code: Number(code), sql }));
}

export function startWithTables(): ReturnType<typeof startInDatabase> {
  const session = startInDatabase();
  for (const table of ['t', 'u'])
    session.run(`CREATE TABLE ${table} (a INT PRIMARY KEY, b INT, c VARCHAR(20), KEY k (b))`);
  return session;
}
