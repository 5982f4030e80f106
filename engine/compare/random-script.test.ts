import { expect, test } from 'vitest';
import { levelOf, PAGE_SIZES } from '../storage/format/page-layout';
import { playOnLatchwork } from './play';
import { randomScript } from './random-script';

const scripts = Array.from({ length: 60 }, (_, seed) => randomScript(seed));
const texts = scripts.map(({ statements }) => statements.join(';\n'));

test('a seed always gives the same script, and no two seeds give one', () => {
  expect(scripts.map((_, seed) => randomScript(seed))).toEqual(scripts);
  expect(new Set(texts).size).toBe(scripts.length);
});

test('fifteen seeds in a row have every row format at every page size', () => {
  const pairs = scripts
    .slice(7, 22)
    .map(({ pageSize }, i) => `${pageSize} ${/ROW_FORMAT=(\w+)/.exec(texts[7 + i])[1]}`);
  const wanted = PAGE_SIZES.flatMap((size) => ['REDUNDANT', 'COMPACT', 'DYNAMIC'].map((format) => `${size} ${format}`));
  expect(pairs.sort()).toEqual(wanted.sort());
});

test.each([
  ['ascending keys', /SELECT seq \* 16/],
  ['descending keys', /SELECT \(\d+ - seq\)/],
  ['scattered keys', /SELECT \(seq \* \d+ % \d+\)/],
  ['a secondary index', /, KEY /],
  ['a unique index', /UNIQUE KEY u/],
  ['a table that a unique key clusters', /UNIQUE KEY c/],
  ['a table with a hidden row id', /CREATE TABLE (?!.*(PRIMARY KEY|UNIQUE KEY c))/],
  ['a changed primary key', /PRIMARY KEY[\s\S]*SET id =/],
])('some script has %s', (_, pattern) => {
  expect(texts.filter((text) => pattern.test(text))).not.toEqual([]);
});

test('Latchwork plays the scripts without error, and they reach the ways in which a tree changes', () => {
  const reached = new Set();
  function trace(event) {
    reached.add(event.kind === 'boundary-chosen' ? `split ${event.rule}` : event.kind);
    if (event.kind === 'record-resizing') reached.add(event.size > event.oldSize ? 'row grew' : 'row shrank');
  }
  for (const script of scripts.slice(0, 5)) {
    const { pages } = playOnLatchwork(script, trace);
    if ([...pages.values()].some((page) => levelOf(page) === 2)) reached.add('three levels');
  }
  const wanted = [
    ...['split ascending', 'split descending', 'split middle', 'root-raised', 'three levels'],
    ...['records-merged', 'page-lifted', 'reorganized', 'free-record-reused', 'row grew', 'row shrank'],
  ];
  expect(wanted.filter((name) => !reached.has(name))).toEqual([]);
});

test('a statement that fails stops the script', () => {
  expect(() => playOnLatchwork({ pageSize: 4096, statements: ['USE nowhere'] })).toThrow(/refused USE nowhere/);
});
