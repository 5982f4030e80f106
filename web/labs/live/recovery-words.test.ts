// Real crashes, at seeded steps, gone through as the lab goes through them.
import { expect, test } from 'vitest';
import { LiveSession, openConsole } from '../../../engine/scenes/live/index';
import { runStepped, smallSetup } from '../../../engine/scenes/live/testing/stepped';
import { textOf } from '../../player/sentence';
import { layOutRecovery, parcelsOf } from './picture/recovery-layout';
import { dirtyPages, narrateRecovery } from './recovery-words';
import { pagesIn } from './state';

function recovered(seed, checkpointsFirst) {
  const session = new LiveSession(() => 0);
  const { run } = session.play({ at: 'start', setup: smallSetup(seed), checkpointsFirst });
  openConsole(run.handle).run('CREATE TABLE live.brief (id INT PRIMARY KEY); DROP TABLE live.brief');
  runStepped(run.handle, seed, { statements: Infinity, steps: 40_000 });
  const timeline = session.play({ at: 'recovery', crashed: run });
  const at = (position) => session.frame(position, { index: 0, page: null });
  const frames = [0, ...timeline.stops].map(at);
  const sentences = frames.slice(1).map((after, i) => textOf(narrateRecovery(frames[i], after, []).sentence));
  return { timeline, at, frames, sentences };
}

test.each([1, 3])('the recovery of seed %i is about a dozen steps, from lost memory to a saved table', (seed) => {
  const { timeline, frames } = recovered(seed, true);
  const [killed, lost, read] = frames;
  const last = frames.at(-1);
  expect(timeline.length).toBeGreaterThan(200);
  expect(timeline.stops.length).toBeLessThanOrEqual(13);
  expect(dirtyPages(killed).length).toBeGreaterThan(0);
  expect(pagesIn(lost.pictures.trees)).toEqual([]);
  expect([read.stage, dirtyPages(read)]).toEqual(['disk-read', []]);
  expect([last.stage, dirtyPages(last)]).toEqual(['checked', []]);
  const leaves = pagesIn(last.pictures.trees.slice(0, 1)).filter(({ level }) => level === 0);
  expect(leaves.reduce((rows, { records }) => rows + records, 0)).toBe(timeline.verdict.rows);

  const replays = frames.flatMap((after, i) => (after.stage === 'redo' ? [[frames[i - 1], after]] : []));
  expect(replays.length).toBeGreaterThan(3);
  for (const [before, after] of replays)
    expect(parcelsOf(before, after, layOutRecovery(after, 0, { width: 1400, height: 620 })).length).toBeGreaterThan(0);
});

test('position n is still the moment after the nth event, and one record has a sentence of its own', () => {
  const { at } = recovered(1, true);
  expect(at(1).events.map(({ kind }) => kind)).toEqual(['disk-read']);
  expect(at(50).log.read).toBe(49);
  expect(textOf(narrateRecovery(at(49), at(50), []).sentence)).toMatch(/^The \S+ record.* is (replayed|skipped)/);
});

test('with an empty disk, no record is said to be on it', () => {
  const { frames, sentences } = recovered(1, false);
  expect(sentences[1]).toContain('the disk has no pages');
  expect(frames.at(-1).counts['on-disk']).toBe(0);
  expect(sentences.join()).toContain('skipped: the page is freed later in the log');
  expect(sentences.join()).not.toContain('already has');
});
