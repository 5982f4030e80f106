/** What the lab's workers do: one watches a live server and recovers it, and each of the others runs one of its threads. */
import type { RecoveryEvent } from '../../../server/recovery/index';
import { assert } from '../../../threads/assert';
import { clockChanges, findZone, UTC } from '../../../time/zone';
import type { LoggedStatement } from '../../script-log';
import { checkLive, type LiveVerdict } from '../check';
import { openConsole } from '../console';
import { requestStop } from '../control';
import type { LiveHandle, LiveSetup } from '../handle';
import { rolesOf, runRole } from '../roles';
import { setUpLive } from '../set-up';
import type { TreePictures } from './page-copies';
import { createProbeBuffer, Probe } from './probe';
import { type Film, filmRecovery } from './recovery-film';
import { type LiveFrame, type LiveQuery, LiveWatch } from './watch';

/** All that a worker needs in order to join in. */
export interface LiveRun {
  readonly handle: LiveHandle;
  readonly probe: SharedArrayBuffer;
  readonly roles: ReturnType<typeof rolesOf>;
  /** The tablespace on show. */
  readonly space: number;
}

export interface RecoveryFrame {
  readonly pictures: TreePictures | null;
  readonly position: number;
  /** The events up to the position, the latest last. */
  readonly events: readonly RecoveryEvent[];
  readonly counts: Readonly<Record<'applied' | 'skipped' | 'undone' | 'tornBytes', number>>;
  readonly log: { readonly from: number; readonly to: number; readonly at: number; readonly tornFrom: number | null };
}

const EVENTS_SHOWN = 7;
/** Playing passes over the rest of a long log. Stepping shows every record. */
const STEPS_PLAYED = 40;
const LEAD_SECONDS = 40 * 60;
const YEAR_SECONDS = 366 * 86_400;

export class LiveSession {
  private current: LiveWatch | null = null;
  private film: Film | null = null;
  private console: ((script: string) => LoggedStatement[]) | null = null;

  /** `now` gives milliseconds on a clock that all workers share. */
  constructor(private readonly now: () => number) {}

  private get watch(): LiveWatch {
    assert(this.current, 'no server is being watched');
    return this.current;
  }

  private begin(handle: LiveHandle): LiveRun {
    const probe = createProbeBuffer();
    this.current = new LiveWatch(handle, probe, this.now);
    return { handle, probe, roles: rolesOf(handle.setup), space: this.current.table?.place.space ?? -1 };
  }

  /** The clock starts a little before the zone's first change after `setup.start`. */
  setUp(setup: LiveSetup): LiveRun {
    const [change] = clockChanges(findZone(setup.zone) ?? UTC, setup.start, setup.start + YEAR_SECONDS);
    return this.begin(setUpLive({ ...setup, start: change ? change.instant - LEAD_SECONDS : setup.start }));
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

  frame = (query: LiveQuery): LiveFrame => this.watch.frame(query);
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

  /** Once every thread has ended. */
  check(): LiveVerdict {
    this.watch.look();
    this.watch.freeze();
    return checkLive(this.watch.handle);
  }

  /** A worker that has been told to end may go on for a moment. Frozen at its next safe point, it can change nothing more. */
  awaitSilence({ probe, roles }: LiveRun): void {
    new Probe(probe).awaitSilence(roles.map(({ id }) => id));
  }

  recover(crashed: LiveRun): {
    run: LiveRun;
    verdict: LiveVerdict;
    length: number;
    landmarks: number[];
    repeats: number[];
  } {
    this.film = filmRecovery(crashed.handle, crashed.space);
    const { handle, events, verdict } = this.film;
    const landmarks = events.flatMap(({ kind }, i) => (kind === events[i - 1]?.kind ? [] : [i + 1]));
    const stride = Math.ceil(events.length / STEPS_PLAYED);
    const repeats = events.flatMap(({ kind }, i) =>
      kind === events[i - 1]?.kind && kind === events[i + 1]?.kind && kind !== 'reloaded' && i % stride !== 0
        ? [i + 1]
        : [],
    );
    return { run: this.begin(handle), verdict, landmarks, repeats, length: events.length };
  }

  recoveryFrame(query: LiveQuery, position: number): RecoveryFrame {
    assert(this.film, 'nothing has been recovered');
    const { events, copies } = this.film;
    const past = events.slice(0, position);
    const [read, torn] = [
      events.find((event) => event.kind === 'disk-read'),
      events.find((event) => event.kind === 'torn-tail'),
    ];
    const redone = past.filter((event) => event.kind === 'redo');
    const [from, end] = [read?.checkpointLsn ?? 0, read?.endLsn ?? 0];
    const applied = redone.filter((event) => event.applied).length;
    const latest = past.at(-1);
    const page =
      query.page ??
      (latest?.kind === 'redo' && latest.page?.space === this.watch.table?.place.space
        ? (latest.page?.number ?? null)
        : null);
    return {
      position,
      pictures: position > 0 ? this.watch.draw({ ...query, page }, copies[position - 1]) : null,
      events: past.slice(-EVENTS_SHOWN),
      counts: {
        applied,
        skipped: redone.length - applied,
        undone: past.filter(({ kind }) => kind === 'undo').length,
        tornBytes: torn && past.includes(torn) ? torn.bytes : 0,
      },
      log: {
        from,
        to: Math.max(end, torn ? torn.lsn + torn.bytes : 0),
        tornFrom: torn?.lsn ?? null,
        at: latest?.kind === 'redo' ? latest.lsn : position > 1 ? (torn?.lsn ?? end) : from,
      },
    };
  }
}
