import { expect, test } from 'vitest';
import { ServersSession } from '../../../engine/scenes/servers/index';
import { PRESETS } from './presets';
import { jobText, narrate } from './words';

const STORIES = {
  ghost: /cache is not told.*Error 1477.*Error 1476.*entry of every row.*1 row affected/s,
  readers: /Admin waits for the lock.*host db1\.example.*Reader 2 waits for the lock.*host db2\.example/s,
  clone: /host db1\.example.*removes the cache entry.*It found nothing/s,
  flush: /Admin waits for Reader 1 to finish with shop\.orders.*1 row affected.*host db2\.example/s,
  stale: /host db1\.example.*reloads the whole cache.*host db3\.example/s,
  'half-drop': /tries to delete the row, and fails.*Error.*Query OK/s,
};

test.each(PRESETS)('$title', ({ id, scene }) => {
  const session = new ServersSession();
  const frames = session.play(scene).actions.map((_, i) => session.frame(i + 1));
  const sentences = frames.map((frame, i) =>
    narrate(session.frame(i), frame, false)
      .map((part) => part.strong ?? part)
      .join(''),
  );
  expect(sentences.join('\n')).toMatch(STORIES[id]);
  expect(frames.at(-1).lock).toEqual({ writer: null, readers: [], waiting: [] });
  expect(frames.at(-1).cache).toEqual(expect.arrayContaining(frames.at(-1).table));
});

test.each([
  "ALTER SERVER s OPTIONS (HOST 'h', PASSWORD 'it''s secret')",
  'UPDATE mysql.servers SET `Password` = "secret"',
  "INSERT INTO mysql.servers VALUES ('s', 'h', '', '', 'secret', 0, '', '', '')",
])('masks the password in %s', (sql) => {
  expect(jobText({ kind: 'sql', text: sql }, false)).not.toContain('secret');
  expect(jobText({ kind: 'sql', text: sql }, true)).toBe(sql);
});

test('a syntax error does not quote a password', () => {
  const session = new ServersSession();
  const job = { kind: 'sql', text: "ALTER SERVER s OPTIONS (HOST 'h' PASSWORD 'secret')" };
  session.play({ setup: '', faults: [], actions: [{ kind: 'begin', connection: 0, job }] });
  const sentence = (showsPasswords) => JSON.stringify(narrate(session.frame(0), session.frame(1), showsPasswords));
  expect(sentence(true)).toContain('secret');
  expect(sentence(false)).toContain('Error 1064');
  expect(sentence(false)).not.toContain('secret');
});
