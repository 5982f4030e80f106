/** Random point lookups in one shared table, on two real threads and on one. Every answer is checked. */
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { handleOf } from '../threads/memory';
import { fillTable, startDatabase } from './database';
import type { Figure } from './figure';
import type { Order, Seat } from './lookups-worker';

const ROWS = 1_000_000;
const SAMPLES = 5;
const SAMPLE_MILLISECONDS = 1000;
const WARM_UP_MILLISECONDS = 4000;

const LAYERS: readonly { layer: Order['layer']; name: string; note: string }[] = [
  { layer: 'sql', name: 'as SQL', note: 'Each is a SELECT that is parsed, authorized and run.' },
  { layer: 'storage', name: 'in the B-tree', note: 'With no SQL around them, the shared latches weigh most.' },
];

async function rateOf(workers: readonly Worker[], order: Order): Promise<number> {
  for (const worker of workers) worker.postMessage(order);
  const rates = await Promise.all(workers.map((worker) => once(worker, 'message')));
  return rates.reduce((sum, [rate]) => sum + rate, 0);
}

export default async function* lookups(): AsyncGenerator<Figure> {
  const { server, run } = startDatabase();
  run(fillTable(ROWS));
  const workers = [1, 2].map((id) => {
    const workerData: Seat = { memory: handleOf(server.memory), id, rows: ROWS };
    return new Worker(new URL('lookups-worker.js', import.meta.url), { workerData, execArgv: [] });
  });
  try {
    for (const { layer, name, note } of LAYERS) {
      await rateOf(workers, { layer, milliseconds: WARM_UP_MILLISECONDS });
      const order = { layer, milliseconds: SAMPLE_MILLISECONDS };
      const [both, alone]: number[][] = [[], []];
      for (let i = 0; i < SAMPLES; i++) {
        both.push(await rateOf(workers, order));
        alone.push(await rateOf([workers[i % workers.length]], order));
      }
      yield {
        work: `Point lookups ${name} on 2 threads, among ${ROWS.toLocaleString('en')} rows`,
        unit: 'lookups/s',
        samples: both,
        peer: { name: '1 thread', samples: alone },
        target: { speedupMin: 1.5 },
        note: availableParallelism() < 2 ? 'This machine has only one processor.' : note,
      };
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
