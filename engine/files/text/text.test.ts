import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadGrants } from '../../server/pasted/load';
import { startSession } from '../../server/testing/session';
import { splitScript } from '../../sql/script';
import { condenseDump } from './condense';
import { decodeText, TEXT_BYTES_MAX } from './decode';
import { RECOGNISED_BYTES, recogniseFile } from './recognise';

const fixture = (name: string) => readFileSync(new URL(`../dumps/fixtures/${name}`, import.meta.url), 'utf8');
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const SAVED: [string, (text: string) => Buffer][] = [
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16 from PowerShell', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['UTF-16LE without a mark', (text) => Buffer.from(text, 'utf16le')],
  ['UTF-16BE without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252', (text) => latin1(text.replaceAll('€', '\x80'))],
  ['CR line ends', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
  ['terminal colours', (text) => Buffer.from(text.replace(/DO|café/g, '\x1b[01;31m\x1b[K$&\x1b(B\x1b[m'))],
];

async function* inChunks(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
const condense = (bytes: Uint8Array, size = 7) => condenseDump(inChunks(bytes, size));

it.each(SAVED)('reads %s', async (_, save) => {
  const text = "DO 'café €';\nINSERT INTO t VALUES\n('é'),\n(2);\nDO 2;\n";
  expect(decodeText(save(text))).toBe(text);
  expect(recogniseFile(save(text))).toBe('script');
  expect(await condense(save(text))).toBe("DO 'café €';\n\n\n\nDO 2;\n");
});

it('keeps UTF-8 beside binary strings', () => {
  const bytes = Buffer.concat([
    Buffer.from("INSERT INTO t VALUES ('é', '"),
    latin1("\xff\x01\xfe');"),
    Buffer.from('\n-- 表'),
  ]);
  expect(decodeText(bytes)).toMatch(/'é'.*\n-- 表/);
});

it.each([
  [gzipSync('DO 1'), 'gzip'],
  [latin1('\xff\xfe\0\0a\0\0\0'), 'UTF-32'],
  [Uint8Array.from({ length: 999 }, (_, i) => i * 37), 'binary data'],
  [new Uint8Array(999), 'binary data'],
])('names what is not text: case %#', async (bytes, cause) => {
  expect(() => decodeText(bytes)).toThrow(cause);
  await expect(condense(bytes)).rejects.toThrow(cause);
});

it('refuses too much text', async () => {
  const bytes = Buffer.alloc(TEXT_BYTES_MAX + 1, 'a line of a log\n');
  expect(() => decodeText(bytes)).toThrow('64 MiB');
  await expect(condense(bytes, 2 ** 20)).rejects.toThrow('64 MiB');
});

it.each([
  [fixture('no-events.sql'), 'events'],
  ['USE d;\nDELIMITER $$\nCREATE EVENT e ON SCHEDULE EVERY 1 DAY DO BEGIN DO 1; END$$', 'events'],
  ['GRANT SELECT ON d.t TO u; USE d; CREATE TABLE t (a INT)', 'grants'],
  [fixture('create-vertical.txt'), 'events'],
  [fixture('list-boxed.txt'), 'events'],
  ['grant usage on *.* to a@b\ngrant select on d.* to a@b', 'grants'],
  ['+--+\n| Grants for a@b |\n+--+', 'grants'],
  ['mysql> show engine innodb status\\G\nOS WAIT ARRAY INFO: reservation count 1', 'report'],
  ["-- it's mine\ncreate table t (a CHAR(1) DEFAULT ';');", 'definition'],
  ['       Table: t\nCreate Table: CREATE TABLE `t` (a INT)', 'definition'],
  ['CREATE TABLE t (a INT); INSERT INTO t VALUES (1)', 'script'],
  ["MariaDB [d]> SELECT 'long semaphore wait'", 'script'],
  ['Create a list of things to buy', null],
  ['', null],
])('recognises case %#', (text, kind) => {
  expect(recogniseFile(Buffer.from(text))).toBe(kind);
});

it('loads the same grants whatever the mark, line ends, case and prompts', () => {
  const grantsIn = (text: string) => {
    const { server, run } = startSession();
    return [loadGrants(server, text).problems, run('SHOW GRANTS FOR a@b')];
  };
  const plain = grantsIn('GRANT SELECT ON d.* TO a@b;\nGRANT INSERT ON e.* TO a@b;');
  expect(plain[1]).toHaveLength(3);
  for (const text of [
    '\ufeffGRANT SELECT ON d.* TO a@b\rGRANT INSERT ON e.* TO a@b',
    "mysql> grant select -- it's needed\r\n    -> on d.* to a@b;\r\nQuery OK\r\nmysql> grant /* x */ insert on e.* to a@b",
  ])
    expect(grantsIn(text)).toEqual(plain);
});

describe('condenseDump', () => {
  it.each(['create-vertical.txt', 'create-raw.txt', 'create-boxed.txt'])('passes %s through', async (name) => {
    const text = fixture(name).replace('do 2;', 'INSERT INTO t VALUES (2);');
    expect(await condense(Buffer.from(text))).toBe(text);
  });

  it('keeps the sign that a row was cut short', async () => {
    expect(await condense(Buffer.from("DO 1;\nINSERT INTO t VALUES ('a;\nDO 2;"))).toBe("DO 1;\nINSERT '");
  });

  it('keeps every other statement on its line, wherever the chunks end', async () => {
    const statement = fc.constantFrom(
      "INSERT INTO `a;\\` VALUES ('\\';', 'b'';\n', \"\\\\\", -1/2), /* '; */ -- ';\n(--2) # \"\n;",
      'replace t values (1);',
      "CREATE EVENT e ON SCHEDULE AT NOW() DO BEGIN DO ';'; INSERT INTO t VALUES (1); END;",
      '\nDELIMITER $$\n/*!50106 CREATE*/ /*!50106 EVENT e DO BEGIN DO 1; INSERT t SET a = 1; END */$$ INSERT t SET a = 2$$\nDELIMITER ;\n',
      "/* ; INSERT ' */ DO 1;",
      "-- it's\n",
      '\n',
    );
    const placed = (text: string) => splitScript(text).map(({ text, line }) => ({ text, line }));
    const property = fc.asyncProperty(
      fc.array(statement, { minLength: 12, maxLength: 30 }),
      fc.integer({ min: 1, max: 300 }),
      async (statements, size) => {
        const tail = statements.join('');
        const head = Buffer.from(`DO 0; /*${' '.repeat(RECOGNISED_BYTES)}*/`);
        async function* chunks() {
          yield head;
          yield* inChunks(Buffer.from(tail), size);
        }
        const others = placed(`DO 0;${tail}`).filter(({ text }) => !/^(INSERT|REPLACE)/i.test(text));
        expect(placed(await condenseDump(chunks()))).toEqual(others);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  }, 60_000);
});
