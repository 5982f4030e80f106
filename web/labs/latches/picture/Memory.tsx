/** The latches with their fields, the wait array, and every thread standing where it is. */
import classes from 'clsx';
import type { ReactElement, ReactNode } from 'react';
import { useTravel } from '../../../components/hooks/useTravel';
import { Term } from '../../../components/widgets/Term';
import type { LatchView, StageView, ThreadView, Wait } from '../../../workers/latches';
import './memory.css';
import { Token } from './Token';

type Zone = Wait['where'] | 'trying' | 'inside';

interface MemoryProps {
  readonly view: StageView;
  /** The view one step earlier, to mark what changed. */
  readonly before?: StageView;
  /** Whether threads that are not at any latch are drawn. */
  readonly hasLobby?: boolean;
}

const ZONES: Record<LatchView['kind'], readonly (readonly [Zone, ReactNode])[]> = {
  mutex: [
    ['trying', 'trying'],
    ['inside', 'inside'],
  ],
  'rw-latch': [
    [
      'guard',
      <>
        on the <Term of="guard" />
      </>,
    ],
    ['trying', 'trying'],
    ['inside', 'inside'],
  ],
  prlock: [
    ['mutex', 'on the mutex'],
    [
      'condition',
      <>
        on the <Term of="condition" />
      </>,
    ],
    ['readers-gate', 'readers held back'],
    ['trying', 'trying'],
    ['inside', 'inside'],
  ],
  ideal: [
    ['latch', 'waiting'],
    ['inside', 'inside'],
  ],
};
const CELLS_SHOWN_MIN = 3;
/** A longer change would widen its field for one step, and shift the rest. */
const CHANGE_LENGTH_MAX = 6;
const CELL_STATES = { reserved: 'reserved', waiting: 'event not set', signalled: 'event set' } as const;

const wants = ({ mode }: ThreadView, { kind }: LatchView): string | undefined =>
  kind === 'mutex' || !mode ? undefined : kind === 'prlock' ? { S: 'read', X: 'write' }[mode] : mode;

/** Where a thread stands at the latch that its operation is about, apart from holding it. */
function zoneOf(thread: ThreadView, latch: LatchView, { cells }: StageView): Zone | null {
  if (thread.latch !== latch.name) return null;
  if (latch.kind === 'ideal') return thread.wait ? 'latch' : null;
  if (cells.some((cell) => cell.thread === thread.id)) return 'cell';
  return thread.wait?.where ?? (thread.status === 'trying' ? 'trying' : null);
}

const holdsOf = (thread: ThreadView, latch: LatchView): ThreadView['holds'] =>
  thread.holds.filter((hold) => hold.latch === latch.name);
/** A thread that both holds a latch and waits there is drawn twice, and only the holder travels. */
const travelName = (thread: ThreadView, latch: LatchView): string | undefined =>
  holdsOf(thread, latch).length > 0 ? undefined : `${thread.id} ${latch.name}`;

function Holder({ thread, latch }: { readonly thread: ThreadView; readonly latch: LatchView }): ReactElement | null {
  const holds = holdsOf(thread, latch);
  if (holds.length === 0) return null;
  const mode = wants({ ...thread, mode: holds[0].mode === 'S' ? 'S' : 'X' }, latch);
  return (
    <Token
      thread={thread.id}
      note={holds.length > 1 ? `${mode} ×${holds.length}` : mode}
      travels={`${thread.id} ${latch.name}`}
    />
  );
}

function Latch({
  latch,
  was,
  view,
}: {
  readonly latch: LatchView;
  readonly was?: LatchView;
  readonly view: StageView;
}): ReactElement {
  const inQueueOrder = view.threads.toSorted((a, b) => latch.queue.indexOf(a.id) - latch.queue.indexOf(b.id));
  const title =
    latch.kind === 'prlock' && latch.name.length === 1
      ? `prlock ${latch.name}`
      : latch.kind === 'ideal'
        ? latch.name
        : latch.kind;
  return (
    <section className={classes('latch', latch.kind, { destroyed: latch.isDestroyed })} aria-label={title}>
      <h3>
        {title}
        {latch.isDestroyed && ', destroyed'}
      </h3>
      <dl className="fields">
        {latch.fields.map(([name, value], i) => {
          const old = was?.fields[i][1] ?? value;
          return (
            <div key={name} className={classes({ changed: old !== value })}>
              <dt>{name === 'lock word' || name === 'waiters' ? <Term of={name} /> : name}</dt>
              <dd className="mono">
                {old !== value && old.length + value.length < CHANGE_LENGTH_MAX ? `${old} → ${value}` : value}
              </dd>
            </div>
          );
        })}
      </dl>
      <div className="zones">
        {ZONES[latch.kind].map(([zone, label]) => {
          const waiting = inQueueOrder.filter((thread) => zoneOf(thread, latch, view) === zone);
          return (
            (zone !== 'readers-gate' || waiting.length > 0) && (
              <div key={zone} className={classes('zone', { inside: zone === 'inside' })} data-zone={zone}>
                <small>{label}</small>
                {zone === 'inside' &&
                  view.threads.map((thread) => <Holder key={thread.id} thread={thread} latch={latch} />)}
                {waiting.map((thread) => (
                  <Token
                    key={thread.id}
                    thread={thread.id}
                    note={wants(thread, latch)}
                    travels={travelName(thread, latch)}
                    isHollow
                  />
                ))}
              </div>
            )
          );
        })}
      </div>
    </section>
  );
}

function WaitArray({ view }: { readonly view: StageView }): ReactElement {
  const { cells, threads, latches } = view;
  const count = Math.max(
    CELLS_SHOWN_MIN,
    ...cells.map(({ index }) => index + 1),
    threads.length > 4 ? 0 : threads.length,
  );
  return (
    <section className="wait-array" aria-label="Wait array">
      <h3>
        <Term of="wait array" />
      </h3>
      <ol className={classes({ many: count > 6 })}>
        {Array.from({ length: count }, (_, index) => {
          const cell = cells.find((each) => each.index === index);
          const thread = cell && threads[cell.thread];
          return (
            <li key={index} className={classes('cell', cell?.state)} title={cell && CELL_STATES[cell.state]}>
              {thread && (
                <Token
                  thread={thread.id}
                  note={wants(thread, latches[0])}
                  travels={travelName(thread, latches[0])}
                  isHollow
                />
              )}
              <small>{cell ? CELL_STATES[cell.state] : 'free'}</small>
            </li>
          );
        })}
      </ol>
    </section>
  );
}

export function Memory({ view, before, hasLobby = true }: MemoryProps): ReactElement {
  const { latches, threads } = view;
  const isAway = (thread: ThreadView): boolean =>
    !thread.isMonitor && thread.holds.length === 0 && latches.every((latch) => !zoneOf(thread, latch, view));
  return (
    <div ref={useTravel()} className="memory">
      <div className="latches">
        {latches.map((latch, i) => (
          <Latch key={latch.name} latch={latch} was={before?.latches[i]} view={view} />
        ))}
        {(latches[0].kind === 'mutex' || latches[0].kind === 'rw-latch') && <WaitArray view={view} />}
      </div>
      {hasLobby && (
        <div className="lobby">
          <small>outside</small>
          {threads.filter(isAway).map((thread) => (
            <Token
              key={thread.id}
              thread={thread.id}
              note={thread.status === 'finished' ? '✓' : undefined}
              travels={`${thread.id} ${thread.latch ?? latches[0].name}`}
              isHollow
            />
          ))}
        </div>
      )}
    </div>
  );
}
