/** Names and phrases about threads and latches, shared by the pictures, Details and the narration. */
import { inHue, type Sentence } from '../../../player/sentence';
import { hueOfThread, nameOfThread } from '../../kit/rooms/threads';
import type { Status, ThreadView, Wait } from '../worker';

export const threadName = ({ id, isMonitor }: ThreadView): string => (isMonitor ? 'the monitor' : nameOfThread(id));
export const listOf = (threads: readonly number[]): string => threads.map(nameOfThread).join(', ');

/** As the subject of a sentence, in its colour. */
export const sayThread = ({ id, isMonitor }: ThreadView): Sentence =>
  inHue(isMonitor ? 'The monitor' : nameOfThread(id), hueOfThread(id));

export const STATUS_TEXT: Record<Status, string> = {
  outside: 'outside',
  trying: 'trying',
  blocked: 'blocked',
  asleep: 'asleep',
  woken: 'woken',
  holding: 'inside',
  leaving: 'leaving',
  finished: 'finished',
};

export function latchName(latch: string): string {
  if (latch === 'lock') return 'the prlock';
  return latch.length === 1 ? latch : `the ${latch}${latch === 'left' || latch === 'right' ? ' leaf' : ''}`;
}

export function holdsText({ holds }: ThreadView): string {
  return holds
    .map(({ latch, mode }) => `${latchName(latch)}${mode === 'mutex' ? '' : mode === 'S' ? ' to read' : ' to write'}`)
    .join(', ');
}

export function waitText({ latch, where, blockers }: Wait): string {
  const name = latchName(latch);
  const who = listOf(blockers);
  if (blockers.length === 0)
    return where === 'mutex' || where === 'guard' ? `waits for ${name}` : `sleeps, though ${name} is free for it`;
  if (where === 'condition') return `waits for ${who} to stop reading ${name}`;
  if (where === 'readers-gate') return `waits behind writer ${who} at ${name}`;
  return `waits for ${where === 'mutex' || where === 'guard' ? `${name}’s ${where}` : name}, held by ${who}`;
}

export function microseconds(time: number): string {
  return time >= 1000 ? `${(time / 1000).toFixed(1)} ms` : `${Math.round(time)} µs`;
}
