// From a script to its statements, each with its place in the text, and the commands in it that are not SQL. This is the
// client's work, and is done without parsing.

import { pieceAt } from './pieces';
import { dropContinuations, endOfClientTalk, endOfPrompt, maskContinuations } from './transcript';

const DEFINITION =
  /^(CREATE|ALTER) (OR REPLACE )?(DEFINER .* )?(AGGREGATE )?(EVENT|PROCEDURE|FUNCTION|TRIGGER|PACKAGE) $/;
const ANONYMOUS_BLOCK = 'BEGIN NOT ATOMIC ';
const HEAD_WORDS_MAX = 20;
const BEFORE_STATEMENT = [';', ':', 'DO', 'BEGIN', 'THEN', 'ELSE', 'LOOP', 'REPEAT', 'ROW'];
const BEFORE_COLUMN = ['.', ',', '(', '=', '<', '>', '@', 'SET', 'SELECT', 'WHERE', 'AND', 'OR', 'BY', 'AS'];
const BLOCK_STATEMENTS = ['IF', 'CASE', 'LOOP', 'WHILE', 'REPEAT', 'FOR'];

/**
 * The body of an event or a routine may hold semicolons of its own. This follows its blocks word by word, to tell which
 * semicolon ends the whole statement.
 */
export class Blocks {
  /** Whether the statement defines a stored program, or is a block. No other has blocks. */
  isDefinition = false;
  private readonly head: string[] = [];
  private readonly open: string[] = [];
  private previous = '';
  private startsStatement = false;

  get isOpen(): boolean {
    return this.open.length > 0;
  }

  /** Takes each word, quoted text and mark of one statement in turn. */
  hear(piece: string): void {
    if (this.isDefinition) this.follow(piece.toUpperCase());
    else if (this.head.length < HEAD_WORDS_MAX) {
      this.head.push(`${piece.toUpperCase()} `);
      const head = this.head.join('');
      if (head === ANONYMOUS_BLOCK) this.follow('BEGIN');
      this.isDefinition = this.isOpen || DEFINITION.test(head);
    }
  }

  private follow(word: string): void {
    const { open, previous, startsStatement } = this;
    const inner = open.at(-1);
    if (word === 'END') {
      if (previous !== '.' && (startsStatement || inner === 'expression' || inner === 'REPEAT')) open.pop();
    } else if (word === 'BEGIN') {
      if (!BEFORE_COLUMN.includes(previous)) open.push(word);
    } else if (startsStatement && BLOCK_STATEMENTS.includes(word)) {
      open.push(word);
    } else if (word === 'CASE' && previous !== 'END') {
      open.push('expression');
    }
    // DO is also a statement, and REPEAT a function; neither is followed by a statement then.
    const isImpostor = word === 'DO' ? startsStatement : word === 'REPEAT' && !startsStatement;
    this.startsStatement = BEFORE_STATEMENT.includes(word) && !isImpostor && open.at(-1) !== 'expression';
    this.previous = word;
  }
}

export interface Place {
  line: number;
  column: number;
}

export interface ScriptStatement extends Place {
  /** From its first word to its semicolon, if it has one. Any other delimiter is left out. */
  text: string;
  offset: number;
}

const DELIMITER_COMMAND = /delimiter[ \t]+(['"`]?)(\S+?)\1(?!\S)[^\n]*/iy;
/** The client lets USE end with its line. */
const BARE_USE = /(use[ \t]+(?:`[^`\n]+`|[\w$\u00a1-\uffff]+))[ \t\r]*\n\s*(?=\w|\/\*M?!)/iy;

/**
 * Cuts a script at its delimiters outside quotes and comments. An unclosed quote or comment runs to the end. A
 * semicolon inside the blocks of a body is no delimiter, so a script needs no DELIMITER line, though it may have one.
 * In a session copied from the client, the prompts and the answers are left out.
 */
export function splitScript(written: string): ScriptStatement[] {
  let script = written;
  let isTranscript = false;
  const statements: ScriptStatement[] = [];
  let previous = { offset: 0, line: 1, column: 1 };
  let delimiter = ';';
  for (let at = 0; at < script.length; ) {
    const { kind, end } = pieceAt(script, at, false);
    if (kind === 'blank' || kind === 'skipped') {
      at = end;
      continue;
    }
    DELIMITER_COMMAND.lastIndex = at;
    const command = DELIMITER_COMMAND.exec(script);
    const afterPrompt = endOfPrompt(script, at);
    if (afterPrompt && !isTranscript) [script, isTranscript] = [maskContinuations(script), true];
    const afterClient = afterPrompt ?? endOfClientTalk(script, at, isTranscript);
    if (command) [delimiter, at] = [command[2], DELIMITER_COMMAND.lastIndex];
    else if (afterClient) at = afterClient;
    else {
      const { text, next } = statementAt(script, at, delimiter, isTranscript);
      previous = { offset: at, ...placeAfter(script.slice(previous.offset, at), previous) };
      if (text !== '' && text !== ';')
        statements.push({ text: isTranscript ? dropContinuations(text) : text, ...previous });
      at = next;
    }
  }
  return statements;
}

/** The statement that starts at an offset, and the offset after its delimiter. */
function statementAt(
  script: string,
  start: number,
  delimiter: string,
  isTranscript: boolean,
): { text: string; next: number } {
  BARE_USE.lastIndex = start;
  const use = BARE_USE.exec(script);
  if (use) return { text: use[1], next: BARE_USE.lastIndex };
  const blocks = new Blocks();
  const isCustom = delimiter !== ';';
  let isVersioned = false;
  let last = start;
  for (let at = start; at < script.length; ) {
    const { kind, end } = pieceAt(script, at, isVersioned);
    const isCode = kind === 'code';
    if (isCode && isCustom && script.startsWith(delimiter, at))
      return { text: script.slice(start, last), next: at + delimiter.length };
    if (script[at] === '\\' && /g/i.test(script.charAt(end))) return { text: script.slice(start, last), next: end + 1 };
    if (isTranscript && at > start && script[at - 1] === '\n' && endOfPrompt(script, at))
      return { text: script.slice(start, last), next: at };
    if (script[at] === ';' && !(isCustom ? blocks.isDefinition : blocks.isOpen))
      return { text: script.slice(start, end), next: end };
    if (isCode) blocks.hear(script.slice(at, end));
    if (kind === 'opening' || kind === 'closing') isVersioned = kind === 'opening';
    if (kind !== 'blank' && kind !== 'skipped') last = end;
    at = end;
  }
  return { text: script.slice(start, last), next: script.length };
}

/** The line and column, counted from 1, at which a text ends when it begins at `start`. */
export function placeAfter(text: string, start: Place = { line: 1, column: 1 }): Place {
  const lastBreak = text.lastIndexOf('\n');
  if (lastBreak < 0) return { line: start.line, column: start.column + text.length };
  let { line } = start;
  for (let at = 0; at <= lastBreak; at++) if (text[at] === '\n') line++;
  return { line, column: text.length - lastBreak };
}

/** The commands with which a script opens, switches and closes connections. They are not SQL. */
export type ConnectionCommand =
  | { kind: 'connect'; name: string; host: string; user: string; password: string; database: string }
  | { kind: 'connection' | 'disconnect'; name: string };

export function parseConnectionCommand(text: string): ConnectionCommand | null {
  const [, list] = /^\s*connect\s*\(([^)]*)\)\s*;?\s*$/i.exec(text) ?? [];
  if (list !== undefined) {
    const [name, host = 'localhost', user = 'root', password = '', database = ''] = list
      .split(',')
      .map((part) => part.trim());
    return name ? { kind: 'connect', name, host, user, password, database } : null;
  }
  const [, verb, name] = /^\s*(connection|disconnect)\s+(\w+)\s*;?\s*$/i.exec(text) ?? [];
  return verb ? { kind: verb.toLowerCase() === 'connection' ? 'connection' : 'disconnect', name } : null;
}
