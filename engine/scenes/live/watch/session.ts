/** What the lab's workers do: one watches a live server and recovers it, and each of the others runs one of its threads. */
import { checkpoint } from '../../../storage/mtr/checkpoint';
import { assert } from '../../../threads/assert';
import { runAlone } from '../../../threads/thread';
import { clockChanges, findZone, UTC } from '../../../time/zone';
import type { LoggedStatement } from '../../script-log';
import { checkLive, type LiveVerdict } from '../check';
import { attachLive, type LiveHandle, type LiveSetup, requestStop } from '../handle';
import { openConsole, rolesOf, runRole } from '../roles';
import { setUpLive } from '../set-up';
import { createProbeBuffer, Probe } from './probe';
import { courseOfFilm, type Film, filmRecovery } from './recovery-film';
import { type RecoveryFrame, recoveryFrame } from './recovery-frame';
import { type LiveFrame, type LiveQuery, LiveWatch } from './watch';

/** All that a worker needs in order to join in. */
export interface LiveRun {
  readonly handle: LiveHandle;
  readonly probe: ArrayBufferLike;
  readonly roles: ReturnType<typeof rolesOf>;
  /** The tablespace on show. */
  readonly space: number;
}

/** Real threads cannot be played again, so only the first of these makes a server; the others look at the one there is. */
export type LiveScene =
  | { readonly at: 'start'; readonly setup: LiveSetup; readonly checkpointsFirst: boolean }
  | { readonly at: 'present' | 'last-moments' }
  | { readonly at: 'recovery'; readonly crashed: LiveRun };

export interface LiveTimeline {
  readonly run: LiveRun;
  readonly present: LiveFrame;
  readonly length: number;
  readonly landmarks: readonly number[];
  readonly stops: readonly number[];
  /** What the checks found, once every thread has ended or the server has recovered. */
  readonly verdict: LiveVerdict | null;
}

const NO_STEPS = { length: 0, landmarks: [], stops: [] };
const LEAD_SECONDS = 40 * 60;
const YEAR_SECONDS = 366 * 86_400;

export class LiveSession {
  private current: LiveWatch | null = null;
  private run: LiveRun | null = null;
  private film: Film | null = null;
  private verdict: LiveVerdict | null = null;
  private isSteppable = false;
  private console: ((script: string) => LoggedStatement[]) | null = null;

  /** `now` gives milliseconds on a clock that all workers share. */
  constructor(private readonly now: () => number) {}

  private get watch(): LiveWatch {
    assert(this.current, 'no server is being watched');
    return this.current;
  }

  private begin(handle: LiveHandle): void {
    const probe = createProbeBuffer();
    this.current = new LiveWatch(handle, probe, this.now);
    this.run = { handle, probe, roles: rolesOf(handle.setup), space: this.current.table?.place.space ?? -1 };
  }

  /** The clock starts a little before the zone's first change after `setup.start`. */
  private setUp(setup: LiveSetup, checkpointsFirst: boolean): void {
    const [change] = clockChanges(findZone(setup.zone) ?? UTC, setup.start, setup.start + YEAR_SECONDS);
    const handle = setUpLive({ ...setup, start: change ? change.instant - LEAD_SECONDS : setup.start });
    const { thread } = attachLive(handle, 0);
    if (checkpointsFirst) runAlone(thread, checkpoint(thread));
    this.begin(handle);
  }

  play(scene: LiveScene): LiveTimeline {
    this.film = scene.at === 'recovery' ? filmRecovery(scene.crashed.handle, scene.crashed.space) : null;
    this.isSteppable = scene.at === 'last-moments';
    if (!this.isSteppable) this.verdict = this.film?.verdict ?? null;
    if (scene.at === 'start') this.setUp(scene.setup, scene.checkpointsFirst);
    if (this.film) this.begin(this.film.handle);
    assert(this.run, 'no server is being watched');
    const course = this.film ? courseOfFilm(this.film) : this.isSteppable ? this.watch.lastMoments() : NO_STEPS;
    return { ...course, run: this.run, verdict: this.verdict, present: this.watch.frame({ index: 0, page: null }) };
  }

  frame(position: number, query: LiveQuery): LiveFrame | RecoveryFrame {
    if (this.film) return recoveryFrame(this.film, position, this.watch.table, query);
    return this.watch.frame(query, this.isSteppable ? position : undefined);
  }

  runThread({ handle, probe, roles }: LiveRun, id: number): void {
    const { role } = roles[id - 1];
    const hooks = new Probe(probe).hooksFor({ id, role }, this.now);
    const opened = role === 'console' ? openConsole(handle, hooks) : runRole(handle, id, hooks);
    hooks.idle();
    this.console = (script) => {
      const statements = opened ? opened.run(script) : [];
      hooks.idle();
      return statements;
    };
  }

  runSql(script: string): LoggedStatement[] {
    assert(this.console, 'this worker has no console');
    return this.console(script);
  }

  /** Looks at the running server, and moves its clock on. */
  sample(query: LiveQuery, restMilliseconds: number, clockSeconds: number): LiveFrame {
    this.watch.probe.set('restMilliseconds', restMilliseconds);
    this.watch.advanceClock(clockSeconds);
    this.watch.look();
    return this.watch.frame(query);
  }

  positionAt = (milliseconds: number): number => this.watch.positionAt(milliseconds);
  freeze = (): boolean => this.watch.freeze();
  thaw = (): void => this.watch.thaw();
  trace = (): string => this.watch.trace();
  report = (): string => this.watch.report();
  file = (): Uint8Array<ArrayBuffer> => this.watch.file();

  requestStop(): void {
    this.watch.probe.set('restMilliseconds', 0);
    this.watch.thaw();
    requestStop(this.watch.handle);
  }

  /** Once every thread has ended. The verdict comes with their last moments. */
  check(): void {
    this.watch.look();
    this.watch.freeze();
    this.verdict = checkLive(this.watch.handle);
  }

  /** A worker that has been told to end may go on for a moment. Frozen at its next safe point, it can change nothing more. */
  awaitSilence({ probe, roles }: LiveRun): void {
    new Probe(probe).awaitSilence(roles.map(({ id }) => id));
  }
}
