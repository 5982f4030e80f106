// A scene's notes make claims about the engine. Playing each move shows that they are true.
import { expect, test } from 'vitest';
import { PagesSession } from '../../../engine/scenes/pages/index';
import { narrate } from './narration';
import { PRESETS, sceneOf } from './presets';

const PROMISED = {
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
  const session = new PagesSession(runRarer);
  const timeline = session.play({ ...sceneOf(preset, 0), actions: preset.moves.map(({ action }) => action) });
  expect(timeline.setupFailure).toBeNull();
  timeline.actions.forEach(({ start, end, statements }, move) => {
    expect(statements.filter(({ answer }) => answer.error)).toEqual([]);
    const frames = Array.from({ length: end - start }, (_, i) => session.frame(start + i + 1, null));
    expect(frames.map(({ step }) => step.event.kind)).toContain(PROMISED[preset.id][move]);
    for (const frame of frames) expect(JSON.stringify(narrate(frame, false))).not.toMatch(/undefined|NaN|"strong":""/);
  });
});
