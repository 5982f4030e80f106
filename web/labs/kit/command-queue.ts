/** How a lab talks to its worker: commands run one after another, and frames are fetched in between. */
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { messageOf } from '../../components/wording';
import { Stopped } from '../../workers/engine-worker';

/** It changes twice a step, so it is kept apart from what the pictures watch. */
interface QueueState {
  /** How many commands the engine has not finished. */
  readonly commands: number;
  readonly isFetching: boolean;
  readonly problem: string | null;
}

export interface CommandQueue {
  readonly useQueue: UseBoundStore<StoreApi<QueueState>>;
  /** Gives null if the command failed or was stopped; the scene is then as it was before. */
  command<Result>(work: () => Promise<Result>): Promise<Result | null>;
  /** The same, for a caller that tells of a failure itself. */
  attempt(work: () => Promise<unknown>): Promise<void>;
  /** At most one request for frames is on its way; positions that pass in the meantime are skipped. */
  refresh(): void;
  /** Shows a problem above the dock, until the next command. */
  complain(problem: string | null): void;
}

interface LabLink {
  fetchFrames(): Promise<void>;
  /** Brings a fresh worker back to the scene that is showing. */
  recover(): Promise<void>;
}

export function createCommandQueue({ fetchFrames, recover }: LabLink): CommandQueue {
  const useQueue = create<QueueState>(() => ({ commands: 0, isFetching: false, problem: null }));
  const { getState, setState } = useQueue;
  const complain = (problem: string | null): void => setState({ problem });
  let queue: Promise<unknown> = Promise.resolve();
  let isFrameWanted = false;

  async function refresh(): Promise<void> {
    isFrameWanted = true;
    if (getState().isFetching) return;
    setState({ isFetching: true });
    // Whoever else listens to the move that led here may yet change what is asked for.
    await Promise.resolve();
    while (isFrameWanted && getState().commands === 0) {
      isFrameWanted = false;
      await fetchFrames().catch((error: unknown) => {
        if (!(error instanceof Stopped)) complain(`This step cannot be drawn: ${messageOf(error)}`);
      });
    }
    setState({ isFetching: false });
  }

  function command<Result>(work: () => Promise<Result>): Promise<Result | null> {
    setState({ commands: getState().commands + 1, problem: null });
    const done = queue.then(work).catch(async (error: unknown) => {
      const what = error instanceof Stopped ? 'Stopped.' : `The engine failed: ${messageOf(error)}.`;
      complain(`${what} The scene is as it was before.`);
      await recover().catch(() => complain(`${what} Reload the page to start it again.`));
      return null;
    });
    queue = done.then(() => {
      void refresh();
      setState({ commands: getState().commands - 1 });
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
    complain(null);
    throw failures[0] instanceof Stopped ? new Error('it was stopped') : failures[0];
  }
  return { useQueue, command, attempt, complain, refresh: () => void refresh() };
}
