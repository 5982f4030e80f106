// What users stored with a release opens whole in every later one.
import './testing/workers-in-process';
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { adapterOf, labOf } from '../labs/registry';
import { unpack } from '../player/stored/link';
import { readScene } from '../player/stored/scene-format';
import { readLesson } from './lesson-format';
import { progressOf } from './progress';
import { goToStep, guess, playMove, skipToOutcome, startLesson, useRun } from './runner';

const fixture = (name) => readFileSync(new URL(`./fixtures/${name}`, import.meta.url), 'utf8');
const bodyOf = (text) => ({ ...JSON.parse(text), format: undefined, version: undefined });

const LINKS = [1, 2].flatMap((version) =>
  JSON.parse(fixture(`links-${version}.json`)).map((each) => ({ ...each, version })),
);

test.each(LINKS)('link %# of version $version', async ({ link, facts }) => {
  const text = await unpack(link.split('scene=')[1]);
  const scene = readScene(text);
  expect(scene).toMatchObject(JSON.parse(text).scene);
  // The live server's scene is only its settings.
  if (!facts) return;
  const adapter = await adapterOf(labOf(scene));
  await adapter.open(scene);
  expect(adapter.capture().scene).toEqual(scene);
  expect(await adapter.facts(scene.position)).toMatchObject(facts);
});

const READY_LINKS = JSON.parse(fixture('ready-links-1.json'));

test.each(READY_LINKS)('a link to the $where of $lab/$scene shows the same moment', async ({ link, facts }) => {
  const scene = readScene(await unpack(link.split('scene=')[1]));
  const adapter = await adapterOf(labOf(scene));
  await adapter.open(scene);
  const { position } = adapter.player().use.getState();
  expect(position).toBe(scene.position);
  expect(await adapter.facts(position)).toMatchObject(facts);
  expect(adapter.capture().scene).toEqual(scene);
});

test.each([
  ['a written lesson of version 1', fixture('lesson-written-1.json')],
  ['a lesson of version 1 from the editor', fixture('lesson-from-editor-1.json')],
  ['a lesson of version 2 from the editor', fixture('lesson-from-editor-2.json')],
  ['the example in the docs', fixture('../../../docs/lesson-format.md').split(/```(?:json)?/)[1]],
])('%s can be finished', async (name, text) => {
  const lesson = readLesson(text);
  await startLesson(name, lesson);
  for (const [index, { predict, goal }] of lesson.steps.entries()) {
    if (predict) await guess(predict.options.findIndex(({ why }) => !why));
    if (goal) await playMove();
    skipToOutcome();
    if (predict ?? goal) await vi.waitFor(() => expect(useRun.getState().run.phase).toBe('shown'), 30_000);
    await goToStep(index + 1);
  }
  expect(progressOf(name).isDone).toBe(true);
});

test.each([1, 2])('a draft of version %i gives the lesson that it gave', async (version) => {
  vi.stubGlobal('localStorage', { getItem: () => fixture(`draft-${version}.json`) });
  const { draftShelf } = await import('./editor/draft');
  const { lessonOf } = await import('./editor/finish');
  expect(lessonOf(draftShelf.load())).toEqual(bodyOf(fixture(`lesson-from-editor-${version}.json`)));
});

test.each([
  ['"version": 1', '"version": 7', 'newer Latchwork (lesson format 7; this one reads up to 2)'],
  ['"latchwork-lesson"', '"latchwork-scene"', 'it is a scene file, where a lesson was expected'],
  ['"summary"', '"sumary"', 'sumary is not a known field'],
  [
    '"keys": [45]',
    '"keys": ["45"]',
    'steps[2].predict.reveal leads to a scene that cannot be: scene.actions[1].keys[0] is wrong',
  ],
  ['"atLeast": 6', '"fact": "slots"', 'steps[4].goal.until[0] is wrong. Expected one of is, not'],
  ['"steps": [', '"steps": [,', 'not valid JSON'],
])('a lesson with %s changed to %s is refused with the place', (good, bad, message) => {
  expect(() => readLesson(fixture('lesson-written-1.json').replace(good, bad))).toThrow(message);
});
