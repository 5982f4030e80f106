import CRC32 from 'crc-32';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { validateTree } from '../../storage/btree/validate';
import { write32 } from '../../storage/format/bytes';
import { pageTypeOf } from '../../storage/format/page-layout';
import { readableRecords } from '../../storage/page/validate';
import { fullCrc32Of } from '../checksums';
import { surveyFile } from '../survey';
import { bytesSource, NotATablespace, openTablespace } from '../tablespace';
import { fixtureBytes, fixtureJson, fixtureText, namesIn } from '../testing/fixtures';
import { liveRows, rowsOfPage } from './decode';
import { defineFile } from './define';
import { findRecord } from './records';

const RECORDED = ['ibd', 'rows'].flatMap((folder) =>
  namesIn(folder, '.rows.json.gz').map((name) => `${folder}/${name}`),
);
const MYSQL = ['mysql/mysql80-sakila-city', 'mysql/mysql84-sakila-staff'];
const SCHEMAS = new Map(namesIn('schemas', '.sql').map((name) => [`ibd/${name}`, `schemas/${name}`]));
const scriptOf = (name) => (MYSQL.includes(name) ? null : fixtureText(`${SCHEMAS.get(name) ?? name}.sql`));

function open(name, text = scriptOf(name), bytes = fixtureBytes(`${name}.ibd.gz`)) {
  const file = openTablespace(bytesSource(bytes));
  const survey = surveyFile(file);
  return { file, survey, definition: defineFile(file, survey.indexes, text) };
}
function openIfTablespace(...inputs) {
  try {
    return open(...inputs);
  } catch (error) {
    if (error instanceof NotATablespace) return null;
    throw error;
  }
}
const rowsOf = ({ file, definition }, report) => [...liveRows(file, definition, report)];

test.each(RECORDED)('%s gives the rows that the server printed', (name) => {
  expect(rowsOf(open(name))).toEqual(fixtureJson(`${name}.rows.json.gz`));
});

test.each([...RECORDED, ...MYSQL])(
  'every tree of %s is valid under its shape, and finds its own printed keys',
  (name) => {
    const { file, survey, definition } = open(name);
    expect(definition.indexes).toHaveLength(survey.indexes.length);
    for (const { tree, shape, layout, keyFrom } of definition.indexes) {
      expect(validateTree(tree.pages, file.readPage, shape)).toBeNull();
      const { columns, rows } = rowsOfPage(file, definition, tree.pages.at(-1));
      const [first] = layout.fields;
      const values = rows.map(({ values }) => values[columns.indexOf(first.name)]).filter(Boolean);
      for (const value of first.type.unknownOrder ? [] : values.slice(0, 20)) {
        expect(findRecord(file, tree, shape, keyFrom(`'${value}'`).key), value).not.toBeNull();
      }
    }
  },
);

test('keys of one type are told apart by their values, and an unknown order is admitted', () => {
  const { indexes } = open('rows/keys').definition;
  // The file still has the pages of the first by_a, which was dropped just before it was copied.
  expect(indexes.map(({ name }) => name)).toEqual(['PRIMARY', 'by_c', 'by_a', 'by_b', 'by_w', 'by_v', 'by_a']);
  expect(indexes[4].keyFrom('x').problem).toMatch(/utf8mb4_unicode_ci/);
  expect(indexes[3].keyFrom('x').problem).toMatch(/b cannot hold "x"/);
  expect(indexes[3].keyFrom('1,2,3').problem).toMatch(/3 values/);
});

test.each(['boxed', 'batch', 'vertical'])("the client's %s SHOW CREATE TABLE is a definition", (form) => {
  const opened = open('rows/keys', fixtureText(`rows/keys.${form}.txt`));
  expect(opened.definition.indexes).toHaveLength(7);
  expect(rowsOf(opened)).toEqual(fixtureJson('rows/keys.rows.json.gz'));
});

test('the table that fits is taken from a dump', () => {
  const dump = `CREATE TABLE a (id BIGINT PRIMARY KEY); INSERT INTO a VALUES ('it''s; CREATE TABLE x (');
    CREATE TABLE b (id INT NOT NULL, n INT, v VARCHAR(30), CONSTRAINT f FOREIGN KEY (n) REFERENCES a (id)) /*!40101 CHARSET utf8mb4 */;
    ALTER TABLE b ADD PRIMARY KEY (id)`;
  const { definition } = open('ibd/delete-marked', dump);
  expect([definition.table, ...definition.indexes.map(({ name }) => name)]).toEqual(['b', 'PRIMARY', 'f']);
});

test.each([
  ['CREATE TABLE t (id INT PRIMARY KEY, n INT)', /does not fit page 3/],
  ['CREATE TABLE t (id INT PRIMARY KEY, n BIGINT, v VARCHAR(30))', /does not fit page 3/],
  ['CREATE TABLE t (id INT, n INT, v VARCHAR(30), PRIMARY KEY (id DESC))', /not greater than/],
  ['CREATE TABLE t (id INT PRIMARY KEY, n WIDGET)', /column n, of type widget/],
  ['SELECT 1', /No complete CREATE TABLE/],
])('%s is refused', (text, problem) => {
  expect(open('ibd/delete-marked', text).definition.problem).toMatch(problem);
});

test('a page shows its delete-marked rows as such', () => {
  const { file, definition } = open('ibd/delete-marked');
  const deleted = rowsOfPage(file, definition, 3).rows.filter((row) => row.deleted);
  expect(deleted.map(({ values }) => Number(values[0]))).toEqual([5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60]);
});

describe("MySQL 8's dictionary", () => {
  test('defines its table, and other files have none', () => {
    const rows = rowsOf(open(MYSQL[0]));
    expect([rows.length, rows[599]]).toEqual([600, ['600', 'Ziguinchor', '83', '2006-02-15 04:45:25']]);
    expect(open('ibd/delete-marked', null).definition).toBeNull();
  });

  test('an off-page picture comes back with the right checksum in every chunk', () => {
    const png = Buffer.from(rowsOf(open(MYSQL[1]))[0][4].slice(2), 'hex');
    expect(png).toHaveLength(36365);
    for (let at = 8; at < png.length; at += png.readUInt32BE(at) + 12) {
      const end = at + 8 + png.readUInt32BE(at);
      expect(CRC32.buf(png.subarray(at + 4, end))).toBe(png.readInt32BE(end));
    }
  });
});

describe('damage', () => {
  test('a cycle of off-page parts is marked and reported', () => {
    const name = 'rows/instant-redundant';
    const bytes = fixtureBytes(`${name}.ibd.gz`);
    for (let at = 0; at < bytes.length; at += 16384)
      if (pageTypeOf(bytes.subarray(at)) === 10) write32(bytes, at + 42, at / 16384);
    const findings = [];
    const rows = rowsOf(open(name, undefined, bytes), (finding) => findings.push(finding));
    expect(rows.at(-1)).toEqual(['new', '1', '2', expect.stringMatching(/^\[not decoded: .*comes back to page/)]);
    expect(findings).toHaveLength(1);
  });

  test.each([0, 3])('all rows outlive the loss of page %i', (number) => {
    const name = 'ibd/three-levels-compact-4k';
    const opened = open(name, undefined, fixtureBytes(`${name}.ibd.gz`).fill(0, number * 4096, (number + 1) * 4096));
    expect(opened.survey.findings[0].page).toBe(number);
    expect(rowsOf(opened).sort()).toEqual(fixtureJson(`${name}.rows.json.gz`).sort());
  });

  test('any bytes and any definition give rows or a problem', { timeout: 600_000 }, () => {
    const cases = [...RECORDED, ...MYSQL].map((name) => ({
      name,
      sound: fixtureBytes(`${name}.ibd.gz`),
      ...open(name),
    }));
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(255)), { maxLength: 12 });
    fc.assert(
      fc.property(
        fc.nat(cases.length - 1),
        edits,
        fc.boolean(),
        fc.option(fc.nat(), { freq: 2 }),
        (which, writes, isResealed, cut) => {
          const { name, sound, file: original, definition: fitting } = cases[which];
          const { pageSize, pageCount } = original;
          const bytes = sound.slice(0, cut !== null && cut % 5 === 0 ? cut % sound.length : undefined);
          for (const [number, place, value] of writes) {
            const page = bytes.subarray((number % pageCount) * pageSize).subarray(0, pageSize);
            const { origins } = readableRecords(page);
            page[place % 2 ? place % 200 : (origins[place % origins.length] ?? 60) - (place % 13)] = value;
            if (isResealed && page.length === pageSize) write32(page, pageSize - 4, fullCrc32Of(page));
          }
          const script = scriptOf(name);
          const at = script && cut !== null && cut % 2 ? cut % script.length : null;
          const opened = openIfTablespace(
            name,
            at === null ? script : script.slice(0, at) + script.slice(at + (cut % 9)),
            bytes,
          );
          if (!opened) return;
          const definition = opened.definition?.indexes ? opened.definition : fitting;
          for (const row of rowsOf({ ...opened, definition }))
            if (row.length !== definition.columns.length) return false;
          for (const [number] of writes) rowsOfPage(opened.file, definition, number % pageCount);
        },
      ),
      { seed: Number(process.env.FUZZ_SEED ?? 7), numRuns: Number(process.env.FUZZ_RUNS ?? 80) },
    );
  });
});
