/** The words for the engine's steps and faults, and one sentence for each moment. */
import { answerLine } from '../../components/wording';
import { inHue, type Sentence, say } from '../../player/sentence';
import type { LoggedStatement } from '../../workers/answers';
import { hueOfThread } from '../kit/rooms/threads';
import { deedOf } from './deeds';
import { MASK, pairUp } from './pairs';
import type { ActorView, Job, ServerFault, ServersFrame } from './worker';

export const CONNECTIONS = ['Admin', 'Reader 1', 'Reader 2'] as const;
export const nameOfThread = (thread: number): string => CONNECTIONS[thread - 1];

/** By a step's name without its operation, unless that makes a difference: the label, and what has just been done. */
const STEPS: Readonly<Record<string, readonly [string, string]>> = {
  'lookup-lock': ['lock for reading', 'takes the lock for reading, which other readers can share'],
  lock: ['lock for writing', 'takes the lock for writing, and keeps it to the last step'],
  unlock: ['unlock', 'releases the lock'],
  'check-cache': ['look in the cache', 'looks for the name in the cache, not in the table'],
  'build-entry': ['build the entry', 'builds the new entry in the cache’s memory'],
  'open-table': ['open the table', 'opens mysql.servers'],
  'create-open-table': ['look in the table', 'opens the table to see whether the name is free there too'],
  'alter-open-table': ['find the row', 'opens mysql.servers and looks for the row'],
  'write-row': ['write the row', 'writes the row; the cache does not know yet'],
  'add-entry': ['add the entry', 'adds the entry to the cache'],
  compare: ['keep what differs', 'keeps only the options that differ from the cached values'],
  'swap-entry': ['swap the entry', 'puts a new entry in the cache in place of the old one'],
  reload: ['reload the cache', 'reloads the whole cache from the table, every server included'],
  flush: ['flush open tables', 'closes the open tables that name this server'],
  'remove-entry': ['remove the entry', 'removes the cache entry, before it has looked at the table'],
  'delete-row': ['delete the row', 'deletes the row'],
  'empty-cache': ['empty the cache', 'empties the cache'],
  'add-rows': ['add every row', 'makes an entry of every row'],
  'close-table': ['close the table', 'closes mysql.servers'],
  search: ['search the cache', 'searches the cache; a lookup never reads the table'],
  clone: ['clone the entry', 'copies the entry into its own memory'],
  'release-tables': ['finish with its tables', 'has finished with its table'],
  'wait-to-read': ['', 'gets the lock for reading at last'],
  'wait-to-write': ['', 'gets the lock for writing at last'],
  'wait-for-users': ['', 'ends its wait for the tables’ users'],
};

/** By a step's label: what is said of it when it shows nothing and is told with the next. */
const FOLDED_WORDS: Readonly<Record<string, string>> = {
  'build the entry': 'builds the new entry',
  'keep what differs': 'works out what differs',
  'open the table': 'opens the table',
  'close the table': 'closes the table',
  'flush open tables': 'finds no open table to close',
};

export function wordsFor(step: string): readonly [string, string] {
  const [, ...parts] = step.split('-');
  return STEPS[parts.join('-')] ?? STEPS[parts.slice(1).join('-')];
}

export const FAULTS: Readonly<Record<ServerFault, string>> = {
  'servers-create-add-entry-fails': 'CREATE cannot add the entry',
  'servers-alter-swap-entry-fails': 'ALTER cannot swap the entry',
  'servers-drop-open-table-fails': 'DROP cannot open the table',
  'servers-drop-delete-row-fails': 'DROP cannot delete the row',
  'servers-reload-open-table-fails': 'A reload cannot open the table',
  'servers-reload-add-rows-fails': 'A reload cannot add the rows',
  'servers-flush-fails': 'A flush fails',
};

/** A statement that could be giving a password is shown without its strings after that word. */
function maskSql(text: string, showsPasswords: boolean): string {
  if (showsPasswords) return text;
  const strings = /'(?:[^'\\]|\\.|'')*'?|"(?:[^"\\]|\\.|"")*"?/gs;
  const isPositional = /\bservers`?\s*(values|\([^)]*password)/i.test(text);
  return text.replace(strings, (literal, at: number) =>
    isPositional || /password`?\s*=?\s*$/i.test(text.slice(0, at)) ? `'${MASK}'` : literal,
  );
}

export function jobText(job: Job, showsPasswords: boolean): string {
  if (job.kind === 'sql') return maskSql(job.text, showsPasswords);
  if (job.kind === 'release') return 'finish the statement';
  return job.kind === 'open' ? `open ${job.database}.${job.name}` : `look up ${job.name}`;
}

/** A statement and its answer, without the passwords in either. */
export function masked(statement: LoggedStatement, showsPasswords: boolean): LoggedStatement {
  if (showsPasswords) return statement;
  const { sql, answer } = statement;
  const rows = answer.rows?.map((row) =>
    row.map((cell, i) => (cell && /^password$/i.test(answer.columns?.[i] ?? '') ? MASK : cell)),
  );
  const safe = maskSql(sql, false);
  // A syntax error quotes the rest of its statement.
  const error =
    answer.error && safe !== sql
      ? { ...answer.error, message: answer.error.message.replace(/near '.*'/s, `near '${MASK}'`) }
      : answer.error;
  return { ...statement, sql: safe, answer: { ...answer, rows, error } };
}

/** Who has what a blocked connection waits for. */
export function waitedFor({ pending }: ActorView, { lock, openTables }: ServersFrame): string {
  const users = openTables.flatMap(({ inUse, thread }) => (inUse ? thread : []));
  const holders = lock.writer === null ? lock.readers : [lock.writer];
  return (pending === 'servers-wait-for-users' ? users : holders).map(nameOfThread).join(' and ');
}

export function waitText(actor: ActorView, frame: ServersFrame): string {
  const { lock, openTables } = frame;
  const who = waitedFor(actor, frame);
  if (actor.pending === 'servers-wait-for-users')
    return `waits for ${who} to finish with ${openTables.find(({ inUse }) => inUse)?.table}`;
  const holds =
    lock.writer !== null ? 'holds for writing' : lock.readers.length > 1 ? 'hold for reading' : 'holds for reading';
  return `waits for the lock, which ${who} ${holds}`;
}

function outcomeOf({ job, answers, clone }: ActorView, showsPasswords: boolean): Sentence {
  const last = answers.at(-1);
  const answer = last && masked(last, showsPasswords).answer;
  if (answer?.error) return say`${`Error ${answer.error.code}`}: ${[answer.error.message]}`;
  if (answer)
    return [
      `${answerLine(answer)}.`,
      ...(answer.warnings ?? []).map(({ code, message }) => ` Warning ${code}: ${message}.`),
    ];
  if (job?.kind === 'release') return ['It stays open, unless a flush is waiting for it.'];
  return clone ? say`Its clone says host ${clone.host}.` : say`It found ${'nothing'}.`;
}

/** Steps that were folded into the last one, each by its label. */
function leadUp(steps: readonly string[]): string {
  const done = steps.flatMap((step) => FOLDED_WORDS[wordsFor(step)[0]] ?? []);
  return done.length === 0 ? '' : `${done.join(', ')}, and then `;
}

export function narrate(before: ServersFrame, frame: ServersFrame, showsPasswords: boolean): Sentence {
  const deed = deedOf(before, frame);
  if (!deed) {
    const agree = pairUp(frame).every(({ differs }) => !differs) ? ' So far the two agree.' : '';
    return say`Each address is kept twice: in a ${'table'} that lasts, and in a ${'cache'} that answers lookups.${[agree]}`;
  }
  const { connection, steps, isHandEdit } = deed;
  const actor = frame.actors[connection];
  const who = inHue(CONNECTIONS[connection], hueOfThread(connection));
  const step = steps.at(-1);
  if (actor.isBlocked) return say`${who} ${[waitText(actor, frame)]}.`;
  if (step === undefined) {
    if (actor.pending && actor.job) return say`${who} begins: ${[jobText(actor.job, showsPasswords)]}`;
    if (isHandEdit) return say`${who} edits the table by hand. That takes no lock, and ${'the cache is not told'}.`;
    return say`${who} needs no lock for this. ${outcomeOf(actor, showsPasswords)}`;
  }
  const first = leadUp(steps.slice(0, -1));
  if (actor.hasFailed)
    return say`${who} ${[first]}tries to ${[wordsFor(step)[0]]}, and ${'fails'}. Nothing is rolled back.`;
  const finding = deed.finds === null ? [] : say`${deed.subject ?? ''} is ${[deed.finds ? 'there' : 'not there']}.`;
  return say`${who} ${[first]}${[wordsFor(step)[1]]}. ${actor.pending ? finding : outcomeOf(actor, showsPasswords)}`;
}
