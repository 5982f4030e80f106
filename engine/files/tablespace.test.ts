import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { livePages } from './index-survey';
import { pageJson } from './page-json';
import { SLICE_BYTES } from './scan';
import { PAGE_KINDS, surveyFile } from './survey';
import { bytesSource, NotATablespace, openTablespace } from './tablespace';
import { fixtureBytes, fixtureJson, namesIn } from './testing/fixtures';

const open = (bytes) => openTablespace(bytesSource(bytes));
const sample = () => fixtureBytes('ibd/three-levels-compact-4k.ibd.gz');

function describeFile(file) {
  if (file.unsupported) return { pageSize: file.pageSize, unsupported: file.unsupported, pages: [] };
  const pages = [...livePages(file)].filter(([, page]) => file.isIndexPage(page));
  return {
    pageSize: file.pageSize,
    pages: pages.map(([number, page]) => pageJson(number, page, file.checksumOf(page) !== null)),
  };
}

test.each(namesIn('ibd', '.pages.json.gz'))('%s is read as it was recorded', (name) => {
  const file = open(fixtureBytes(`ibd/${name}.ibd.gz`));
  expect(describeFile(file)).toEqual(fixtureJson(`ibd/${name}.pages.json.gz`));
  if (!file.unsupported) expect(surveyFile(file).findings).toEqual([]);
});

test.each(['encrypted-full-crc32', 'encrypted-crc32'])('%s is named as encrypted', (name) => {
  expect(open(fixtureBytes(`ibd/${name}.ibd.gz`)).unsupported).toBe('encrypted');
});

test('one flipped bit fails the checksum of its page alone', () => {
  const bytes = sample();
  bytes[7 * 4096 + 300] ^= 1;
  expect(surveyFile(open(bytes)).findings).toEqual([{ page: 7, message: expect.stringMatching(/checksum/) }]);
});

test('a wiped page is named, even if it was a whole index, and so is a page in the wrong place', () => {
  const wiped = fixtureBytes('ibd/delete-marked.ibd.gz').fill(0, 3 * 16384, 4 * 16384);
  expect(surveyFile(open(wiped)).findings).toEqual([{ page: 3, message: expect.stringMatching(/only zeros/) }]);
  const misplaced = sample().copyWithin(8 * 4096, 9 * 4096, 10 * 4096);
  expect(surveyFile(open(misplaced)).findings[0]).toEqual({ page: 8, message: 'It says that it is page 9.' });
});

test('a file that is cut short says so and shows the rest', () => {
  const { findings, indexes } = surveyFile(open(sample().subarray(0, 20 * 4096 + 99)));
  expect(findings[0].message).toMatch(/cut short: it has 20 of the/);
  expect(indexes.flatMap(({ pages }) => pages)).toHaveLength(17);
});

test.each([
  ['an empty file', new Uint8Array()],
  ['zeros', new Uint8Array(65536)],
  ['text', new TextEncoder().encode('SELECT 1;\n'.repeat(500))],
])('%s is not a tablespace', (_, bytes) => {
  expect(() => open(bytes)).toThrow(NotATablespace);
});

test('any damage to page headers is reported, never thrown', () => {
  const sound = sample();
  const write = fc.tuple(fc.integer({ min: 3, max: 90 }), fc.nat(140), fc.integer({ min: 1, max: 255 }));
  fc.assert(
    fc.property(
      fc.uniqueArray(write, { minLength: 1, maxLength: 30, selector: ([page, at]) => `${page}:${at}` }),
      (writes) => {
        const bytes = sound.slice();
        for (const [page, at, flip] of writes) bytes[page * 4096 + at] ^= flip;
        const file = open(bytes);
        expect(surveyFile(file).findings).not.toEqual([]);
        expect(describeFile(file).pages.length).toBeGreaterThan(50);
      },
    ),
    { seed: 8, numRuns: 150 },
  );
});

test('the survey reads a file in slices, and maps its pages', () => {
  const source = bytesSource(fixtureBytes('ibd/freed-pages.ibd.gz'));
  const read = vi.spyOn(source, 'read');
  const file = openTablespace(source);
  read.mockClear();
  const { map, indexes } = surveyFile(file);
  // Page 0 is read by itself for its free limit, and for its descriptors.
  expect(read).toHaveBeenCalledTimes(
    2 + Math.ceil(((map.kinds.findLastIndex(Boolean) + 1) * file.pageSize) / SLICE_BYTES),
  );
  const pagesOf = (...kinds) => [...map.kinds.keys()].filter((number) => kinds.includes(PAGE_KINDS[map.kinds[number]]));
  expect(pagesOf('bookkeeping')).toEqual([0, 1, 2]);
  expect(pagesOf('inner', 'leaf')).toEqual(
    fixtureJson('ibd/freed-pages.pages.json.gz').pages.map(({ number }) => number),
  );
  expect(indexes[0].pagesAfterRebuild).toBeLessThan(indexes[0].pages.length);
});

test('an empty root above the leaf level is named', () => {
  const bytes = fixtureBytes('ibd/instant-add-column.ibd.gz').fill(0, 3 * 16384 + 54, 3 * 16384 + 56);
  bytes[3 * 16384 + 65] = 2;
  expect(surveyFile(open(bytes)).findings).toContainEqual({ page: 3, message: expect.stringMatching(/It is empty/) });
});

test('damage is found, in order, on both sides of a boundary between batches', () => {
  const bytes = new Uint8Array(1100 * 4096);
  bytes.set(sample().subarray(4096), 4096);
  const strays = [511, 512, 1099];
  for (const number of strays) bytes.copyWithin(number * 4096, 9 * 4096, 10 * 4096);
  const misplaced = surveyFile(open(bytes)).findings.filter(({ message }) => message === 'It says that it is page 9.');
  expect(misplaced.map(({ page }) => page)).toEqual(strays);
});
