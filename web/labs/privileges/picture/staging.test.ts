import { describe, expect, test } from 'vitest';
import { PrivilegesSession } from '../../../../engine/scenes/privileges/index';
import { courseOf } from '../plot';
import { PRESETS } from '../presets';
import { stagingOf } from './staging';

const WIDE = { width: 1400, height: 620 };
const SIZES = [WIDE, { width: 1030, height: 650 }, { width: 780, height: 375 }, { width: 382, height: 360 }];

function stepsOf(scene) {
  const session = new PrivilegesSession();
  const timeline = session.play(scene);
  const { stops } = courseOf(timeline);
  return stops.map((position, i) => ({
    scene,
    timeline,
    before: session.frame(stops[Math.max(0, i - 1)]),
    after: session.frame(position),
  }));
}

const sceneNamed = (id) => PRESETS.find((preset) => preset.id === id).scene;
const staged = (scene, size = WIDE) => stepsOf(scene).map((step) => stagingOf(step, 'clerk', size));
const holds = (box, { x, y }) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const nameOf = ({ place, owner, names }) => `${place} ${owner} ${names[0]}`;
const sql = (connection, text) => ({ kind: 'sql', connection, text });

/** Each errand of a step, with the card at which it ends. */
const ends = ({ errands, to }) =>
  errands.map(({ label, kind, route }) => {
    const card = to.shelves.cards.find(({ box }) => holds(box, route.at(-1)));
    return `${label} ${kind}: ${card ? nameOf(card) : 'nowhere'}`;
  });

function expectTidy({ to: { shelves } }, size) {
  const boxes = [...shelves.cards, ...shelves.tags].map(({ box }) => box);
  expect(boxes.filter((a, i) => boxes.slice(i + 1).some((b) => overlap(a, b)))).toEqual([]);
  expect(
    boxes.filter(
      ({ x, y, width, height }) => x < 0 || x + width > size.width || y + height > size.height || height < 18,
    ),
  ).toEqual([]);
}

describe.each(PRESETS)('$title', ({ scene }) => {
  const steps = stepsOf(scene);

  test.each(SIZES)('nothing overlaps or is cut off at $width by $height', (size) => {
    for (const step of steps) expectTidy(stagingOf(step, 'clerk', size), size);
  });

  test('every step moves something, and only a check’s last has a verdict', () => {
    for (const step of steps.slice(1)) {
      const { from, to, errands } = stagingOf(step, 'clerk', WIDE);
      expect(errands.length > 0 || JSON.stringify(from.cart) !== JSON.stringify(to.cart)).toBe(true);
      expect(to.cart.verdict !== null).toBe(step.after.check.isOver);
      if (!step.after.check.isOver) expect(to.cart.slots.map(({ look }) => look)).not.toContain('missing');
    }
  });
});

test('each wanted privilege goes to the grant that supplies it, and the one left over is named at the gate', () => {
  const steps = staged(sceneNamed('column'));
  expect(steps.flatMap(ends).filter((end) => end.includes('finds'))).toEqual([
    'UPDATE finds: cache staff shop.orders',
    'SELECT finds: cache PUBLIC orders.id',
    'SELECT finds: cache clerk@localhost orders.status',
  ]);
  expect(ends(steps.at(-2))).toEqual(['SELECT misses: nowhere']);
  expect(steps.at(-1).to.cart.slots).toMatchObject([
    { name: 'SELECT', column: 'total', look: 'missing' },
    { name: 'UPDATE', look: 'met' },
  ]);
});

test('a REVOKE reaches the tables and then the cache, and leaves a stale snapshot that the check reads', () => {
  const [, revoke, ...rest] = staged(sceneNamed('revoke'));
  expect(ends(revoke)).toEqual([
    '− SELECT change: disk clerk@localhost shop.*',
    '− SELECT change: cache clerk@localhost shop.*',
  ]);
  expect(revoke.errands[0].span[1]).toBeLessThanOrEqual(revoke.errands[1].span[0]);
  expect(revoke.to.shelves.cards.filter(({ mark }) => mark === 'stale').map(nameOf)).toEqual(['own inside shop.*']);
  expect(rest.flatMap(ends)).toEqual([
    'SELECT misses: own inside *.*',
    'SELECT finds: own inside shop.*',
    'SELECT misses: own outside *.*',
    'SELECT misses: nowhere',
    'SELECT misses: nowhere',
  ]);
});

test('a hand edit reaches only the tables, a flush brings it to the cache, and USE to the snapshot', () => {
  const scene = sceneNamed('edit');
  const steps = staged({
    ...scene,
    moves: [scene.moves[0], sql('root', 'FLUSH PRIVILEGES'), sql('clerk', 'USE shop')],
  });
  expect([steps[1], steps[2], steps.at(-1)].map(ends)).toEqual([
    ['+ SELECT change: disk clerk@localhost shop.*'],
    ['+ SELECT change: cache clerk@localhost shop.*'],
    ['+ SELECT … change: own clerk shop.*'],
  ]);
  expect([steps[1], steps[2]].map(({ to }) => to.shelves.cards.filter(({ mark }) => mark === 'apart').length)).toEqual([
    2, 0,
  ]);
});

test('SET ROLE closes one switch, and wakes the roles behind it', () => {
  const [start, set] = staged({ ...sceneNamed('role'), moves: [sql('clerk', 'SET ROLE auditor')] });
  const awake = ({ to }) =>
    to.shelves.holders.list.filter(({ standing }) => standing === 'live').map(({ name }) => name);
  expect([awake(start), awake(set)]).toEqual([['clerk@localhost'], ['clerk@localhost', 'auditor', 'reader']]);
  expect(set.to.shelves.links.filter(({ isOn }) => !isOn)).toMatchObject([{ role: 'cashier', isClosed: false }]);
});

test('only the look at the built-in schemas is folded, and only where it finds nothing', () => {
  const phasesOf = (id) =>
    stepsOf(sceneNamed(id)).flatMap(({ after }) => (after.answered ? [] : (after.check?.phases.at(-1).phase ?? [])));
  expect(phasesOf('hidden')).toEqual(['start', 'global', 'database', 'table']);
  expect(phasesOf('internal')).toEqual(['start', 'internal']);
});

test.each(SIZES)('among many accounts and roles, the grant that decides is in view at $width by $height', (size) => {
  const text = Array.from(
    { length: 40 },
    (_, i) =>
      `GRANT r${i} TO app@localhost; GRANT SELECT ON d.t${i} TO r${i}; GRANT INSERT ON d.t${i} TO app@localhost; GRANT SELECT ON d.* TO u${i}@localhost;`,
  ).join('\n');
  const moves = ['SET ROLE r37', 'SELECT a FROM d.t37'].map((each) => ({ ...sql('app@localhost', each), asks: true }));
  const steps = staged({ setup: { kind: 'import', text }, logins: {}, moves }, size);
  for (const step of steps) expectTidy(step, size);
  expect(ends(steps.at(-2))).toEqual(['SELECT finds: cache r37 d.t37']);
  const { bands, cards } = steps.at(-2).to.shelves;
  expect(bands[1].leftOut + cards.filter(({ place }) => place === 'cache').length).toBe(120);
});
