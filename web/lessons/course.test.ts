// Every lesson is played as a learner plays it, through the runner and its lab's own store. The live server's need real
// threads, so e2e/lessons.spec.ts plays those.
import './testing/workers-in-process';
import { describe, expect, test, vi } from 'vitest';
import { GLOSSARY } from '../components/glossary';
import { adapterOf } from '../labs/registry';
import { piecesOf } from './card/Prose';
import { allHold, passes } from './conditions';
import { COURSE, TOUR } from './course';
import { isTask } from './lesson-format';
import { progressOf } from './progress';
import { goToStep, guess, playMove, skipToOutcome, startLesson, useRun } from './runner';

const run = () => useRun.getState().run;
const hasPassed = () => progressOf(run().id).passed.includes(run().index);

async function factsNow() {
  const adapter = await adapterOf(run().lab);
  return adapter.facts(adapter.player().use.getState().position);
}

async function seeOutcome() {
  expect(run().problem).toBeNull();
  skipToOutcome();
  await vi.waitFor(() => expect(run().phase).toBe('shown'), { interval: 2, timeout: 30_000 });
}

async function predictWronglyThenRightly({ options, fact }) {
  expect(fact, 'the course reads every answer from the engine').toBeDefined();
  await guess(0);
  await seeOutcome();
  const { right } = run().answer;
  expect(right, run().answer.fact).toHaveLength(1);
  for (const [i, option] of options.entries()) {
    if (i === right[0]) continue;
    expect(option.why, `why "${option.label}" is wrong`).toBeDefined();
    await startAt(`${run().id}, another learner`, run().lesson, run().index);
    await guess(i);
    await seeOutcome();
    expect(hasPassed()).toBe(false);
  }
  await guess(right[0]);
}

async function idleThenSolve({ until, hints }) {
  expect(hints.length).toBeGreaterThan(0);
  const adapter = await adapterOf(run().lab);
  // Not even playing what is already recorded may reach the goal.
  for (let position = 0; position <= adapter.player().use.getState().length; position++) {
    const facts = await adapter.facts(position);
    expect(allHold(until, facts), `doing nothing meets the goal at step ${position}`).toBe(false);
  }
  expect(hasPassed()).toBe(false);
  await playMove();
  skipToOutcome();
  expectToHold(until, await factsNow());
  await seeOutcome();
}

function expectToHold(conditions, facts) {
  for (const each of conditions)
    expect(passes(facts[each.fact], each), `${JSON.stringify(each)}, but it is ${facts[each.fact]}`).toBe(true);
}

async function startAt(id, lesson, index) {
  await startLesson(id, lesson);
  await goToStep(index);
}

describe.each([TOUR, ...COURSE])('$id', ({ id, lesson }) => {
  test('defines its terms, and gives the learner something to do', () => {
    const terms = piecesOf(JSON.stringify(lesson)).flatMap(({ term }) => term ?? []);
    expect(terms.filter((term) => !(term in GLOSSARY))).toEqual([]);
    expect(lesson.steps.some(isTask)).toBe(true);
    expect([lesson.summary, lesson.takeaway]).not.toContain(undefined);
  });

  test.skipIf(lesson.scene.kind === 'live')('is passed by its solution and by nothing less', async () => {
    for (const [index, { watch, predict, goal, claims = [] }] of lesson.steps.entries()) {
      await startAt(id, lesson, index);
      expect([run().problem, hasPassed()], `step ${index}`).toEqual([null, false]);
      if (watch) await playMove().then(seeOutcome);
      if (predict) await predictWronglyThenRightly(predict);
      if (goal) await idleThenSolve(goal);
      expect(hasPassed(), `step ${index}`).toBe(isTask(lesson.steps[index]));
      expectToHold(claims, await factsNow());
    }
  });
});

test('the course has at least 30 lessons, each with a name of its own', () => {
  expect(new Set(COURSE.map(({ id }) => id)).size).toBe(COURSE.length);
  expect(COURSE.length).toBeGreaterThanOrEqual(30);
});
