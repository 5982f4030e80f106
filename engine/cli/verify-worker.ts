/** A thread that helps to verify a file. It answers with its batches, or with why the file could not be read. */
import { parentPort, workerData } from 'node:worker_threads';
import { openTablespace } from '../files/tablespace';
import { bytesBehind, UnusableInput } from './input';
import { takeBatches, type VerifyOrder } from './verify-threads';

const { path, descriptor, taken }: VerifyOrder = workerData;
try {
  parentPort?.postMessage(takeBatches(openTablespace(bytesBehind(path, descriptor)), taken));
} catch (error) {
  if (!(error instanceof UnusableInput)) throw error;
  parentPort?.postMessage(error.message);
}
