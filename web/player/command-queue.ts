/** How a lab talks to its worker: commands run one after another, and frames are fetched in between. */
import { create, type StoreApi } from 'zustand';
import { Stopped } from '../workers/engine-worker';

export interface QueueState {
  /** How many commands the engine has not finished. */
  readonly commands: number;
  readonly problem: string | null;
}

export const IDLE_QUEUE: QueueState = { commands: 0, problem: null };

/** How many labs are waiting for a frame. It changes twice a step, so it is kept apart from what the pictures watch. */
export const useFetching = create<number>(() => 0);

export interface CommandQueue {
  /** Gives null if the command failed or was stopped; the scene is then as it was before. */
  command<Result>(work: () => Promise<Result>): Promise<Result | null>;
  /** The same, for a caller that tells of a failure itself. */
  attempt(work: () => Promise<unknown>): Promise<void>;
  /** At most one request for a frame is on its way; positions that pass in the meantime are skipped. */
  refresh(): void;
}

interface LabLink {
  fetchFrame(): Promise<void>;
  /** Brings a fresh worker back to the scene that is showing. */
  recover(): Promise<void>;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function createCommandQueue<State extends QueueState>(
  store: StoreApi<State>,
  { fetchFrame, recover }: LabLink,
): CommandQueue {
  const set = (change: Partial<QueueState>): void => store.setState((state) => ({ ...state, ...change }));
  let queue: Promise<unknown> = Promise.resolve();
  let [isFrameWanted, isFetching] = [false, false];

  async function refresh(): Promise<void> {
    isFrameWanted = true;
    if (isFetching) return;
    isFetching = true;
    useFetching.setState((count) => count + 1);
    while (isFrameWanted && store.getState().commands === 0) {
      isFrameWanted = false;
      await fetchFrame().catch((error: unknown) => {
        if (!(error instanceof Stopped)) set({ problem: `This step cannot be drawn: ${messageOf(error)}` });
      });
    }
    isFetching = false;
    useFetching.setState((count) => count - 1);
  }

  function command<Result>(work: () => Promise<Result>): Promise<Result | null> {
    set({ commands: store.getState().commands + 1, problem: null });
    const done = queue.then(work).catch(async (error: unknown) => {
      const what = error instanceof Stopped ? 'Stopped.' : `The engine failed: ${messageOf(error)}.`;
      set({ problem: `${what} The scene is as it was before.` });
      await recover().catch(() => set({ problem: `${what} Reload the page to start it again.` }));
      return null;
    });
    queue = done.then(() => {
      set({ commands: store.getState().commands - 1 });
      void refresh();
    });
    return done;
  }

  async function attempt(work: () => Promise<unknown>): Promise<void> {
    const failures: unknown[] = [];
    await command(() =>
      work().catch((error: unknown) => {
        failures.push(error);
        throw error;
      }),
    );
    if (failures.length === 0) return;
    set({ problem: null });
    throw failures[0] instanceof Stopped ? new Error('it was stopped') : failures[0];
  }
  return { command, attempt, refresh: () => void refresh() };
}
