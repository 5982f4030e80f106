/** One thread of `latchwork stress`. */
import { parentPort, workerData } from 'node:worker_threads';
import { type LiveHandle, runRole } from '../scenes/live';

const { handle, id }: { handle: LiveHandle; id: number } = workerData;
parentPort?.once('message', () => runRole(handle, id));
parentPort?.postMessage('ready');
