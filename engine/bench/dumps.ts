/** What ten times the text costs: a dump that the command streams, and grants pasted into the Privileges lab. */
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { createUsualServer } from '../scenes/usual-server';
import { loadGrants } from '../server/pasted/load';
import { assert } from '../threads/assert';
import { scratchFolder, weighLatchwork } from './command';
import { type Cost, costOf, growthOf } from './costs';
import type { Figure } from './figure';

const TABLE_MEGABYTES = 10;
const ROWS = Array.from({ length: 10_000 }, (_, id) => `(${id},'It\\'s row ${id}; ${'text '.repeat(13)}',NULL)`);
const INSERT = `INSERT INTO \`t\` VALUES\n${ROWS.join(',\n')};\n`;

/** Each table is followed by an event, which is only found by reading past its rows. */
function readingDump(megabytes: number): () => Cost {
  const path = join(scratchFolder(), 'dump.sql');
  const rows = INSERT.repeat(Math.round((TABLE_MEGABYTES * 1e6) / INSERT.length));
  const tables = megabytes / TABLE_MEGABYTES;
  appendFileSync(path, '-- MariaDB dump 10.19\nUSE shop;\n');
  for (let i = 0; i < tables; i++) {
    appendFileSync(path, `CREATE TABLE t${i} (id INT, note TEXT, extra INT);\n${rows}`);
    appendFileSync(path, `CREATE EVENT e${i} ON SCHEDULE EVERY 1 DAY DO DELETE FROM t${i};\n`);
  }
  return () => {
    const outcome = weighLatchwork('events', path, '--from', '2027-01-01', '--to', '2027-01-02', '--json');
    assert(Object.keys(JSON.parse(outcome.output).firings).length === tables, 'an event was not found');
    return outcome;
  };
}

/** Six statements for each user, at every level. Each has a database, and ten share a role. */
function pastingGrants(statements: number): () => Cost {
  const users = Array.from({ length: statements / 6 }, (_, i) =>
    [
      'USAGE ON *.*',
      `\`role${Math.floor(i / 10)}\``,
      `SELECT, INSERT ON \`shop${i}\`.*`,
      `SELECT ON \`reports\`.\`t${i}\``,
      `UPDATE ON \`reports\`.\`totals\``,
      `SELECT (\`id\`, \`name\`) ON \`staff\`.\`people\``,
    ].map((what) => `GRANT ${what} TO \`user${i}\`@\`%\`;`),
  );
  const text = users.flat().join('\n');
  return () =>
    costOf(() => {
      const server = createUsualServer({ poolBytes: 32 * 2 ** 20, now: () => 1 });
      const { accounts, problems } = loadGrants(server, text);
      assert(accounts.length === users.length && problems.length === 0, 'a grant was not loaded');
      return server;
    });
}

export default function* dumps(): Iterable<Figure> {
  yield* growthOf('Read a dump of 500 MB, against 50', readingDump(50), readingDump(500));
  yield* growthOf('Load 9,000 pasted grants, against 900', pastingGrants(900), pastingGrants(9000));
}
