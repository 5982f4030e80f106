/** Every worker is started from the page, because one started by a blocked worker might never run. */
export const startWorker = (): Worker =>
  new Worker(new URL('../worker.ts', import.meta.url), { type: 'module', name: 'Latchwork latches' });
