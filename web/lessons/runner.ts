/** Plays a lesson inside its lab. Right answers and reached goals are read from the lab's engine, through its adapter. */
import { create } from 'zustand';
import { messageOf } from '../components/wording';
import { adapterOf, type LabName, labOf, sceneOwners } from '../labs/registry';
import type { LabAdapter } from '../player/lab-adapter';
import { type Player, stepAt } from '../player/player';
import type { Scene } from '../player/stored/scene-format';
import { allHold, factNamed, factSentence, factText, passes } from './conditions';
import { isTask, type Lesson, type Prediction, type Stretch, stretchesOf } from './lesson-format';
import { noteProgress, progressOf } from './progress';

/** `ready` waits for the learner, `playing` for the playhead, and `shown` has the step's outcome on screen. */
type Phase = 'staging' | 'ready' | 'playing' | 'shown';

interface Answer {
  readonly right: readonly number[];
  /** What the engine said, or null for a question with an answer of its author's. */
  readonly fact: string | null;
}

export interface Run {
  readonly id: string;
  readonly lesson: Lesson;
  /** One past the last step is the closing card. */
  readonly index: number;
  readonly lab: LabName;
  readonly phase: Phase;
  readonly isBusy: boolean;
  /** The learner's own try at a goal is being played. */
  readonly isTrying: boolean;
  readonly guesses: readonly number[];
  readonly answer: Answer | null;
  readonly hintsShown: number;
  readonly wasShown: boolean;
  readonly problem: string | null;
}

export const useRun = create<{ readonly run: Run | null }>(() => ({ run: null }));

const FRESH_STEP = {
  phase: 'staging',
  isBusy: true,
  isTrying: false,
  guesses: [],
  answer: null,
  wasShown: false,
  problem: null,
} as const;

/** A move of up to so many steps plays at this speed, so that none takes much over half a minute. */
const PACES = [
  [8, 1],
  [20, 2],
  [50, 5],
  [150, 10],
] as const;
const PACE_MAX = 100;

/** All that belongs to one visit to one step. A newer visit makes the older one's pending work do nothing. */
interface Visit {
  readonly stretch: Stretch;
  readonly stops: (() => void)[];
  adapter?: LabAdapter;
  /** The playhead's place as the step began, and where its move ends. */
  from: number;
  to: number;
}

let visit: Visit | null = null;

function update(own: Visit, change: Partial<Run>): void {
  if (visit === own) useRun.setState(({ run }) => ({ run: run && { ...run, ...change } }));
}

function endVisit(): void {
  for (const stop of visit?.stops ?? []) stop();
  visit = null;
}

function pass(isUnaided: boolean): void {
  const { run } = useRun.getState();
  if (run) noteProgress(run.id, { passed: [run.index], unaided: isUnaided ? [run.index] : [] });
}

async function busyWith(own: Visit, work: () => Promise<void>): Promise<void> {
  update(own, { isBusy: true, problem: null });
  await work().catch((error: unknown) => update(own, { problem: `This step cannot be played: ${messageOf(error)}.` }));
  update(own, { isBusy: false });
}

/** Gives null if the learner has gone on in the meantime. */
async function open(own: Visit, scene: Scene): Promise<LabAdapter | null> {
  const adapter = await adapterOf(labOf(scene));
  if (visit !== own) return null;
  own.adapter = adapter;
  sceneOwners.set(labOf(scene), 'lesson');
  const opening = adapter.open(scene);
  update(own, { lab: labOf(scene) });
  await opening;
  return visit === own ? adapter : null;
}

function setPace(player: Player, to: number): void {
  const playhead = player.use.getState();
  const distance = stepAt(playhead, to) - stepAt(playhead, playhead.position);
  player.setSpeed(PACES.find(([steps]) => distance <= steps)?.[1] ?? PACE_MAX);
}

/** At most one reading of the facts is on its way. */
function watchGoal(own: Visit, adapter: LabAdapter): void {
  let [isReading, isStale] = [false, false];
  async function look(): Promise<void> {
    isStale = true;
    if (isReading) return;
    isReading = true;
    while (isStale && visit === own) {
      isStale = false;
      // A goal is reached when the picture shows it.
      const { position, isArriving } = adapter.player().use.getState();
      if (isArriving) break;
      const facts = await adapter.facts(position).catch(() => ({}));
      const { run } = useRun.getState();
      if (visit !== own || !run || run.phase === 'shown') break;
      if (!allHold(run.lesson.steps[run.index].goal?.until ?? [], facts)) continue;
      pass(!run.wasShown);
      update(own, { phase: 'shown' });
    }
    isReading = false;
  }
  const player = adapter.player();
  own.stops.push(
    adapter.subscribe(() => void look()),
    player.use.subscribe(({ playing, length }, before) => {
      if (playing !== before.playing) update(own, { isTrying: playing });
      if (playing && length !== before.length) setPace(player, length);
    }),
  );
}

async function enter(id: string, lesson: Lesson, index: number, hintsShown = 0): Promise<void> {
  endVisit();
  const stretches = stretchesOf(lesson);
  const last = stretches[stretches.length - 1].after;
  const own: Visit = { stretch: stretches[index] ?? { before: last, after: last }, stops: [], from: 0, to: 0 };
  visit = own;
  const adapter = await adapterOf(labOf(own.stretch.before));
  if (visit !== own) return;
  sceneOwners.set(labOf(own.stretch.before), 'lesson');
  const opening = adapter.open(own.stretch.before);
  own.adapter = adapter;
  useRun.setState({ run: { ...FRESH_STEP, hintsShown, id, lesson, index, lab: labOf(own.stretch.before) } });
  const { passed } = progressOf(id);
  const isDone = index === stretches.length && lesson.steps.every((step, i) => !isTask(step) || passed.includes(i));
  noteProgress(id, { step: index, isDone });
  await busyWith(own, async () => {
    await opening;
    if (visit !== own) return;
    adapter.player().setSpeed(1);
    own.from = adapter.player().use.getState().position;
    update(own, { phase: 'ready' });
    if (lesson.steps[index]?.goal) watchGoal(own, adapter);
  });
}

/** An unfinished lesson goes on where it was left. */
export function startLesson(id: string, lesson: Lesson): Promise<void> {
  const { step } = progressOf(id);
  return enter(id, lesson, step < lesson.steps.length ? step : 0);
}

export async function goToStep(index: number): Promise<void> {
  const { run } = useRun.getState();
  if (run && index >= 0 && index <= run.lesson.steps.length)
    await enter(run.id, run.lesson, index, index === run.index ? run.hintsShown : 0);
}

export function leaveLesson(): void {
  visit?.adapter?.player().setSpeed(1);
  endVisit();
  useRun.setState({ run: null });
}

/** Opens the scene that the step's move leads to, with the playhead still before the move. */
async function cue(own: Visit): Promise<LabAdapter | null> {
  const { before, after } = own.stretch;
  const goesOn = before.kind === after.kind && JSON.stringify(before.setup) === JSON.stringify(after.setup);
  const adapter = await open(own, { ...after, position: goesOn ? own.from : 0 });
  const length = adapter?.player().use.getState().length ?? 0;
  own.to = after.position === 'end' ? length : Math.min(length, after.position);
  return adapter;
}

function play(own: Visit, adapter: LabAdapter, onArrival?: () => void): void {
  const player = adapter.player();
  const stop = player.use.subscribe(({ position, isArriving }) => position >= own.to && !isArriving && arrive());
  function arrive(): void {
    stop();
    if (visit === own) onArrival?.();
  }
  own.stops.push(stop);
  if (own.to <= player.use.getState().position) {
    arrive();
    player.seek(own.to);
    return;
  }
  setPace(player, own.to);
  player.playTo(own.to);
}

/** Plays the step's own move: what there is to watch, or a goal's solution, which passes only if it meets the goal. */
export async function playMove(): Promise<void> {
  const [own, { run }] = [visit, useRun.getState()];
  if (!own || !run || run.isBusy) return;
  const isGoal = run.lesson.steps[run.index].goal !== undefined;
  await busyWith(own, async () => {
    update(own, { phase: 'playing', wasShown: true });
    const adapter = await cue(own);
    if (adapter) play(own, adapter, isGoal ? undefined : () => update(own, { phase: 'shown' }));
  });
}

async function answerTo({ fact: name, options }: Prediction, adapter: LabAdapter, position: number): Promise<Answer> {
  if (name === undefined) return { fact: null, right: options.flatMap(({ right }, i) => (right ? [i] : [])) };
  const fact = factNamed(await adapter.facts(position), name);
  if (fact === undefined) throw new Error(`the lab has no fact called “${name}” here`);
  const right = options.flatMap((option, i) => (passes(fact, option) ? [i] : []));
  if (right.length === 0) throw new Error(`“${name}” came out as ${factText(fact)}, which is none of the options`);
  return { right, fact: factSentence(name, fact) };
}

/** The first guess runs the engine. After a wrong one the learner has seen the run, and chooses again. */
export async function guess(option: number): Promise<void> {
  const [own, { run }] = [visit, useRun.getState()];
  const prediction = run?.lesson.steps[run.index].predict;
  if (!own || !run || !prediction || run.isBusy || run.phase === 'playing') return;
  const guesses = [...run.guesses, option];
  const judge = (answer: Answer): void => {
    if (answer.right.includes(option)) pass(guesses.length === 1);
    update(own, { phase: 'shown', guesses, answer });
  };
  if (run.answer) return judge(run.answer);
  await busyWith(own, async () => {
    update(own, { phase: 'playing', guesses });
    const adapter = await cue(own);
    if (!adapter) return;
    const answer = await answerTo(prediction, adapter, own.to);
    if (visit === own) play(own, adapter, () => judge(answer));
  });
}

export function skipToOutcome(): void {
  if (useRun.getState().run?.phase === 'playing') visit?.adapter?.player().seek(visit.to);
  else visit?.adapter?.player().catchUp();
}

export function showHint(): void {
  const { run } = useRun.getState();
  if (visit && run) update(visit, { hintsShown: run.hintsShown + 1 });
}
