import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterEach, expect, it, vi } from 'vitest';
import { UnusableInput } from './input';
import { waitsCommand } from './waits-command';

const fixture = (ending) =>
  fileURLToPath(new URL(`../files/reports/fixtures/mysql57-repeated-dumps.${ending}`, import.meta.url));
afterEach(() => vi.restoreAllMocks());

function ask(options) {
  const out = vi.spyOn(console, 'log').mockReturnValue();
  expect(waitsCommand(fixture('txt'), options)).toBe(0);
  return out.mock.calls.join('\n');
}

it('prints the recorded JSON and nothing more', () => {
  expect(JSON.parse(ask({ json: true }))).toEqual(JSON.parse(readFileSync(fixture('expected.json'), 'utf8')));
});

it('shows who holds what, what it guards, and the root', () => {
  expect(ask({})).toMatch(/Held by.*dictionary mutex.*Guards the cache.*Thread 140331420067584 is at the root/s);
});

it('refuses a file without waits', () => {
  expect(() => waitsCommand(fixture('expected.json'), {})).toThrow(UnusableInput);
});
