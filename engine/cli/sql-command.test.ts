import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, expect, it, vi } from 'vitest';
import { sqlCommand } from './sql-command';

const folder = mkdtempSync(join(tmpdir(), 'latchwork-sql-'));
const file = join(folder, 'script.sql');
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

async function runScript(script: string, options = {}) {
  writeFileSync(file, script);
  const [out, errors] = (['log', 'error'] as const).map((method) => vi.spyOn(console, method).mockReturnValue());
  const status = await sqlCommand(file, { pageSize: 16_384, ...options });
  return { status, out: out.mock.calls.flat(), errors: errors.mock.calls.flat() };
}

it('prints boxed rows and warnings for people', async () => {
  const { status, out } = await runScript("SELECT '表' AS a, 1 / 0 AS b");
  expect(status).toBe(0);
  expect(out[0]).toContain('| 表 | NULL |\n+----+------+\n1 row in set\nWarning 1365: Division by 0');
});

it('stops at the first error and gives its place in the file', async () => {
  const { status, out, errors } = await runScript('SELECT 1;\nSELECT 2; SELECT 3 GROUP BY 1;\nSELECT 4;');
  expect([status, out.length]).toEqual([1, 2]);
  expect(errors).toEqual([`${file}:2:20: ERROR 1235 (42000): Latchwork does not support GROUP BY`]);
});

it('goes on when forced, with a JSON line for each statement', async () => {
  const { status, out } = await runScript('USE nowhere; CREATE DATABASE d;', { force: true, json: true });
  expect(status).toBe(1);
  expect(out.map((line) => JSON.parse(line))).toEqual([
    { sql: 'USE nowhere;', error: { code: 1049, sqlstate: '42000', message: "Unknown database 'nowhere'" } },
    { sql: 'CREATE DATABASE d;', affectedRows: 1 },
  ]);
});

it('names the tables that there are when --pages asks for another', async () => {
  const script = 'CREATE DATABASE d; CREATE TABLE d.t (id INT)';
  await expect(runScript(script, { pages: 'd.u' })).rejects.toThrow('no table d.u; it leaves d.t');
});
