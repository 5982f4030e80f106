import { expect, test } from 'vitest';
import { bytesSource, openTablespace } from '../files/tablespace';
import { fixtureBytes, fixtureText, namesIn } from '../files/testing/fixtures';
import { splitScript } from '../sql/script';
import { FILE_HEADER, HEADER, heapTop, slotAddress } from '../storage/format/page-layout';
import { recordsBetween } from '../storage/page/navigate';
import { findDifferences, indexPagesOf } from './differences';
import { playOnLatchwork } from './play';

test.each(namesIn('ibd', '.sql'))('%s does not differ from the file that a real server made of it', (name) => {
  const file = openTablespace(bytesSource(fixtureBytes(`ibd/${name}.ibd.gz`)));
  const statements = splitScript(fixtureText(`ibd/${name}.sql`)).map(({ text }) => text);
  const { pages, shapes } = playOnLatchwork({ pageSize: file.pageSize, statements });
  expect(pages.size).toBeGreaterThan(2);
  expect(findDifferences(indexPagesOf(file), pages, shapes)).toEqual([]);
});

/** Each record of the root has a row id (6 bytes), DB_TRX_ID (6), DB_ROLL_PTR (7), `n` (4) and `s`. */
const play = (...before) =>
  playOnLatchwork({
    pageSize: 4096,
    statements: [
      ...['CREATE DATABASE d', 'USE d', ...before],
      'CREATE TABLE t (n INT NOT NULL, s VARCHAR(9) NOT NULL, KEY (n))',
      "INSERT INTO t SELECT seq, 'abc' FROM seq_1_to_20",
    ],
  });
const { pages, shapes } = play();
const ROOT = 3;
const root = pages.get(ROOT);
const origins = recordsBetween(root);
const last = origins.at(-1);

function afterFlipping(at) {
  const changed = root.slice();
  changed[at] ^= 1;
  return findDifferences(pages, new Map(pages).set(ROOT, changed), shapes);
}

test.each([
  ['header garbage', HEADER.garbage + 1],
  ['header next', FILE_HEADER.next],
  ['bytes 88 to 119', HEADER.topSegment + 9],
  ['slot 1', slotAddress(root, 1) + 1],
  [`header of the record at ${last}`, last - 4],
  [`DB_ROW_ID of the record at ${last}`, last + 5],
  [`n of the record at ${last}`, last + 22],
  [`s of the record at ${last}`, last + 25],
])('a planted difference is found in %s', (field, at) => {
  expect(afterFlipping(at)).toMatchObject([{ page: ROOT, field }]);
});

test('a difference gives both values', () => {
  expect(afterFlipping(last + 25)).toMatchObject([{ server: '616263', latchwork: '616262' }]);
});

test('a record that is linked in another place is found by its offset', () => {
  const changed = root.slice();
  const view = new DataView(changed.buffer);
  const order = [origins[0], origins[2], origins[1], origins[3]];
  for (let i = 0; i < 3; i++) view.setInt16(order[i] - 2, order[i + 1] - order[i]);
  expect(findDifferences(pages, new Map(pages).set(ROOT, changed), shapes)).toMatchObject([
    { field: 'offset of record 1' },
  ]);
});

test('a page that only one side has is found', () => {
  const more = new Map(pages).set(9, root);
  const difference = { page: 9, field: 'is a live index page' };
  expect(findDifferences(pages, more, shapes)).toEqual([{ ...difference, server: 'false', latchwork: 'true' }]);
  expect(findDifferences(more, pages, shapes)).toEqual([{ ...difference, server: 'true', latchwork: 'false' }]);
});

test.each([
  ['the checksum', root.length - 1],
  ['the log sequence number', FILE_HEADER.lsn + 7],
  ['the highest transaction id', HEADER.maxTrxId + 7],
  ['DB_TRX_ID', last + 11],
  ['DB_ROLL_PTR', last + 18],
  ['unused space', heapTop(root)],
])('%s may differ', (_, at) => {
  expect(afterFlipping(at)).toEqual([]);
});

test('ids that an earlier table has used up make no difference', () => {
  const later = play('CREATE TABLE old (n INT)', 'INSERT INTO old VALUES (1), (2)', 'DROP TABLE old');
  expect(later.pages.get(ROOT).subarray(last, last + 6)).not.toEqual(root.subarray(last, last + 6));
  expect(findDifferences(pages, later.pages, shapes)).toEqual([]);
});
