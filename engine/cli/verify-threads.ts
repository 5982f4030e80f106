/** Shares a large file's batches among threads. Each takes the next that nobody has, so none waits for a slow one. */
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Tablespace } from '../files/tablespace';
import { batchCount, type VerifiedBatch, verifyBatch } from '../files/verify';
import { type OpenBytes, UnusableInput } from './input';
import { startProgress } from './progress';

export interface VerifyOrder {
  readonly path: string;
  readonly descriptor: number;
  /** One shared word: how many batches have been taken. */
  readonly taken: Int32Array;
}

/** A thread takes about as long to start as this takes to verify. */
const BYTES_PER_HELPER = 64 * 2 ** 20;
/** Each has a heap of its own. */
const HELPERS_MAX = 3;

export function takeBatches(file: Tablespace, taken: Int32Array, progress?: (batch: number) => void): VerifiedBatch[] {
  const verified: VerifiedBatch[] = [];
  for (let batch = Atomics.add(taken, 0, 1); batch < batchCount(file); batch = Atomics.add(taken, 0, 1)) {
    progress?.(batch);
    verified.push(verifyBatch(file, batch));
  }
  return verified;
}

async function help(workerData: VerifyOrder): Promise<VerifiedBatch[]> {
  const worker = new Worker(new URL('verify-worker.js', import.meta.url), { workerData });
  const [answer] = await once(worker, 'message');
  if (typeof answer === 'string') throw new UnusableInput(answer);
  return answer;
}

export async function verifyOnThreads(
  file: Tablespace,
  path: string,
  { descriptor, size }: OpenBytes,
): Promise<VerifiedBatch[]> {
  const taken = new Int32Array(new SharedArrayBuffer(4));
  const length = Math.min(HELPERS_MAX, availableParallelism() - 1, Math.floor(size / BYTES_PER_HELPER));
  const helpers = descriptor === undefined ? [] : Array.from({ length }, () => help({ path, descriptor, taken }));
  const progress = startProgress('Checking pages', batchCount(file));
  const shares = await Promise.all([(async () => takeBatches(file, taken, progress.update))(), ...helpers]);
  progress.end();
  return shares.flat().sort((a, b) => a.batch - b.batch);
}
