import { describe, expect, test } from 'vitest';
import { ServersSession } from '../../../../engine/scenes/servers/index';
import { textOf } from '../../../player/sentence';
import { along } from '../../kit/motion';
import { courseOf } from '../deeds';
import { PRESETS, whole } from '../presets';
import { FAULTS, narrate } from '../words';
import { planOf, routeOf, spotOf } from './layout';
import { stagingOf } from './staging';

const WIDE = { width: 1400, height: 620 };
const SIZES = [WIDE, { width: 1030, height: 650 }, { width: 780, height: 375 }, { width: 382, height: 360 }];
const { setup } = PRESETS[0].scene;

function staged(scene, size = WIDE) {
  const session = new ServersSession();
  const { stops } = courseOf(session.play(scene));
  return stops.slice(1).map((position, i) => stagingOf(session.frame(stops[i]), session.frame(position), '', size));
}

const holds = (box, { x, y }) => x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;
const pointsOf = (route) => Array.from({ length: 201 }, (_, i) => along(route, i / 200));
const sql = (text) => whole(0, { kind: 'sql', text });

describe.each(SIZES)('at $width by $height', (size) => {
  const plan = planOf(size);

  test('a connection enters and leaves the room only by its door', () => {
    const ways = [
      ['home', 'queue'],
      ['queue', 'inside'],
      ['inside', 'home'],
      ['inside', 'queue'],
    ];
    for (const connection of [0, 1, 2]) {
      for (const [from, to] of ways) {
        const points = pointsOf(routeOf(plan, connection, from, to));
        const crossings = points.filter(
          (point, i) => i > 0 && holds(plan.room, point) !== holds(plan.room, points[i - 1]),
        );
        expect(crossings.map(({ y }) => Math.round(y - plan.door.y))).toEqual([from, to].includes('inside') ? [0] : []);
      }
    }
  });

  test('a hand edit goes round the room, and a lookup never comes near the table', () => {
    const [edit, ...lookup] = staged(
      {
        setup,
        faults: [],
        actions: [
          ...sql("UPDATE mysql.servers SET Port = 1 WHERE Server_name = 'sales'"),
          ...whole(1, { kind: 'lookup', name: 'sales' }),
        ],
      },
      size,
    );
    expect(edit.flights).toHaveLength(1);
    expect(pointsOf(edit.flights[0].route).filter((point) => holds(plan.room, point))).toEqual([]);
    const flown = lookup.flatMap(({ flights }) => flights);
    expect(flown.map(({ end }) => end)).toEqual(['found', 'lands']);
    expect(Math.max(...flown.flatMap(({ route }) => route.map(({ x }) => x)))).toBeLessThan(
      plan.room.x + plan.room.width,
    );
  });

  test('among many servers, the one that is looked up has a line', () => {
    const many = Array.from(
      { length: 30 },
      (_, i) => `CREATE SERVER s${i} FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'h');`,
    ).join('');
    const { rows, leftOut } = staged(
      { setup: many, faults: [], actions: whole(1, { kind: 'lookup', name: 'S9' }) },
      size,
    )[2].to;
    expect(rows.map(({ key }) => key)).toContain('s9');
    expect(rows.length + leftOut).toBe(30);
    const { y, height } = rows.at(-1).boxes.cache;
    expect(y + height).toBeLessThan(plan.room.y + plan.room.height);
  });
});

test.each(PRESETS)('every step of $title moves something', ({ scene }) => {
  for (const { before, after, deed, flights } of staged(scene)) {
    const lookOf = (frame) => [
      spotOf(frame, deed.connection),
      frame.actors[deed.connection].pending?.includes('wait'),
      frame.openTables,
    ];
    const isStill = flights.length === 0 && JSON.stringify(lookOf(before)) === JSON.stringify(lookOf(after));
    expect(isStill, textOf(narrate(before, after, false))).toBe(false);
  }
});

test('a folded step is told with the next', () => {
  const steps = staged({ setup, faults: [], actions: sql('ALTER SERVER sales OPTIONS (PORT 1)') });
  const sentences = steps.map(({ before, after }) => textOf(narrate(before, after, false)));
  expect(sentences).toHaveLength(8);
  expect(sentences[3]).toBe(
    'Admin works out what differs, and then opens mysql.servers and looks for the row. sales is there.',
  );
  expect(sentences[7]).toBe(
    'Admin finds no open table to close, and then releases the lock. Query OK, 1 row affected.',
  );
});

test.each(Object.keys(FAULTS))('%s is seen and said to fail', (fault) => {
  const script =
    "CREATE SERVER s FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'h'); ALTER SERVER sales OPTIONS (PORT 1); DROP SERVER archive; FLUSH PRIVILEGES";
  const scene = (faults) => ({ setup, faults, actions: script.split(';').flatMap(sql) });
  const failing = (steps) => steps.filter(({ flights }) => flights.some(({ end }) => end === 'fails'));
  const steps = failing(staged(scene([fault])));
  expect(steps.length).toBeGreaterThan(0);
  for (const { before, after } of steps) expect(textOf(narrate(before, after, false))).toContain('and fails');
  expect(failing(staged(scene([])))).toEqual([]);
});
