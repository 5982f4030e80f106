import { expect, test } from 'vitest';
import { LatchSession } from '../../../../engine/scenes/latches/index';
import { listingOf, rowOf } from './rows';

const session = new LatchSession();

function play(scenario, threads, faults = []) {
  const timeline = session.play({ scenario, threads, faults, rounds: 1, actions: [] }, [{ seed: 3 }]);
  return { timeline, listing: listingOf(timeline.outlines, timeline.scene) };
}

test('threads with one program share one listing', () => {
  expect(play('mutex', 16).listing.rows).toEqual(play('mutex', 1).listing.rows);
  const titles = play('prlock', 4).listing.rows.filter(({ kind }) => kind === 'title');
  expect(titles.map(({ label }) => label)).toEqual(['writer', 'reader']);
});

test.each(['mutex', 'rw-latch', 'prlock', 'prlock-destroy', 'mdl-detector', 'latch-order'])(
  'in %s a marker stands at the step that comes next',
  (scenario) => {
    const { timeline, listing } = play(scenario, 4);
    const rowAt = (position, thread) => listing.rows[rowOf(listing, session.frame(position).view.threads[thread])];
    expect(timeline.steps.map(({ thread }, i) => rowAt(i, thread).step)).toEqual(
      timeline.steps.map(({ name }) => name),
    );
    expect(rowAt(timeline.steps.length, 0).label).toBe('done');
  },
);

test('“if” strikes out the second look for readers', () => {
  const again = (faults) => play('prlock', 2, faults).listing.rows.find(({ label }) => label.includes('check again'));
  expect(again([])).toMatchObject({ tag: 'while', isRemoved: false });
  expect(again(['if-instead-of-while'])).toMatchObject({ tag: 'if', isRemoved: true });
});
