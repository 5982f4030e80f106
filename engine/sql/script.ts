// From a script to its statements, each with its place in the text.
import { Blocks } from './blocks';
import { pieceAt } from './pieces';
import { dropContinuations, endOfClientTalk, endOfPrompt, maskContinuations } from './transcript';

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
