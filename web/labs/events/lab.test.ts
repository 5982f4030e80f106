import '../../lessons/testing/workers-in-process';
import { beforeAll, expect, test, vi } from 'vitest';
import { textOf } from '../../player/sentence';
import { readScene, writeScene } from '../../player/stored/scene-format';
import { act, importText, inView, moveWindow, showForecast, showPlot } from './commands';
import { adapter, lab } from './lab';
import { arrivalOf, beatsOf } from './picture/beats';
import { layoutOf } from './picture/layout';
import { PRESETS } from './presets';

beforeAll(() => void vi.setSystemTime('2027-02-01T12:00:00Z'));

const view = () => lab.use.getState().view;
const stored = () => readScene(writeScene(adapter.capture().scene));

async function stepsOf(id) {
  await adapter.choose(id);
  const { stops } = lab.use.getState().timeline;
  const frames = await Promise.all(stops.map((position) => lab.frameAt(position)));
  return frames.slice(1).map((after, i) => ({ before: frames[i], after }));
}

test.each(PRESETS)(
  'each step of "$title" starts where the last ended, and shows nothing ahead of the clock',
  async ({ id }) => {
    const steps = await stepsOf(id);
    expect(view().showsForecast).toBe(false);
    for (const step of steps) {
      const { before, after } = step;
      const beats = [0, 0.2, 0.5, 0.8, 1].map((progress) => beatsOf(step, progress));
      expect(beats[0]).toMatchObject({ now: before.clock, offset: before.offset, landing: 0, requeuing: 0 });
      expect(beats[4]).toMatchObject({ now: after.clock, offset: after.offset, landing: 1, requeuing: 1 });
      for (const [from] of after.lanes.flatMap(({ past, missed }) => [...past, ...missed]))
        for (const beat of beats) if (from > beat.now) expect(arrivalOf(from, step, beat)).toBe(0);
      expect(textOf(lab.narrate(step, view()).sentence)).toMatch(/^(?!.*(undefined|NaN| {2})).+\.$/);
    }
  },
);

test.each(['fold', 'gap', 'drift', 'moved-starts'])(
  'Play rests in %s after the change, with it still in view',
  async (id) => {
    await adapter.choose(id);
    const { pauses, landmarks } = lab.player.use.getState();
    const opened = inView().window;
    expect(pauses[0]).toBeGreaterThan(landmarks[0]);
    lab.player.seek(pauses[0]);
    expect(inView().window).toEqual(opened);
  },
);

test('the window follows the clock out, and a window that the user chose stays until the clock moves', async () => {
  await adapter.choose('fold');
  const { stops, clocks } = lab.use.getState().timeline;
  const holds = (clock) => inView().window.from <= clock && clock <= inView().window.to;
  for (const [i, position] of stops.entries()) {
    lab.player.seek(position);
    expect(holds(clocks[i])).toBe(true);
  }
  moveWindow({ from: 1000, to: 9000 });
  expect(stored().view.window).toEqual({ from: 1000, to: 9000 });
  lab.player.step(-1);
  expect(holds(clocks.at(-2))).toBe(true);
});

test('a link keeps a position inside a change, the plot and the forecast', async () => {
  await adapter.choose('fold');
  lab.player.seek(lab.player.use.getState().landmarks[0]);
  showPlot('by-date');
  showForecast(true);
  const scene = stored();
  expect(scene).toMatchObject({ position: 6.5, view: { plot: 'by-date', showsForecast: true } });
  await adapter.choose('gap');
  await adapter.open(scene);
  expect(stored()).toEqual(scene);
  expect(await lab.frameAt(6.5)).toMatchObject({ kind: 'change' });
});

test('ten years of seconds are a few strokes from the first frame of a link on', async () => {
  await adapter.choose('every-second');
  showForecast(true);
  const scene = { ...stored(), position: 38 };
  await adapter.choose('fold');
  moveWindow({ from: 0, to: 10 });
  await adapter.open(scene);
  const [lane] = (await lab.frameAt(38)).lanes;
  expect(lane.count).toBeGreaterThan(300_000_000);
  expect(lane.past.length + lane.coming.length + lane.underUtcRule.length).toBeLessThan(10);
});

test('a position past the limit is refused with the place and the limit', async () => {
  await adapter.choose('fold');
  const at = (position) => () => readScene(writeScene({ ...stored(), position }));
  expect(at(100_001)).toThrow(/scene\.position.*at most 100,000 steps/);
  expect(at(100_000)().position).toBe(100_000);
});

test('a query keeps the outcome back, and a schedule of one’s own is forecast at once', async () => {
  await adapter.choose('fold');
  await act({ kind: 'sql', text: 'SELECT * FROM log' });
  expect([view().showsForecast, stored().view.showsForecast]).toEqual([false, false]);
  await act({ kind: 'sql', text: 'CREATE EVENT mine ON SCHEDULE EVERY 1 HOUR DO DO 1' });
  expect(view()).toMatchObject({ showsForecast: true, showsFindings: true });
});

test('an imported file is never in a captured scene, however many follow it', async () => {
  await adapter.choose('gap');
  const { scene } = adapter.capture();
  for (const name of ['one', 'two'])
    await importText(name, 'USE d; CREATE EVENT secret ON SCHEDULE EVERY 1 DAY DO DO 1;');
  expect(adapter.capture()).toMatchObject({ scene, leftOut: expect.stringContaining('two') });
});

test.each([
  [1400, 620],
  [1030, 600],
  [780, 375],
  [620, 380],
  [380, 340],
  [380, 250],
])('in %d by %d the parts of the picture keep apart, with any number of events', (width, height) => {
  for (const lanes of [0, 1, 4, 12, 500])
    for (const isByDate of [false, true]) {
      const { wall, utc, queue, plot, laneHeight, lanesShown } = layoutOf(
        { width, height },
        { lanes, isByDate, hasStrip: height > 360 },
      );
      expect(wall.centre.x + wall.radius).toBeLessThan(utc.centre.x - utc.radius);
      expect(utc.digits.x + utc.digitSize * (utc.isStacked ? 2.4 : 4.8)).toBeLessThan(queue.x);
      expect(Math.max(wall.centre.y + wall.radius, wall.digits.y, queue.y + queue.height)).toBeLessThan(plot.top - 20);
      expect(laneHeight).toBeGreaterThanOrEqual(24);
      expect(plot.top + lanesShown * laneHeight).toBeLessThanOrEqual(plot.bottom + 0.01);
    }
});
