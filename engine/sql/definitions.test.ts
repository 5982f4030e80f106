// The trees of definitions and stored programs, and how they are refused.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseAnyStatement, parseEventBody, parseStatement } from './parse';
import { ParseError } from './parse-error';
import { splitScript } from './script';

it.each([
  ['CREATE TABLE t (a INT ▸CHECK (a > 0), b TEXT)', 'CHECK constraints'],
  ['CREATE TABLE t (▸FULLTEXT (b), b TEXT)', 'FULLTEXT indexes'],
  ['CREATE TABLE t (a INT ▸REFERENCES u (a)) PARTITION BY HASH (a)', 'foreign keys'],
  ['CREATE TABLE t (a ▸INT ZEROFILL)', 'ZEROFILL'],
  ['CREATE TABLE t (a INT, KEY (a ▸DESC) USING BTREE)', 'descending indexes'],
  ['CREATE TABLE t (a INT) ENGINE=InnoDB ▸KEY_BLOCK_SIZE=8, COMMENT "x" MAX_ROWS=1', 'the table option KEY_BLOCK_SIZE'],
  ['ALTER TABLE t DROP KEY k, ▸MODIFY COLUMN a TEXT', 'ALTER TABLE ... MODIFY'],
  ['CREATE INDEX k ON t (a) ▸ALGORITHM=INPLACE', 'ALTER TABLE ... ALGORITHM'],
  ['DROP TABLE t ▸NOWAIT', 'WAIT and NOWAIT'],
  ['▸CREATE PROCEDURE p() SELECT * FROM a, b', 'CREATE PROCEDURE'],
  ["CREATE USER u IDENTIFIED BY 'p' ▸ACCOUNT LOCK", 'account locking'],
  ['SHOW TABLES ▸WHERE 1', 'WHERE in this SHOW statement'],
  ['▸SHOW INDEX FROM t', 'SHOW INDEX'],
  ['▸FLUSH PRIVILEGES, HOSTS', 'FLUSH HOSTS'],
  [`CREATE PROCEDURE p() ${'BEGIN '.repeat(10_000)}`, 'statements nested over 150 deep'],
])('names and places the first missing feature: case %#', (marked, detail) => {
  const place = detail.includes('nested') ? {} : { offset: marked.indexOf('▸') };
  expect(() => parseStatement(marked.replace('▸', ''))).toThrow(
    expect.objectContaining({ reason: 'unsupported', detail, ...place }),
  );
});

describe('the tree', () => {
  it('of a table has its columns, keys, constraints and partitions', () => {
    const tree = parseAnyStatement(`CREATE TABLE t (
      id SERIAL, price DECIMAL(9, 2) UNSIGNED NOT NULL, size ENUM('s', 0x6d) CHARSET latin1, twice INT AS (id * 2) STORED,
      PRIMARY KEY (size(1), id DESC), CONSTRAINT up FOREIGN KEY (id) REFERENCES d.u (a) ON UPDATE CASCADE ON DELETE SET NULL,
      CONSTRAINT dear CHECK (price > 0)
    ) ENGINE=InnoDB STATS_PERSISTENT=0 PARTITION BY RANGE (id) (PARTITION rest VALUES LESS THAN MAXVALUE)`);
    expect(tree).toMatchObject({
      columns: [
        { name: 'id', type: { name: 'SERIAL', unsigned: true }, nullable: false, autoIncrement: true },
        { name: 'price', type: { name: 'DECIMAL', parameters: [9, 2], unsigned: true }, nullable: false },
        { type: { parameters: ['s', 'm'] }, charset: 'latin1' },
        { generated: { expression: { operator: '*' } }, isStored: true },
      ],
      keys: [
        { kind: 'unique', parts: [{ column: 'id' }] },
        { kind: 'primary', parts: [{ prefix: { length: 1 }, descending: undefined }, { descending: {} }] },
        {
          kind: 'foreign',
          constraint: 'up',
          references: { columns: ['a'], onDelete: 'SET NULL', onUpdate: 'CASCADE' },
        },
      ],
      checks: [{ name: 'dear', text: '(price > 0)' }],
      options: { engine: 'InnoDB', others: [{ name: 'STATS_PERSISTENT', value: '0' }] },
      partitioning: { method: 'RANGE', partitions: [{ name: 'rest', lessThan: ['MAXVALUE'] }] },
    });
  });

  it('of ALTER TABLE has each alteration in turn', () => {
    const tree = parseAnyStatement(
      'ALTER TABLE t ADD (a INT, KEY (a)), CHANGE b c TEXT AFTER a, DROP IF EXISTS d, RENAME KEY k TO j, LOCK NONE',
    );
    expect(tree).toMatchObject({
      alterations: [
        { kind: 'add-column', column: { name: 'a' } },
        { kind: 'add-key' },
        { kind: 'change-column', name: 'b', column: { name: 'c' }, position: { after: 'a' } },
        { kind: 'drop-column', name: 'd', ifExists: true },
        { kind: 'rename-key', name: 'k', to: 'j' },
        { kind: 'lock', value: 'NONE' },
      ],
    });
  });

  it('of a procedure has its declarations, branches and loops', () => {
    const tree = parseAnyStatement(`CREATE PROCEDURE p(OUT n INT) BEGIN
      DECLARE a, b INT DEFAULT 0;
      DECLARE EXIT HANDLER FOR 1062, NOT FOUND ROLLBACK;
      up: FOR i IN REVERSE 1..n DO IF i THEN LEAVE up; ELSEIF a THEN DO 1; ELSE CALL q(i); END IF; END FOR up;
    END`);
    expect(tree).toMatchObject({
      parameters: [{ mode: 'OUT', name: 'n' }],
      body: {
        body: [
          { kind: 'declare-variables', names: ['a', 'b'], default: { text: '0' } },
          { action: 'EXIT', conditions: [{ code: 1062 }, { class: 'NOT FOUND' }], body: { kind: 'rollback' } },
          {
            kind: 'for',
            label: 'up',
            source: { from: { text: '1' }, to: { path: { name: 'n' } }, isReversed: true },
            body: [
              { branches: [{ body: [{ kind: 'leave' }] }, { body: [{ kind: 'do' }] }], otherwise: [{ kind: 'call' }] },
            ],
          },
        ],
      },
    });
  });

  it("of an event's body gives each statement its own unmodelled clause", () => {
    const [first, second] = parseEventBody('l: BEGIN DO 1; SET NAMES latin1; END l -- done', {});
    expect([first.unmodelled, second.unmodelled?.feature]).toEqual([undefined, 'SET NAMES']);
  });

  it('of an account holds no password', () => {
    expect(JSON.stringify(parseStatement("CREATE USER u IDENTIFIED VIA p USING PASSWORD('hush')"))).not.toContain(
      'hush',
    );
  });
});

it('keeps a block that stands alone in one piece', () => {
  const block = 'BEGIN NOT ATOMIC IF 1 THEN DO 1; END IF; END;';
  expect(splitScript(`BEGIN; ${block} DO 2;`).map(({ text }) => text)).toEqual(['BEGIN;', block, 'DO 2;']);
});

it('gives a tree or a ParseError for any recorded statement with words cut or repeated, strictly or leniently', () => {
  const lines = readFileSync(new URL('./fixtures/definitions.tsv', import.meta.url), 'utf8')
    .trimEnd()
    .split('\n');
  fc.assert(
    fc.property(fc.nat(lines.length - 1), fc.nat(), fc.nat(), fc.boolean(), (which, end, start, isLenient) => {
      const words = lines[which].split('\t')[1].split(/\b/);
      const text = [...words.slice(0, end % words.length), ...words.slice(start % words.length)].join('');
      try {
        return parseStatement(text, { isLenient }).kind !== undefined;
      } catch (error) {
        return error instanceof ParseError && error.offset <= text.length;
      }
    }),
    { seed: 1, numRuns: 5000 },
  );
});

it('reads a list that is longer than a call can take as operands', () => {
  expect(parseStatement(`ALTER SERVER s OPTIONS (${'PORT 1, '.repeat(150_000)}PORT 2)`)).toMatchObject({
    options: { port: 2 },
  });
});

it.each([
  [
    'SELECT order.id FROM `order`',
    'SELECT `order`.id FROM `order`',
    { items: [{ expression: { path: { table: 'order' } } }] },
  ],
  ['SELECT UNIQUE a FROM t', 'SELECT DISTINCT a FROM t', { distinct: true }],
  [
    'SELECT COUNT(DISTINCTROW a) FROM t',
    'SELECT COUNT(DISTINCT a) FROM t',
    { items: [{ expression: { distinct: true } }] },
  ],
  [
    'ALTER TABLE t DROP CONSTRAINT PRIMARY KEY',
    'ALTER TABLE t DROP PRIMARY KEY',
    { alterations: [{ kind: 'drop-key', name: 'PRIMARY' }] },
  ],
  [
    'ALTER TABLE t AUTO_INCREMENT = +40',
    'ALTER TABLE t AUTO_INCREMENT = 40',
    { alterations: [{ options: { autoIncrement: '40' } }] },
  ],
])('reads %s as %s', (rare, usual, tree) => {
  expect([parseStatement(rare), parseStatement(usual)]).toMatchObject([tree, tree]);
});
