/** The words for the engine's steps and faults, and one sentence for each moment. */
import { answerLine } from '../../components/wording';
import { type Sentence, say } from '../../player/sentence';
import { pairUp } from './pairs';
import type { ActorView, Job, ServerFault, ServersFrame } from './worker';

export const CONNECTIONS = ['Admin', 'Reader 1', 'Reader 2'] as const;
export const nameOfThread = (thread: number): string => CONNECTIONS[thread - 1];

/** By a step's name without its operation, unless that makes a difference: the label, and what has just been done. */
const STEPS: Readonly<Record<string, readonly [string, string]>> = {
  'lookup-lock': ['lock for reading', 'takes the lock for reading, which other readers can share'],
  lock: ['lock for writing', 'takes the lock for writing, and keeps it to the last step'],
  unlock: ['unlock', 'releases the lock'],
  'check-cache': ['look in the cache', 'looks for the name in the cache, not in the table'],
  'build-entry': ['build the entry', 'builds the new entry in the cache’s memory pool'],
  'open-table': ['open the table', 'opens mysql.servers'],
  'create-open-table': ['look in the table', 'opens mysql.servers and makes sure that the name is free there too'],
  'alter-open-table': ['find the row', 'opens mysql.servers and looks for the row'],
  'write-row': ['write the row', 'writes the row; the cache does not know yet'],
  'add-entry': ['add the entry', 'adds the entry to the cache'],
  compare: ['keep what differs', 'keeps only the options that differ from the cached values'],
  'swap-entry': ['swap the entry', 'puts a new entry in place of the old one, which leaves a hole in the pool'],
  reload: ['reload the cache', 'reloads the whole cache from the table, every server included'],
  flush: ['flush open tables', 'closes the open tables that name this server'],
  'remove-entry': ['remove the entry', 'removes the cache entry, before it has looked at the table'],
  'delete-row': ['delete the row', 'deletes the row'],
  'empty-cache': ['empty the cache', 'empties the cache and its pool'],
  'add-rows': ['add every row', 'makes an entry of every row'],
  'close-table': ['close the table', 'closes mysql.servers'],
  search: ['search the cache', 'searches the cache; a lookup never reads the table'],
  clone: ['clone the entry', 'copies the entry and its strings into its own memory'],
  'release-tables': ['finish with its tables', 'has finished with its table, which stays open unless a flush wants it'],
  'wait-to-read': ['', 'gets the lock for reading at last'],
  'wait-to-write': ['', 'gets the lock for writing at last'],
  'wait-for-users': ['', 'ends its wait for the tables’ users'],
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

export const MASK = '••••••';

/** A statement that could be giving a password is shown without its strings after that word. */
export function maskSql(text: string, showsPasswords: boolean): string {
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

/** What a blocked connection waits for, and who has it. */
export function waitText({ pending }: ActorView, { lock, openTables }: ServersFrame): string {
  const list = (threads: readonly number[]): string => threads.map(nameOfThread).join(' and ');
  if (pending === 'servers-wait-for-users') {
    const used = openTables.filter(({ inUse }) => inUse);
    return `waits for ${list(used.map(({ thread }) => thread))} to finish with ${used[0]?.table}`;
  }
  return `waits for the lock, which ${lock.writer === null ? `${list(lock.readers)} holds for reading` : `${nameOfThread(lock.writer)} holds for writing`}`;
}

function outcomeOf({ job, answers, clone }: ActorView): Sentence {
  const answer = answers.at(-1)?.answer;
  if (answer?.error) return say`${`Error ${answer.error.code}`}: ${[answer.error.message]}`;
  if (answer)
    return [
      `${answerLine(answer)}.`,
      ...(answer.warnings ?? []).map(({ code, message }) => ` Warning ${code}: ${message}.`),
    ];
  if (job?.kind === 'release') return [];
  return clone ? say`Its clone says host ${clone.host}.` : say`It found ${'nothing'}.`;
}

export function narrate(frame: ServersFrame, showsPasswords: boolean): Sentence {
  const { action, actors, before } = frame;
  if (!action) return say`The ${'table'} lasts and the ${'cache'} answers lookups. So far the two agree.`;
  const actor = actors[action.connection];
  const who = CONNECTIONS[action.connection];
  const step = actor.taken.at(-1) ?? '';
  if (action.kind === 'begin' && actor.pending) return say`${who} begins: ${[jobText(action.job, showsPasswords)]}`;
  if (actor.isBlocked) return say`${who} ${[waitText(actor, frame)]}.`;
  if (action.kind === 'begin') {
    const drifts =
      pairUp(frame).some(({ differs }) => differs) && JSON.stringify(frame.table) !== JSON.stringify(before.table);
    if (drifts) return say`${who} edits the table by hand. That takes no lock, and ${'the cache is not told'}.`;
    return say`${who} needs no lock for this. ${outcomeOf(actor)}`;
  }
  const fault = [`${step}-fails`, step.endsWith('-flush') ? 'servers-flush-fails' : ''].find((each) =>
    frame.faults.includes(each),
  );
  if (fault) return say`${who} tries to ${[wordsFor(step)[0]]}, and ${'fails'}. Nothing is rolled back.`;
  return say`${who} ${[wordsFor(step)[1]]}. ${actor.pending ? [] : outcomeOf(actor)}`;
}
