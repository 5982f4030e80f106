import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';

const RELEASED = readFileSync(new URL('./fixtures/progress-1.json', import.meta.url), 'utf8');

async function tabOn(stored) {
  vi.resetModules();
  vi.stubGlobal('localStorage', {
    getItem: (name) => stored[name] ?? null,
    setItem: (name, text) => Object.assign(stored, { [name]: text }),
  });
  return import('./progress');
}

test('progress of version 1 opens whole', async () => {
  const { exportProgress } = await tabOn({ 'latchwork.progress': RELEASED });
  expect(JSON.parse(exportProgress())).toEqual(JSON.parse(RELEASED));
});

test('an import and another tab only add', async () => {
  const stored = {};
  const [first, second] = [await tabOn(stored), await tabOn(stored)];
  first.noteProgress('slot-split', { passed: [0] });
  second.noteProgress('views', { isDone: true });
  expect(first.importProgress(RELEASED)).toBe(1);
  const { progressOf } = await tabOn(stored);
  expect(progressOf('slot-split')).toMatchObject({ passed: [0, 2, 4], isDone: true });
  expect(progressOf('views').isDone).toBe(true);
});

test.each([
  ['newer', RELEASED.replace('"version": 1', '"version": 2'), 'newer Latchwork'],
  ['broken', RELEASED.slice(0, 90), 'not valid JSON'],
])('%s progress is left as it is', async (_, text, cause) => {
  const stored = { 'latchwork.progress': text };
  const { noteProgress, progressOf, useProgress, importProgress } = await tabOn(stored);
  noteProgress('views', { passed: [1] });
  noteProgress('views', { passed: [2] });
  expect(progressOf('views').passed).toEqual([1, 2]);
  expect(useProgress.getState().problem).toContain(cause);
  expect(() => importProgress(text)).toThrow(cause);
  expect(stored).toEqual({ 'latchwork.progress': text });
});
