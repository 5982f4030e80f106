/** A report's text, cleaned of what logs, clients and mail do to it, and the patterns that search such text. */
import { withoutTerminalCodes } from '../../sql/transcript';

/** A Windows path may hold `\n`. It is known by a backslash that starts no escape. */
const WINDOWS_PATH = String.raw`(?:at|file)\s(?=\S{0,400}\\(?![n\\/]|r\\+n|u00))\S{1,400}\.\w{1,3}\sline`;
const ESCAPE = new RegExp(
  String.raw`(?<!\S)(${WINDOWS_PATH})|(?:\\{1,4}r)?\\{1,4}n|\\{1,4}t(?![a-z])|\\u(00[0-9a-f]{2})|\\/`,
  'g',
);

const SYSLOG_TIME = String.raw`(?:[A-Z][a-z]{2}\s\d\d?\s\d\d:\d\d:\d\d(?:\.\d{1,9})?|\d{4}-\d\d-\d\dT[\d:.+Z-]{8,24})`;
const SYSLOG = String.raw`${SYSLOG_TIME}\s\S{1,255}\s[\w./-]{1,80}(?:\[\d{1,10}\])?:`;
const CONTAINER = String.raw`[\w.-]{1,128} \|`;
/** Once lines are joined, a prefix may stand at the start of any word. */
const PREFIX = new RegExp(String.raw`(?<!\S)(?:(?:${SYSLOG}|${CONTAINER})(?!\S)|>{1,64}) ?`, 'g');

function unescaped(text: string): string {
  return text.replace(ESCAPE, (sequence: string, path?: string, code?: string) => {
    if (path) return path.replace(/\\([\\/])/g, '$1');
    if (code) return String.fromCharCode(Number.parseInt(code, 16));
    if (sequence.endsWith('/')) return '/';
    return sequence.endsWith('n') ? '\n' : ' ';
  });
}

const squeezed = (text: string): string => text.replace(/\s{2,}|[^\S \n]/g, (run) => (/[\r\n]/.test(run) ? '\n' : ' '));

/**
 * Undoes what logs, clients and mail do to a report. In the result each run of white space is one character: a line
 * break if it held one, else a space. Every pattern is bounded or starts with a literal, so time is linear.
 */
export function clean(text: string): string {
  const plain = withoutTerminalCodes(unescaped(text)).replaceAll('#012', '\n').replaceAll('`', ' ');
  return squeezed(squeezed(plain).replace(PREFIX, '')).trim();
}

export function phrase(words: string): string {
  return [...words.replaceAll(' ', '')].map((letter) => letter.replace(/[().]/, '\\$&')).join(String.raw`\s?`);
}

/** Fixed text is a `phrase`; what is interpolated is a pattern. */
export function pattern(texts: TemplateStringsArray, ...parts: string[]): RegExp {
  const pieces = texts.flatMap((text, i) => [phrase(text), parts[i]]);
  return new RegExp(pieces.filter(Boolean).join(String.raw`\s?`));
}

export const unwrapped = (text: string): string => text.replaceAll('\n', '').trim();
