// A scene's notes make claims about the engine. Playing each move shows that they are true.
import { expect, test } from 'vitest';
import { PagesSession } from '../../../engine/scenes/pages/index';
import { textOf } from '../../player/sentence';
import { dwellMilliseconds } from '../kit/projector';
import { narrate } from './narration';
import { PRESETS, sceneOf } from './presets';
import { answersAt } from './progress';

const PROMISED = {
  'first-rows': ['owner-counted', 'slot-split', 'slot-probed'],
  'slot-split': ['slot-split', 'slot-probed', 'records-moved'],
  'three-rows': ['record-linked', 'record-freed'],
  'full-page': ['slot-probed', 'root-raised'],
  'borrow-merge': ['slot-borrowed', 'slots-merged'],
  'free-list': ['free-record-reused', 'reorganized'],
  'first-split': ['root-raised', 'records-moved'],
  merge: ['records-merged', 'page-lifted'],
  'three-levels': ['pointer-followed', 'records-moved'],
  secondary: ['record-read', 'delete-marked'],
  'ascending-random': ['rows-folded', 'statement-ended'],
};

test.each(PRESETS)('$title', (preset) => {
  const session = new PagesSession();
  const timeline = session.play(sceneOf(preset, 0));
  expect(timeline.setupFailure).toBeNull();
  timeline.actions.forEach(({ start, end, statements }, move) => {
    expect(statements.filter(({ answer }) => answer.error)).toEqual([]);
    const frames = Array.from({ length: end - start }, (_, i) => session.frame(start + i + 1, null));
    expect(frames.map(({ step }) => step.event.kind)).toContain(PROMISED[preset.id][move]);
    for (const after of frames) {
      const from = timeline.stops.findLast((stop) => stop < after.position) ?? 0;
      expect(JSON.stringify(narrate({ after, from }, false))).not.toMatch(/undefined|NaN|"strong":""/);
    }
  });
});

function narrations(id) {
  const session = new PagesSession();
  const { stops } = session.play(
    sceneOf(
      PRESETS.find((each) => each.id === id),
      0,
    ),
  );
  return stops.map((position, i) => narrate({ after: session.frame(position, null), from: stops[i - 1] ?? 0 }, false));
}

test('the first scene has shown a slot split within a minute', () => {
  const steps = narrations(PRESETS[0].id);
  const split = steps.findIndex(({ sentence }) => textOf(sentence).includes('9 → 4 + 5'));
  expect(steps[split].isDecisive).toBe(true);
  expect(steps.slice(0, split + 1).reduce((sum, step) => sum + dwellMilliseconds(step), 0)).toBeLessThan(60_000);
});

test('a search that has met its key says so, even where its cursor rests before it', () => {
  const session = new PagesSession();
  session.play(
    sceneOf(
      PRESETS.find(({ id }) => id === 'three-levels'),
      0,
    ),
  );
  const after = session.frame(16, null);
  expect(after.step).toMatchObject({ event: { kind: 'search-ended', exact: false }, labels: { record: '1220' } });
  expect(textOf(narrate({ after, from: 15 }, false).sentence)).toBe('Found: key 1230 is in this page.');
});

test('an answer is held until its last step', () => {
  const session = new PagesSession();
  const timeline = session.play(
    sceneOf(
      PRESETS.find(({ id }) => id === 'full-page'),
      0,
    ),
  );
  const { end } = timeline.actions[0];
  expect(answersAt(timeline, session.frame(end - 1, null))).toEqual([]);
  expect(answersAt(timeline, session.frame(end, null))).toMatchObject([{ answer: { rows: [['444']] } }]);
});

test('the sentence about a chosen page says what it fails, and nothing of a sound one', () => {
  const session = new PagesSession();
  const page = { space: 2, number: 3 };
  const RECORD_COUNT_BYTE = 55;
  session.play({
    ...sceneOf(PRESETS[0], 0),
    actions: [{ kind: 'damage', page, offset: RECORD_COUNT_BYTE, value: 13 }],
  });
  const said = (position) => textOf(narrate({ after: session.frame(position, { page }), from: 0 }, true).sentence);
  expect(said(0)).toMatch(/% full\.$/);
  expect(said(1)).toMatch(/% full\. It fails its checksum and check 7\.$/);
});
