/** One record: a first line that names the waiter, a line that names the latch, then lines about its holders. */
import { pattern, phrase, unwrapped } from './cleaned-text';
import type { Wait, WaitRecord } from './report';

const NUMBER = String.raw`(\d(?:\n?\d){0,19})`;
const ID = String.raw`(0x[\da-fA-F]{1,16}|\d(?:\n?\d){0,19})`;
const SECONDS = String.raw`(-?\d(?:\n?[\d.,]){0,23})`;
const FILE = '([^]{0,400}?)';
const MODE = String.raw`(S\n?X|S|X)`;

const FIRST_LINE = pattern`${'^'}${ID} has waited at ${FILE} line ${NUMBER} for ${SECONDS} seconds the semaphore`;
const RW_REQUEST = pattern`${MODE}-lock ${`(${phrase('(wait_ex)')})?`} on RW-latch at`;
const REQUEST = new RegExp(String.raw`(?:${phrase('Mutex at')}|${RW_REQUEST.source})\s?`);
/** An address may be wrapped only if what follows shows where it ends: `created` begins with a hex digit. */
const ADDRESS = new RegExp(
  String.raw`^(?:0\n?x\n?)?((?:[\da-f]\n?){1,16}?(?= ?(?:[,']|${phrase('created')}))|[\da-f]{4,16}(?!\w))`,
  'i',
);
const QUOTED_NAME = /^\s?'([^']{1,120})'/;
const MUTEX_NAME = pattern`${'^'}, Mutex ${String.raw`([\w\n]{1,80}?)`} created ${FILE}:${NUMBER}`;
const CREATED = pattern`${'^,?'} created ${`(?:${phrase('in')})?`} file ${FILE} line ${String.raw`(\d{1,9})`}`;
const LOCKED_BY = pattern`locked by ${ID}`;
const RESERVED_BY = pattern`Last time reserved by thread ${ID}`;
const WRITER = pattern`a writer (thread id ${ID})`;
const WRITER_MODE = pattern`has reserved it in mode ${'([weS])'}`;
const READERS = pattern`number of readers ${NUMBER}`;
const ONLY_READER = pattern`number of readers 1 (thread id ${ID})`;
const ENDED = pattern`wait has ended`;

/** The most that is kept of the line on which a record's last fact stands, since lines may have been joined. */
const REST_OF_LINE = /^.{0,120}/;

/** Where thread ids are pointers, all of a server's have the same length. */
const POINTER_DIGITS_MIN = 10;

function found(expression: RegExp, text: string): string | null {
  const match = expression.exec(text);
  return match && unwrapped(match[1]);
}

function mutexHolder(thread: string, details: string): string | null {
  const match = LOCKED_BY.exec(details) ?? RESERVED_BY.exec(details);
  if (!match) return null;
  // No word need follow the id, so the waiter's own shows how long it is: was it wrapped, or cut?
  const [firstPart] = match[1].split('\n');
  const id = firstPart.length >= thread.length ? firstPart : unwrapped(match[1]);
  const isCut = match.index + match[0].length === details.length && id.length < thread.length;
  return isCut && thread.length >= POINTER_DIGITS_MIN ? null : id;
}

function rwLatchHolder(thread: string, wants: Wait['wants'], details: string): string | null {
  const writer = found(WRITER, details);
  const mode = found(WRITER_MODE, details);
  const awaitsReaders = writer === thread && (mode === null ? wants === 'wait-ex' : mode === 'w');
  return writer === null || awaitsReaders ? found(ONLY_READER, details) : writer;
}

function wantsOf([, mode, waitEx]: RegExpExecArray): Wait['wants'] {
  if (!mode) return 'mutex';
  if (waitEx) return 'wait-ex';
  return mode === 'S' || mode === 'X' ? mode : 'SX';
}

function origin(details: string): Pick<WaitRecord, 'printedName' | 'createdAt'> {
  const named = MUTEX_NAME.exec(details)?.slice(1).map(unwrapped);
  if (named) return { printedName: named[0], createdAt: `${named[1]} line ${named[2]}` };
  const created = CREATED.exec(details);
  return {
    printedName: found(QUOTED_NAME, details),
    createdAt: created && `${unwrapped(created[1])} line ${created[2]}`,
  };
}

/** As far as the line of the last fact that is read from them. Other text may follow the last record of a report. */
function usedLength(details: string): number {
  const facts = [MUTEX_NAME, CREATED, LOCKED_BY, RESERVED_BY, WRITER, WRITER_MODE, READERS, ENDED];
  const end = Math.max(
    ...facts.map((fact) => fact.exec(details)).map((match) => (match ? match.index + match[0].length : 0)),
  );
  return end + (REST_OF_LINE.exec(details.slice(end))?.[0].length ?? 0);
}

/** Joins the parts of an id that a wrap has parted. */
function withWholeIds(text: string, { thread, latch, heldBy }: Wait): string {
  if (!/\w\n\w/.test(text)) return text;
  const ids = [thread, latch.slice('0x'.length), heldBy ?? thread];
  return text.replace(new RegExp(ids.map((id) => [...id].join('\n?')).join('|'), 'gi'), unwrapped);
}

/** `text` follows `--Thread`. Null if the first line or the latch's address is lost. */
export function readRecord(text: string): WaitRecord | null {
  const first = FIRST_LINE.exec(text);
  if (!first) return null;
  const body = text.slice(first[0].length);
  const request = REQUEST.exec(body);
  if (!request) return null;
  const rest = body.slice(request.index + request[0].length);
  const address = ADDRESS.exec(rest);
  if (!address) return null;

  // A second request belongs to a record that has lost its first line.
  const details = rest.slice(address[0].length, REQUEST.exec(rest)?.index);
  const [thread, file, line, seconds] = first.slice(1).map(unwrapped);
  const wants = wantsOf(request);
  const readers = wants === 'mutex' ? null : found(READERS, details);
  const wait: Wait = {
    thread,
    file,
    line: Number(line),
    seconds: Number.parseFloat(seconds.replace(',', '.')),
    wants,
    latch: `0x${unwrapped(address[1]).toLowerCase()}`,
    heldBy: wants === 'mutex' ? mutexHolder(thread, details) : rwLatchHolder(thread, wants, details),
    readers: readers === null ? null : Number(readers),
  };
  const end = text.length - rest.length + address[0].length + usedLength(details);
  const printed = withWholeIds(`--Thread ${text.slice(0, end)}`, wait);
  return { wait, ...origin(details), text: printed, hasEnded: ENDED.test(details) };
}
