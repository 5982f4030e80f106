/**
 * What the server's threads are called, and the lab's sentences: for the run as a whole, for what has just happened in
 * it, and for one entry of its trace.
 */

import { counted, grouped } from '../../components/wording';
import { inHue, type Sentence, say } from '../../player/sentence';
import type { Step } from '../kit/lab-types';
import { dwellMilliseconds, type Narration } from '../kit/projector';
import type { News } from './headline';
import { narrateRecovery } from './recovery-words';
import { HAS_SHARED_MEMORY, type LiveView } from './state';
import type { LiveFrame, LiveSession, LiveVerdict, ThreadFrame } from './worker';

export const hueOf = ({ role, id }: ThreadFrame): number => (role === 'connection' ? id : 0);
export const shortName = ({ role, id }: ThreadFrame): string => (role === 'connection' ? `C${id}` : role);
const called = (thread: ThreadFrame): Sentence =>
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

const BEAT_MILLISECONDS = 500;

function reshapeText(kind: 'split' | 'merge', who: Sentence, page: number, other: number): Sentence {
  return kind === 'split'
    ? say`${who} found ${`page ${page}`} full and split it, with the tree to itself. ${`Page ${other}`} is new.`
    : say`${who} found ${`page ${page}`} less than half full, and merged it into ${`page ${other}`}.`;
}

function newsText(news: News): Sentence {
  const who = called(news.thread);
  if (news.kind !== 'wait') return reshapeText(news.kind, who, news.page, news.other);
  const { name = '', milliseconds = 0 } = news.thread.wait ?? {};
  const [holder] = news.blockers;
  const held = holder ? say`, which ${called(holder)} was holding` : [];
  const others = news.others > 0 ? ` ${counted(news.others, 'other')} waited for it too.` : '';
  return say`${who} had to wait over ${`${Math.floor(milliseconds / 100) / 10} s`} for ${[latchText(name)]}${held}.${[others]}`;
}

export const readingMilliseconds = (news: News): number => dwellMilliseconds({ sentence: newsText(news) });

function beatText(frame: LiveFrame): Sentence {
  const { beat, threads, pictures } = frame;
  const thread = threads.find(({ id }) => id === beat?.thread);
  if (!beat || !thread) return ['This is as far back as the trace reaches.'];
  const [who, isExclusive] = [called(thread), beat.holds.at(-1)?.hold.endsWith('X')];
  const isOwn = beat.page.space === pictures.space;
  const page = `page ${beat.page.number}${isOwn ? '' : ' of another table'}`;
  const latched =
    beat.latch === 'page' ? page : beat.latch === 'tree' ? `the tree whose root is ${page}` : 'the file’s free space';
  switch (beat.kind) {
    case 'statement':
      return say`${who} begins ${[beat.verb === 'SQL' ? 'a statement' : `its next ${beat.verb}`]}.`;
    case 'taken':
      return say`${who} takes an ${isExclusive ? 'X latch' : 'S latch'} on ${[latched]}, ${[isExclusive ? 'to have it alone' : 'which others can share']}.`;
    case 'released':
      return say`${who} lets go of ${[latched]}.`;
    case 'split':
    case 'merge':
      return isOwn
        ? reshapeText(beat.kind, who, beat.page.number, beat.other)
        : say`${who} ${`${beat.kind}s`} ${[page]}.`;
    case 'woke':
      return say`${who} wakes up.`;
    case 'idle':
      return say`${who} has nothing to do.`;
    default:
      return say`${who} ${[doingText(thread, frame)]}.`;
  }
}

export function verdictText({ violations, rows, acknowledgedRows, ledgerSkipped }: LiveVerdict): Sentence {
  if (violations.length > 0) return say`${counted(violations.length, 'check')} failed. ${[violations[0]]}`;
  if (ledgerSkipped)
    return say`Every page and tree is ${'valid'}. The console has changed live.orders, so its rows are not compared with the clients’.`;
  return say`Every check passes. The table has ${counted(rows, 'row')}, and the clients count on ${grouped(acknowledgedRows)}.`;
}

function phaseText({ phase, settings, sample, headline }: LiveView): Sentence {
  if (!HAS_SHARED_MEMORY) return ['This lab runs only on real threads, which this page cannot start.'];
  switch (phase) {
    case 'preparing':
      return ['Setting the server up…'];
    case 'ready':
      return say`${counted(settings.connections, 'connection')} will work on one table, each on a real thread. To use a page, a thread must first take its latch.`;
    case 'running':
      if (!sample?.threads.some(({ beat }) => beat)) return ['The threads are starting…'];
      return headline?.news
        ? newsText(headline.news)
        : say`The server is ${'running'}. Each thread goes from a root down to a leaf, and sleeps if the page that it needs is taken.`;
    case 'pausing':
      return ['Waiting for every thread to reach a safe point…'];
    case 'paused':
      return say`Every thread is ${'frozen'}, with the latches that it had. Go back through its last moments, or play on.`;
    case 'stopping':
    case 'stopped':
      return ['The threads are finishing their statements…'];
    case 'recovering':
    case 'recovered':
      return ['Every thread has been killed…'];
    case 'failed':
      return ['The run is over. Reset to start again.'];
  }
}

export function narrate({ before, after, position, timeline }: Step<LiveSession>, view: LiveView): Narration {
  const { verdict, length } = timeline;
  if (view.phase === 'recovered' && before.kind === 'recovery' && after.kind === 'recovery')
    return narrateRecovery(before, after, verdict ? verdictText(verdict) : []);
  const isStill = view.phase === 'paused' || view.phase === 'stopped';
  const motionMilliseconds = BEAT_MILLISECONDS;
  if (isStill && after.kind === 'live' && position < length) return { sentence: beatText(after), motionMilliseconds };
  return { sentence: isStill && verdict ? say`Stopped. ${verdictText(verdict)}` : phaseText(view), motionMilliseconds };
}
