/** A thread has one name and one colour wherever it is drawn or spoken of, and lights up everywhere at once. */
import { inHue, type Sentence } from '../../../player/sentence';
import { createHover } from '../hover';

export const threadHover = createHover<number>();

export const nameOfThread = (thread: number): string => `T${thread}`;
export const hueOfThread = (thread: number): number => thread + 1;

/** "T0", "T0 and T1" or "T0, T1 and T2", each in its colour. */
export function sayThreads(...threads: readonly number[]): Sentence {
  return threads.flatMap((thread, i) => [
    ...(i === 0 ? [] : [i === threads.length - 1 ? ' and ' : ', ']),
    ...inHue(nameOfThread(thread), hueOfThread(thread)),
  ]);
}
