/** Whether a page's failed checks mean damage. */
import type { PagesFrame } from './worker';

/** A page that is being changed may break its rules for a while, since its latch keeps readers out. */
export const isMidOperation = ({ step }: PagesFrame): boolean =>
  step?.latches.some(({ mode }) => mode === 'X') ?? false;

/** What the page in focus fails, in words. A sound page fails nothing. */
export function failuresOf(frame: PagesFrame): string[] {
  const { fault, checksum } = frame.focus ?? {};
  return [
    ...(checksum?.matches === false ? ['its checksum'] : []),
    ...(fault && !isMidOperation(frame) ? [`check ${fault.check}`] : []),
  ];
}
