import fc from 'fast-check';
import { expect, it } from 'vitest';
import { runAlone } from '../../threads/thread';
import { connectAs } from '../session/connection';
import { startSession } from '../testing/session';
import { ask } from './ask';
import { loadGrants } from './load';

const { server } = startSession();
loadGrants(
  server,
  `USE s;
  CREATE TABLE orders (id INT, buyer INT, total DECIMAL(9,2), placed DATE, margin FLOAT, FOREIGN KEY (buyer) REFERENCES people (id));
  CREATE TABLE people (id INT PRIMARY KEY, name TEXT, card BLOB);
  CREATE SQL SECURITY INVOKER VIEW cards AS SELECT o.id, p.card FROM orders o JOIN people p ON p.id = o.buyer;
  CREATE VIEW safe AS SELECT o.id, p.card FROM orders o JOIN people p ON p.id = o.buyer;
  GRANT SELECT (id, buyer, total, placed), UPDATE (total), DELETE ON s.orders TO u@'10.%';
  GRANT SELECT (id, name) ON s.people TO u@'10.%';
  GRANT INSERT, SELECT (note) ON s.undefined TO u@'10.%';
  GRANT SELECT ON s.cards TO u@'10.%';
  GRANT SELECT (id) ON s.safe TO u@'10.%';`,
);
const connection = { ...connectAs(server, { user: 'u', host: '10.%' }), database: 's' };
const answerTo = (sql: string) => runAlone(server.thread, ask(server, server.thread, connection, sql));

it.each([
  'SELECT p.name, SUM(total) spent FROM orders o LEFT OUTER JOIN people AS p ON p.id = o.buyer GROUP BY p.name HAVING spent > 1 ORDER BY spent DESC',
  'SELECT name FROM people WHERE EXISTS (SELECT 1 FROM orders WHERE buyer = people.id AND name > total)',
  'SELECT id FROM orders UNION ALL (SELECT id FROM people) ORDER BY id LIMIT 1',
  'WITH big (who) AS (SELECT buyer FROM orders) SELECT * FROM big, (SELECT name FROM people) n WHERE who > 1',
  "SELECT mystery(total), CAST(total AS SIGNED), EXTRACT(YEAR FROM placed), CASE WHEN id THEN 1 END + 1 FROM orders WHERE placed > DATE '2020-01-01' - INTERVAL 1 DAY",
  'SELECT ROW_NUMBER() OVER (PARTITION BY buyer ORDER BY total ROWS UNBOUNDED PRECEDING), COUNT(*) FROM orders FORCE INDEX (k) JOIN people USING (id) FOR UPDATE',
  'UPDATE orders o JOIN people p ON p.id = o.buyer SET total = 0 WHERE name = 1',
  'DELETE o FROM orders o JOIN people p ON p.id = o.buyer',
  'INSERT IGNORE INTO undefined (a, b) SELECT name, total FROM orders, people',
  'SELECT note, name FROM undefined JOIN people',
  'SELECT id FROM safe',
  'SELECT CAST(name AS CHAR CHARSET latin1), RANK() OVER (w) FROM people WINDOW w AS (ORDER BY id)',
  "SELECT n FROM people, JSON_TABLE(name, '$[*]' COLUMNS (n INT PATH '$')) j",
])('allows %s', (sql) => {
  expect(answerTo(sql)).toEqual({});
});

it.each([
  ['SELECT name FROM orders o JOIN people p ON p.card = o.id', /^1143 SELECT .*'card' in table 'people'/],
  [
    'SELECT id FROM people WHERE id IN (SELECT buyer FROM orders WHERE margin > 0)',
    /^1143 .*'margin' in table 'orders'/,
  ],
  ['SELECT id FROM orders UNION SELECT card FROM people', /^1143 .*'card'/],
  ['SELECT id FROM orders GROUP BY margin', /^1143 .*'margin'/],
  ['SELECT p.* FROM orders, people p', /^1142 SELECT .*`people`/],
  ['SELECT 1 FROM orders JOIN hr.pay ON 1', /^1142 SELECT .*`hr`.`pay`/],
  ['UPDATE orders, people SET name = total', /^1142 UPDATE .*`people`/],
  ['DELETE FROM p USING orders o JOIN people p', /^1142 DELETE .*`people`/],
  ['REPLACE INTO undefined VALUES (1)', /^1142 DELETE .*`undefined`/],
  ['INSERT INTO undefined (a) VALUES (1) ON DUPLICATE KEY UPDATE a = VALUES(a)', /^1142 UPDATE /],
  ['SELECT other FROM undefined', /^1143 .*'other'/],
  ['SELECT * FROM undefined', /^1142 SELECT /],
  ['SELECT id FROM cards', /^1356 /],
  ['SELECT card FROM safe', /^1143 .*'card' in table 'safe'/],
  ['DROP TABLE orders', /^1142 DROP /],
  ['SELECT x.id FROM orders, people', /^1054 /],
  ['SELECT id FROM orders WHER id = 1', /^1064 /],
  ['SELECT id FROM orders JOIN', /^1064 /],
  ['CALL p()', /^1235 /],
  ['SELECT NEXTVAL(s)', /^1235 .*sequences/],
  ['SELECT id FROM orders UNION SELECT 1 ORDER BY (SELECT card FROM people)', /^1143 .*'card'/],
])('refuses %s', (sql, expected) => {
  const { error } = answerTo(sql);
  expect(`${error?.code} ${error?.message}`).toMatch(expected);
});

it('answers any jumble of words without failing itself', () => {
  const words = 'SELECT FROM JOIN LATERAL ON USING WITH AS UNION SET VALUES WHERE orders id ( ) () , . * = 1'.split(
    ' ',
  );
  const first = fc.constantFrom('SELECT', 'SELECT id FROM', 'INSERT', 'UPDATE', 'DELETE', 'WITH');
  fc.assert(
    fc.property(
      first,
      fc.array(fc.constantFrom(...words), { maxLength: 8 }),
      (head, rest) => !answerTo([head, ...rest].join(' ')).rows,
    ),
    { seed: 1, numRuns: 3000 },
  );
});

it.each([
  'SELECT CAST(? AS JSON) x FROM people',
  'SELECT CAST(? AS UNSIGNED ARRAY) x, CONVERT(id, YEAR) y FROM people',
  "SELECT CAST(? AT TIME ZONE '+00:00' AS DATETIME) x FROM people",
  "SELECT ?->'$.k' x, name->>'$.k' y FROM people",
  "SELECT JSON_VALUE(?, '$.k' RETURNING DECIMAL(4, 2) NULL ON ERROR) x FROM people",
  'SELECT id FROM people WHERE id MEMBER OF (?)',
  'SELECT x FROM (SELECT ? FROM people) d (x)',
  'SELECT LAG(?) RESPECT NULLS OVER (ORDER BY id) x FROM people',
  'SELECT ? FROM people FOR SHARE OF people NOWAIT',
])('checks what only MySQL can say, typed or in a pasted view: %s', (template) => {
  const codes = ['name', 'card'].flatMap((column) => {
    const sql = template.replace('?', column);
    const pasted = `USE s; CREATE SQL SECURITY INVOKER VIEW own AS ${sql}; GRANT SELECT ON s.own TO u@'10.%';`;
    expect(loadGrants(server, pasted).problems).toEqual([]);
    return [sql, 'SELECT * FROM own'].map((each) => answerTo(each).error?.code);
  });
  expect(codes).toEqual([undefined, undefined, 1143, 1356]);
});
