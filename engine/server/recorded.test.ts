import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { startSession } from './testing/session';

const FIXTURES = new URL('./fixtures/', import.meta.url);
const names = readdirSync(FIXTURES).filter((name) => name.endsWith('.jsonl'));

it.each(names)('answers as MariaDB did in %s', (name) => {
  const { ask } = startSession();
  for (const line of readFileSync(new URL(name, FIXTURES), 'utf8').trimEnd().split('\n')) {
    const { sql, unordered, ...expected } = JSON.parse(line);
    const answer = ask(sql);
    if (unordered) for (const { rows } of [answer, expected]) rows?.sort();
    expect(answer, sql).toEqual(expected);
  }
});
