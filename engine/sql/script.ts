import { COMMENT, endOfQuoted, QUOTES, VERSIONED_COMMENT } from './grammar/lexical';

export interface Place {
  line: number;
  column: number;
}

export interface ScriptStatement extends Place {
  /** From its first word to its semicolon, if it has one. */
  text: string;
  offset: number;
}

/** Cuts a script at the semicolons outside quotes and comments. An unclosed quote or comment runs to the end. */
export function splitScript(script: string): ScriptStatement[] {
  const pieces = new RegExp(`(\\s+|${COMMENT.source})|${VERSIONED_COMMENT.source}|/\\*[^]*|\\w+|[^]`, 'g');
  const statements: ScriptStatement[] = [];
  let previous = { offset: 0, line: 1, column: 1 };
  let start: number | undefined;
  let end = 0;

  function finish(offset: number): void {
    previous = { offset, ...placeAfter(script.slice(previous.offset, offset), previous) };
    statements.push({ text: script.slice(offset, end), ...previous });
  }

  for (let match = pieces.exec(script); match; match = pieces.exec(script)) {
    const { 0: piece, 1: blank, index } = match;
    if (blank) continue;
    if (QUOTES.includes(piece)) {
      const closed = endOfQuoted(script, index);
      pieces.lastIndex = closed < 0 ? script.length : closed;
    }
    end = pieces.lastIndex;
    if (piece !== ';') start ??= index;
    else if (start !== undefined) {
      finish(start);
      start = undefined;
    }
  }
  if (start !== undefined) finish(start);
  return statements;
}

/** The line and column, counted from 1, at which a text ends when it begins at `start`. */
export function placeAfter(text: string, start: Place = { line: 1, column: 1 }): Place {
  const lastBreak = text.lastIndexOf('\n');
  if (lastBreak < 0) return { line: start.line, column: start.column + text.length };
  return { line: start.line + text.split('\n').length - 1, column: text.length - lastBreak };
}
