import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startInDatabase } from '../server/testing/session';

const read = (file) => readFileSync(file, 'utf8');
const quoted = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, name]) => name);
const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
/** The worked example of a new type adds this one. */
const EXAMPLES = ['engine/types/columns/percent.ts'];

test.each(PAGES)('every source file that %s names exists', (page) => {
  const paths = quoted(read(page).replace(/```[\s\S]*?```/g, '')).filter((name) =>
    /^[\w/-]+\/[\w.-]+\.tsx?$/.test(name),
  );
  const exists = (path) => ['', 'engine/', 'web/', 'web/labs/'].some((root) => existsSync(root + path));
  expect(paths.filter((path) => !exists(path) && !EXAMPLES.includes(path))).toEqual([]);
});

test.each([
  ['docs/concordance.md', { names: 2, files: 3 }],
  ['docs/one-insert.md', { names: 3, files: 2 }],
])('every name in %s is in the file that it is listed with', (page, columns) => {
  const rows = read(page)
    .split('\n')
    .filter((line) => /^\|.*`engine\//.test(line))
    .map((line) => line.split('|').map(quoted));
  const lost = rows.flatMap((cells) => {
    const words = new Set(cells[columns.files].flatMap((file) => read(file).match(/\w+/g)));
    return cells[columns.names].filter((name) => !name.split('.').every((part) => words.has(part)));
  });
  expect(rows.length).toBeGreaterThan(20);
  expect(lost).toEqual([]);
});

test('the INSERT that the docs walk through does what they say', () => {
  const { server, run } = startInDatabase();
  const [create, fill, insert] = read('docs/one-insert.md').match(/^(CREATE TABLE|INSERT).*/gm);
  run(create, fill);
  const events = [];
  server.thread.trace = (event) => events.push(event);
  run(insert);
  expect(events.filter(({ kind }) => kind === 'record-compared')).toHaveLength(7);
  expect(events.slice(-5, -1)).toMatchObject([
    { kind: 'heap-allocated', origin: 279, size: 22 },
    { kind: 'record-linked', after: 257 },
    { kind: 'owner-counted', owned: 9 },
    { kind: 'slot-split', origin: 191 },
  ]);
});
