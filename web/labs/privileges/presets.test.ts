import { expect, test } from 'vitest';
import { PrivilegesSession } from '../../../engine/scenes/privileges/index';
import { textOf } from '../../player/sentence';
import { PRESETS } from './presets';
import { moveText, narrate } from './words';

function framesOf(scene) {
  const session = new PrivilegesSession();
  return session.play(scene).moves.map((_, position) => session.frame(position));
}

const codesOf = (frames) => frames.flatMap(({ answered }) => (answered ? [answered.answer.error?.code ?? 0] : []));

/** For each scene, the error of each statement, and what is offered after the last. */
const STORIES = {
  column: [[1143], ["GRANT SELECT (`total`) ON `shop`.`orders` TO 'clerk'@'localhost'"]],
  sources: [[0], undefined],
  role: [[1142], ['SET ROLE `auditor`']],
  hidden: [[1142], ["GRANT SELECT ON `shop`.`orders` TO 'clerk'@'localhost'"]],
  revoke: [[0, 0, 1142], ["GRANT SELECT ON `shop`.`orders` TO 'clerk'@'localhost'"]],
  stale: [[0, 0], undefined],
  edit: [[0, 1142], ['FLUSH PRIVILEGES']],
  view: [[0, 1356], ["GRANT SELECT ON `shop`.`orders` TO 'clerk'@'localhost'"]],
  internal: [[0, 1044], undefined],
};

test.each(PRESETS)('$title', ({ id, scene }) => {
  const frames = framesOf(scene);
  expect([codesOf(frames), frames.at(-1).advice?.map(moveText)]).toEqual(STORIES[id]);
  for (const frame of frames) expect(JSON.stringify(narrate(frame))).not.toMatch(/undefined|^\[\]$/);
});

test.each([
  ['GRANT RELOAD ON *.* TO u@localhost', 'FLUSH PRIVILEGES', ['log in afresh as u@localhost']],
  ['GRANT DELETE ON d.* TO u@localhost', 'DELETE FROM t', ['USE `d`']],
  ['DO 1', 'SELECT a, b, c FROM t', ["GRANT SELECT (`b`, `c`) ON `d`.`t` TO 'u'@'localhost'"]],
  ['DO 1', 'DROP DATABASE d', ["GRANT DROP ON `d`.* TO 'u'@'localhost'", 'USE `d`']],
  ['DO 1', 'USE mysql', ["GRANT SELECT ON `mysql`.* TO 'u'@'localhost'"]],
  ['DO 1', 'DROP SERVER x', ["GRANT FEDERATED ADMIN ON *.* TO 'u'@'localhost'", 'log in afresh as u@localhost']],
  ['DO 1', 'CREATE USER x', ["GRANT CREATE USER ON *.* TO 'u'@'localhost'", 'log in afresh as u@localhost']],
])('after %s, %s is offered the smallest step', (change, text, steps) => {
  const setup =
    'CREATE DATABASE d; CREATE TABLE d.t (a INT, b INT, c INT); CREATE USER u@localhost; GRANT SELECT (a) ON d.t TO u@localhost';
  const frames = framesOf({
    setup: { kind: 'sql', text: setup },
    logins: { u: { user: 'u', host: 'localhost', database: 'd' } },
    moves: [
      { kind: 'sql', connection: 'root', text: change },
      { kind: 'sql', connection: 'u', text },
    ],
  });
  expect(frames.at(-1).advice.map(moveText)).toEqual(steps);
});

test('a table that was not pasted gets a grant of its own, and its database none', () => {
  const text = 'UPDATE crm.people p JOIN crm.pay s ON s.person = p.id SET p.name = s.name';
  const frames = framesOf({
    setup: { kind: 'import', text: 'GRANT SELECT ON `crm`.`people` TO `app`@`%`' },
    logins: {},
    moves: [{ kind: 'sql', connection: 'app@%', text, asks: true }],
  });
  expect(frames.at(-1).advice.map(moveText)).toEqual([
    "GRANT UPDATE ON `crm`.`people` TO 'app'@'%'",
    "GRANT SELECT ON `crm`.`pay` TO 'app'@'%'",
  ]);
});

test('a typed statement loses its semicolon within a sentence', () => {
  const moves = [{ kind: 'sql', connection: 'root', text: 'GRANT SELECT ON shop.* TO clerk@localhost;' }];
  const frame = framesOf({ ...PRESETS[0].scene, moves }).at(-1);
  expect(textOf(narrate(frame))).toContain('TO clerk@localhost. It changes');
});
