import { type Remote, wrap } from 'comlink';

/** What every lab's worker offers. It may offer more, such as a way to open a file. */
export interface Session {
  /** Runs a scene, keeps its recording, and gives its timeline. A session keeps nothing of a play that throws. */
  play(scene: never): unknown;
  /** What to draw at a position of the scene that was played last. The query says what is being looked at. */
  frame(position: number, query: never): unknown;
}

export type SceneFor<Api extends Session> = Parameters<Api['play']>[0];
export type TimelineOf<Api extends Session> = Awaited<ReturnType<Api['play']>>;
export type QueryFor<Api extends Session> = Parameters<Api['frame']>[1];
export type FrameOf<Api extends Session> = Awaited<ReturnType<Api['frame']>>;

/** A call that was cut off because the user stopped the worker. */
export class Stopped extends Error {}

/** A worker that starts on first use, and again after it has been stopped. No call to it is ever left hanging. */
export class EngineWorker<Api> {
  private running: { worker: Worker; api: Remote<Api>; calls: Set<(error: Error) => void> } | null = null;

  constructor(private readonly create: () => Worker) {}

  call<Result>(use: (api: Remote<Api>) => Promise<Result>): Promise<Result> {
    if (!this.running) {
      const worker = this.create();
      worker.onerror = (event) => this.stop(new Error(event.message || 'The engine could not be loaded.'));
      this.running = { worker, api: wrap<Api>(worker), calls: new Set() };
    }
    const { api, calls } = this.running;
    return new Promise((resolve, reject) => {
      calls.add(reject);
      use(api)
        .then(resolve, reject)
        .finally(() => calls.delete(reject));
    });
  }

  /** A busy worker reads no messages, so ending it is the only way to stop it. */
  stop(reason: Error = new Stopped()): void {
    this.running?.worker.terminate();
    for (const reject of this.running?.calls ?? []) reject(reason);
    this.running = null;
  }
}
