// Whatever the text, its readers give a result or a worded error. Any other exception fails the property.
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { loadGrants } from '../../server/pasted/load';
import { startInDatabase, startSession } from '../../server/testing/session';
import { splitScript } from '../../sql/script';
import { loadEvents } from '../dumps/load-events';
import { decodeText, UnreadableText } from './decode';
import { recogniseFile } from './recognise';
import { FUZZING, FUZZING_MILLISECONDS_MAX, mutationsOf } from './testing/mutations';

vi.setConfig({ testTimeout: FUZZING_MILLISECONDS_MAX });

const SMALL = { poolBytes: 4 * 2 ** 20 };
const SET_UP = [
  'CREATE TABLE t (id INT PRIMARY KEY AUTO_INCREMENT, a VARCHAR(20), d DATETIME, KEY k (a))',
  "INSERT INTO t VALUES (1, 'x', '2027-01-01'), (2, NULL, NULL)",
];
const GRANTS = [
  "CREATE USER 'u'@'%' IDENTIFIED BY 'p'; CREATE ROLE r; GRANT r TO u; SET DEFAULT ROLE r FOR u; SHOW GRANTS FOR u",
  'GRANT SELECT (id), UPDATE ON d.t TO u@h WITH GRANT OPTION; REVOKE UPDATE ON d.t FROM u@h; DROP USER u@h',
  'CREATE DEFINER=root@localhost SQL SECURITY INVOKER VIEW v AS SELECT id, a b FROM t WHERE id > 0; SELECT * FROM v',
  'CREATE TABLE w (a BIGINT UNSIGNED NOT NULL DEFAULT 7, b CHAR(3) COLLATE latin1_bin, UNIQUE (b, a)) ROW_FORMAT=REDUNDANT',
];
const STATEMENTS = [
  ...GRANTS,
  "SELECT DISTINCT id, CONCAT(a, 'z') FROM t WHERE id IN (1, 2) AND a LIKE 'x%' OR id BETWEEN 2 AND 5 ORDER BY 1 DESC LIMIT 1, 2",
  "SELECT LPAD(a, 5, '0'), REPEAT(a, 2), LEFT(a, 1), HEX(id), FLOOR(id / 3), id DIV 2, id % 2, RAND(1), ABS(-1) FROM t",
  "SELECT d + INTERVAL 1 MONTH, CONVERT_TZ(d, 'UTC', '+01:00'), FROM_UNIXTIME(1), DATE_FORMAT(d, '%Y'), LAST_DAY(d) FROM t",
  'SELECT COUNT(*), SUM(seq), AVG(1), MAX(CASE WHEN seq > 1 THEN 2 ELSE 0 END) FROM seq_1_to_5',
  "INSERT INTO t (id, a, d) VALUES (3, 'y', NOW()); UPDATE t SET id = id + 9, a = 1 WHERE id > 1; DELETE FROM t LIMIT 1",
  'ALTER TABLE t ADD UNIQUE KEY j (d), DROP KEY k; CHECK TABLE t; SHOW CREATE TABLE t; DESCRIBE t',
  "SET time_zone = '+02:00', timestamp = 1, @a = 2; SELECT @a, @@time_zone, NOW(); SHOW VARIABLES LIKE 't%'",
  "CREATE EVENT e ON SCHEDULE EVERY '1:2' HOUR_MINUTE STARTS NOW() + INTERVAL 1 DAY DO BEGIN DO 1; END; SHOW EVENTS",
  "CREATE SERVER s FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'h', PORT 1); ALTER SERVER s OPTIONS (USER 'u')",
];
const FIXTURES = new URL('../dumps/fixtures/', import.meta.url);
const DUMPS = readdirSync(FIXTURES)
  .filter((name) => /\.txt$|^mysql8.*sql$/.test(name))
  .map((name) => readFileSync(new URL(name, FIXTURES), 'utf8'));

function expectPlaced(problems: { line: number; message: string }[], text: string) {
  for (const { line, message } of problems) {
    expect(message).toMatch(/\w/);
    expect(line).toBeGreaterThanOrEqual(1);
    expect(line).toBeLessThanOrEqual(text.split('\n').length);
  }
}

it('answers mutated SQL, and leaves the table sound', () => {
  const property = fc.property(mutationsOf(STATEMENTS), (script) => {
    const { ask, run } = startInDatabase(SMALL);
    run(...SET_UP);
    for (const { text } of splitScript(script)) {
      const { error } = ask(text);
      if (error) expect(`${error.code} ${error.message}`).toMatch(/^\d{4} \S/);
    }
    expect(ask('CHECK TABLE d.t').rows?.flat() ?? []).not.toContain('Corrupt');
  });
  fc.assert(property, FUZZING);
});

it('reads mutated dumps and event listings', () => {
  const property = fc.property(mutationsOf(DUMPS), (text) => {
    expectPlaced(loadEvents(startSession(SMALL).server, text).problems, text);
  });
  fc.assert(property, FUZZING);
});

it('reads mutated grants', () => {
  const printed = "mysql> SHOW GRANTS;\n+--+\n| Grants for u@h |\n+--+\n| GRANT ALL ON `d\\_%`.* TO 'u'@'h' |\n+--+";
  const property = fc.property(mutationsOf([...GRANTS, GRANTS.join(';\n'), printed]), (text) => {
    expectPlaced(loadGrants(startSession(SMALL).server, text).problems, text);
  });
  fc.assert(property, FUZZING);
});

it('decodes or refuses any bytes', () => {
  const property = fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => {
    let text: string;
    try {
      text = decodeText(bytes);
    } catch (error) {
      expect(error).toBeInstanceOf(UnreadableText);
      expect(recogniseFile(bytes)).toBeNull();
      return;
    }
    expect(text).not.toContain('\r');
  });
  fc.assert(property, FUZZING);
});
