import { type Remote, wrap } from 'comlink';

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
