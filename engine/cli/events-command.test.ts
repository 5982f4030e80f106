import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, expect, it, vi } from 'vitest';
import { eventsCommand } from './events-command';

const folder = mkdtempSync(join(tmpdir(), 'latchwork-events-'));
const file = join(folder, 'events.sql');
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

const IN_FOLD = "CREATE EVENT d.e ON SCHEDULE AT '2027-11-07 01:30:00' DO DO 1;";
const EVERY_SECOND = "SET time_zone = 'America/New_York'; CREATE EVENT d.e ON SCHEDULE EVERY 1 SECOND DO DO 1;";

async function ask(script: string | Uint8Array, options = {}) {
  writeFileSync(file, script);
  const [out, errors] = (['log', 'error'] as const).map((method) => vi.spyOn(console, method).mockReturnValue());
  const status = await eventsCommand(file, { from: '2027-01-01', to: '2037-01-01T00:00:00+01:00', ...options });
  return { status, out: out.mock.calls.join('\n'), errors: errors.mock.calls.flat() };
}

it("takes the later instant of a fold in the host's zone", async () => {
  const { status, out } = await ask(IN_FOLD, { systemZone: 'America/New_York', json: true });
  expect([status, JSON.parse(out).firings]).toEqual([0, { 'd.e': ['2027-11-07T06:30:00Z'] }]);
});

it("says that it has guessed the host's zone", async () => {
  expect((await ask(IN_FOLD)).out).toMatch(/2027-11-07T01:30:00Z.*give --system-zone/s);
});

it('summarises ten years of every second, with its findings, and refuses to list them', async () => {
  const { out } = await ask(EVERY_SECOND);
  expect(out).toContain('Silent hour: d.e');
  expect(out.split('\n').length).toBeLessThan(100);
  await expect(ask(EVERY_SECOND, { json: true })).rejects.toThrow('at most 5,000,000');
});

it('passes over binary table data, and reports a statement that fails', async () => {
  const { status, errors, out } = await ask(
    Buffer.from(`INSERT INTO t VALUES ('\xff');\nDROP EVENT d.x;\n${IN_FOLD}`, 'latin1'),
  );
  expect([status, errors]).toEqual([1, [`${file}:2: ERROR 1539 (HY000): Unknown event 'x'`]]);
  expect(out).toContain('d.e: once, SYSTEM, 1 run');
});

it.each([
  [IN_FOLD, { from: '10:00' }, "--from: '10:00' is not a time"],
  [IN_FOLD, { to: '2026-01-01' }, '--to lies before --from'],
  [IN_FOLD, { systemZone: 'Mars' }, "--system-zone: 'Mars'"],
  ['Dear diary', {}, 'no events'],
])('refuses unusable input: case %#', async (script, options, message) => {
  await expect(ask(script, options)).rejects.toThrow(message);
});
