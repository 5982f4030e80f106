// What the command-line client adds to a session that is copied from a terminal: prompts, greetings, answers
// and colours.

/** The client's prompt. Its one group is the current database, or `(none)`. */
export const PROMPT_SOURCE = /(?:(?:MariaDB|MySQL) \[(.{0,200}?)\]|mysql|mariadb)>/.source;
const PROMPT = new RegExp(PROMPT_SOURCE, 'iy');
const CONTINUATION = /^[ \t]*(?:[-'"`]|\/\*)> ?/gm;
/** Stands for a continuation prompt, so that offsets stay as they are. It counts as a space. */
const FILLER = '\ufeff';

const WARNING = /(?:mysql|mariadb)[-\w]*: .*|Enter password:.*/y;
const GREETING = /Welcome to the (?:MariaDB|MySQL) monitor/y;
const MESSAGE =
  /(?:Query OK|Empty set|\d+ rows? in set|Records: |Rows matched: |ERROR(?: \d|:)|(?:Warning|Note) \(Code|No query specified|Database changed|Reading table information|You can turn off this|(?:exit|quit|Bye|\\q);?$).*/imy;
const RESULT = /\+-[-+]*\+|\*+ \d+\. row/y;
const AFTER_RESULT = new RegExp(`^(?:[ \\t]*${PROMPT_SOURCE}|\\d+ rows? in set)`, 'gim');

function endOf(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

export const endOfPrompt = (text: string, start: number): number | undefined => endOf(PROMPT, text, start);

/** Where the client's own words end, if they start here. Answers count only once there has been a prompt. */
export function endOfClientTalk(text: string, start: number, isTranscript: boolean): number | undefined {
  if (endOf(GREETING, text, start) ?? (isTranscript && endOf(RESULT, text, start))) {
    AFTER_RESULT.lastIndex = start + 1;
    return AFTER_RESULT.exec(text)?.index ?? text.length;
  }
  return endOf(WARNING, text, start) ?? (isTranscript ? endOf(MESSAGE, text, start) : undefined);
}

export const maskContinuations = (text: string): string =>
  text.replace(CONTINUATION, (prompt) => FILLER.repeat(prompt.length));

export const dropContinuations = (masked: string): string => masked.replace(/^\ufeff+/gm, '');

/** Colours, the erasing that `grep` adds to them, and the reset of the character set that `tput` adds. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: each begins with the escape character
const TERMINAL_CODE = /\u001b(?:\[[\d;:?]{0,64}[A-Za-z]|\(B)/g;

export const withoutTerminalCodes = (text: string): string => text.replace(TERMINAL_CODE, '');
