/** What the server's threads are called, their colours, and what each is doing, in a few words. */
import { inHue, type Sentence } from '../../player/sentence';
import type { LiveFrame, ThreadFrame } from './worker';

export const hueOf = ({ role, id }: ThreadFrame): number => (role === 'connection' ? id : 0);
export const shortName = ({ role, id }: ThreadFrame): string => (role === 'connection' ? `C${id}` : role);
export const called = (thread: ThreadFrame): Sentence =>
  inHue(thread.role === 'connection' ? shortName(thread) : thread.name, hueOf(thread));

export function nameOf(id: number, { threads }: LiveFrame): string {
  const thread = threads.find((each) => each.id === id);
  return thread ? shortName(thread) : 'the lab';
}

/** The engine's name for a latch, as part of a sentence. */
export const latchText = (name: string): string =>
  name.replace(/^tree (.*)/, 'the whole $1 tree').replace(/^file space/, 'the file’s free space');

export function doingText({ beat, wait }: ThreadFrame, frame: LiveFrame): string {
  if (wait) {
    const holders = wait.blockers.map((id) => nameOf(id, frame)).join(', ');
    return `waits for ${latchText(wait.name)}${holders && `, held by ${holders}`}`;
  }
  if (!beat || beat.activity === 'idle') return 'idle';
  const held = beat.holds.map(({ hold, page }) =>
    hold.startsWith('page') ? `${hold.at(-1)} on page ${page.number}` : hold,
  );
  return [beat.verb ?? [], held.join(', ') || []].flat().join(' · ') || 'working';
}
