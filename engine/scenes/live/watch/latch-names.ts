/** Names for latches, and the state of those of a table that somebody holds or wants. */
import { RW_LATCH, WRITER } from '../../../latches/layout';
import { headLatchOf, pageLatchOf } from '../../../storage/buffer/buffer-pool';
import { indexesOf, type Table } from '../../../storage/table';
import type { Memory } from '../../../threads/memory';
import { type Copies, numberOf } from './page-copies';

export interface RwLatchState {
  readonly name: string;
  readonly readers: number;
  readonly writer: { readonly thread: number; readonly mode: 'X' | 'wait-ex' } | null;
  readonly hasWaiters: boolean;
}

const REGIONS: Readonly<Record<string, string>> = {
  pool: 'the buffer pool mutex',
  log: 'the log mutex',
  dictionary: 'the dictionary mutex',
  events: 'a scheduler mutex',
  grantMutex: 'the grant mutex',
  serverLock: 'the servers lock',
  tableLocks: 'the table lock',
  blocks: 'a latch of another table',
};

/** By address, the trees' latches first. */
export function tableLatches(table: Table | undefined, copies: Copies): Map<number, string> {
  const pages = [...copies].map(([block, page]) => ({ block, number: numberOf(page) }));
  const heads = [
    ...(table ? indexesOf(table) : []).map(({ root, key }) => [root, `tree ${key.name}`] as const),
    [0, 'file space'] as const,
  ];
  return new Map([
    ...heads.flatMap(([head, name]) =>
      pages.filter(({ number }) => number === head).map(({ block }) => [headLatchOf(block), name] as const),
    ),
    ...pages.map(({ block, number }) => [pageLatchOf(block), `page ${number}`] as const),
  ]);
}

export function nameOfLatch({ at }: Memory, known: ReadonlyMap<number, string>, address: number): string {
  const guarded = known.get(address - RW_LATCH.guard);
  const [region = ''] = Object.entries(at).findLast(([, start]) => start <= address) ?? [];
  return known.get(address) ?? (guarded && `the guard of ${guarded}`) ?? REGIONS[region] ?? 'a mutex';
}

export function latchStates({ words }: Memory, known: ReadonlyMap<number, string>): RwLatchState[] {
  return [...known].flatMap(([latch, name]): RwLatchState[] => {
    const [readers, mode, thread, waiters] = [
      RW_LATCH.readers,
      RW_LATCH.writer,
      RW_LATCH.writerThread,
      RW_LATCH.waiters,
    ].map((field) => words[latch + field]);
    const writer =
      mode === WRITER.none
        ? null
        : ({ thread: thread - 1, mode: mode === WRITER.exclusive ? 'X' : 'wait-ex' } as const);
    return name.startsWith('tree') || readers > 0 || writer
      ? [{ name, readers, writer, hasWaiters: waiters !== 0 }]
      : [];
  });
}
