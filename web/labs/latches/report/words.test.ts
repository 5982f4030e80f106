import { expect, test } from 'vitest';
import { namesOf, piecesOf } from './words';

const reportOf = (...pairs) => ({
  waits: pairs.map(([thread, heldBy]) => ({ thread, heldBy })),
  latches: [{ address: '0xab12cd34', name: null }],
});
const mentions = (text, report) => piecesOf(text, namesOf(report)).flatMap(({ text, name }) => (name ? text : []));

test('threads are called by as few last digits as tell them apart', () => {
  const shorts = (report) => [...namesOf(report).values()].map(({ short }) => short);
  expect(shorts(reportOf(['13991234', '13995678']))).toEqual(['1234', '5678', 'latch']);
  expect(shorts(reportOf(['13981234', '13991234']))).toEqual(['81234', '91234', 'latch']);
});

test('a short id is a mention only where a thread is meant, and an address in any spelling', () => {
  const text = '--Thread 1 has waited at a.cc line 2\nMutex at AB12CD34, lock var 1 (thread id 2) 0xab12cd34';
  expect(mentions(text, reportOf(['1', '2']))).toEqual(['1', 'AB12CD34', '2', '0xab12cd34']);
  const pieces = piecesOf(text, namesOf(reportOf(['1', '2'])));
  expect(pieces.map((piece) => piece.text).join('')).toBe(text);
});
