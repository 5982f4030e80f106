// The engine against a real server: the same script must leave the same pages.
import { expect, test } from 'vitest';
import { listTables } from '../server/catalog/catalog';
import { startSession } from '../server/testing/session';
import { splitScript } from '../sql/script';
import {
  FILE_HEADER,
  HEADER,
  HEADER_END,
  heapTop,
  indexIdOf,
  levelOf,
  slotAddress,
  slotCount,
} from '../storage/format/page-layout';
import { recordsBetween } from '../storage/page/navigate';
import { locate } from '../storage/record/fields';
import { indexesOf } from '../storage/table';
import { runAlone } from '../threads/thread';
import { livePages, poolPages } from './index-survey';
import { pageJson } from './page-json';
import { bytesSource, openTablespace } from './tablespace';
import { fixtureBytes, fixtureJson, fixtureText, namesIn } from './testing/fixtures';

function build(script, pageSize) {
  const { server, run } = startSession({ pageSize, poolBytes: 128 << 20 });
  run(...splitScript(script).map(({ text }) => text));
  const [{ table }] = runAlone(server.thread, listTables(server));
  const set = poolPages(server.memory, table.place);
  return { table, pages: [...livePages(set)].filter(([, page]) => set.isIndexPage(page)) };
}

/** Index ids come from a counter of the whole server, so only their order is compared. */
function withRankedIds(pages) {
  const ids = [...new Set(pages.map(({ index }) => Number(index.id)))].sort((a, b) => a - b);
  return pages.map((page) =>
    JSON.stringify({ ...page, index: { ...page.index, id: ids.indexOf(Number(page.index.id)) } }),
  );
}

test.each(namesIn('tables', '.sql'))('%s', (name) => {
  const expected = fixtureJson(`tables/${name}.pages.json.gz`);
  const { pages } = build(fixtureText(`tables/${name}.sql`), expected.pageSize);
  expect(withRankedIds(pages.map(([number, page]) => pageJson(number, page, true)))).toEqual(
    withRankedIds(expected.pages),
  );
});

/** Blanks what depends on the server's history (ids, log position, checksum) and the space between heap and directory. */
function comparable(page, shape) {
  const bytes = page.slice();
  bytes.fill(0, FILE_HEADER.lsn, FILE_HEADER.type).fill(0, FILE_HEADER.space, HEADER.slotCount);
  bytes.fill(0, HEADER.maxTrxId, HEADER.level).fill(0, HEADER.indexId, HEADER_END).fill(0, -8);
  bytes.fill(0, heapTop(page), slotAddress(page, slotCount(page) - 1));
  const records = recordsBetween(page).map((origin) => {
    const { first, ends, count } = locate(page, origin, shape, levelOf(page));
    if (shape.clustered && levelOf(page) === 0) bytes.fill(0, ends[shape.keyFields - 1], ends[shape.keyFields + 1]);
    return bytes.subarray(first, ends[count - 1]);
  });
  return [bytes.subarray(0, 120), ...records, bytes.subarray(heapTop(page))].map((part) =>
    Buffer.from(part).toString('hex'),
  );
}

test.each(namesIn('ibd', '.sql'))('headers, records and directories of %s match the file byte for byte', (name) => {
  const file = openTablespace(bytesSource(fixtureBytes(`ibd/${name}.ibd.gz`)));
  const { table, pages } = build(fixtureText(`ibd/${name}.sql`), file.pageSize);
  expect(pages.length).toBeGreaterThan(2);
  for (const [number, page] of pages) {
    const { shape } = indexesOf(table).find(({ id }) => BigInt(id) === indexIdOf(page));
    expect(comparable(page, shape)).toEqual(comparable(file.readPage(number), shape));
  }
});
