/** Plays scenes of the Pages lab and serves their frames. A scene that only adds actions goes on from where it stood. */
import { assert } from '../../threads/assert';
import type { LoggedStatement } from '../script-log';
import { engineSubject } from './engine-subject';
import { type Choice, frameAt, type PagesFrame } from './frame';
import type { PagesScene } from './scene';
import { type PagesEvent, stopsOf } from './steps';
import { damage, repair, type Subject } from './subject';

export interface ActionSpan {
  /** The positions before the action's first step and after its last. */
  readonly start: number;
  readonly end: number;
  readonly statements: readonly LoggedStatement[];
}

export interface PagesTimeline {
  readonly length: number;
  readonly actions: readonly ActionSpan[];
  /** The positions of steps that change the shape of a directory or a tree. */
  readonly landmarks: readonly number[];
  readonly stops: readonly number[];
  readonly setupFailure: LoggedStatement | null;
}

/** How often each kind of step has come up to a position: in the action that is playing, and in all. */
export interface Tally {
  readonly actions: number;
  readonly latest: Partial<Record<PagesEvent['kind'], number>>;
  readonly all: Tally['latest'];
}

const LANDMARKS = new Set<PagesEvent['kind']>([
  'slot-split',
  'slot-borrowed',
  'slots-merged',
  'reorganized',
  'root-raised',
  'records-moved',
  'records-merged',
  'page-lifted',
  'damaged',
]);

function isContinuation(played: PagesScene, scene: PagesScene): boolean {
  return (
    JSON.stringify(played) === JSON.stringify({ ...scene, actions: scene.actions.slice(0, played.actions.length) })
  );
}

export class PagesSession {
  private file: (() => Subject) | null = null;
  private current: { scene: PagesScene; subject: Subject; spans: ActionSpan[] } | null = null;

  /** From now on, each scene on a file gets a subject from this. */
  takeFile(file: () => Subject): void {
    this.file = file;
    if (this.current?.scene.setup.kind === 'file') this.current = null;
  }

  play(scene: PagesScene): PagesTimeline {
    const { subject, spans } =
      this.current && isContinuation(this.current.scene, scene) ? this.current : this.setUp(scene);
    // If an action throws, nothing half-played is kept.
    this.current = null;
    const { steps } = subject.recording;
    for (const action of scene.actions.slice(spans.length)) {
      const [number, start] = [spans.length, steps.length];
      repair(subject, number);
      if (action.kind === 'damage') damage(subject, number, action);
      const statements =
        action.kind === 'damage' || action.kind === 'repair' ? [] : subject.perform(action, number, scene.opened);
      spans.push({ start, end: steps.length, statements });
    }
    this.current = { scene, subject, spans };
    const landmarks = steps.flatMap((step, i) => (LANDMARKS.has(step.event.kind) ? [i + 1] : []));
    return {
      length: steps.length,
      actions: [...spans],
      landmarks,
      stops: stopsOf(steps),
      setupFailure: subject.setupFailure,
    };
  }

  frame(position: number, choice: Choice | null): PagesFrame {
    assert(this.current, 'no scene is being played');
    const { subject } = this.current;
    return frameAt(subject, Math.min(Math.max(0, position), subject.recording.steps.length), choice);
  }

  tally(position: number): Tally {
    assert(this.current, 'no scene is being played');
    const steps = this.current.subject.recording.steps.slice(0, position);
    const action = steps.at(-1)?.action ?? -1;
    const tally: Tally = { actions: action + 1, latest: {}, all: {} };
    for (const { event, action: own } of steps) {
      for (const counts of own === action ? [tally.all, tally.latest] : [tally.all])
        counts[event.kind] = (counts[event.kind] ?? 0) + 1;
    }
    return tally;
  }

  private setUp({ setup }: PagesScene): { subject: Subject; spans: ActionSpan[] } {
    if (setup.kind === 'engine') return { subject: engineSubject(setup), spans: [] };
    assert(this.file, 'no file is open');
    return { subject: this.file(), spans: [] };
  }
}
