// Bytes to text. A byte-order mark decides the encoding; without one, UTF-16 shows in the zero bytes of its ASCII
// characters. The rest is UTF-8, apart from lines that cannot be, which are Windows-1252.
import { withoutTerminalCodes } from '../../sql/transcript';

/** The message names the cause, and reads on from a file's name and a colon. */
export class UnreadableText extends Error {}

export const TEXT_BYTES_MAX = 64 * 2 ** 20;
export const TEXT_LIMIT = `${TEXT_BYTES_MAX / 2 ** 20} MiB`;
const SAMPLE_BYTES = 1024;
const CONTROL_SHARE_MAX = 0.02;
const LINE_FEED = 0x0a;

const SIGNATURES: [start: string, cause: string][] = [
  ['\x1f\x8b', 'it is gzip data, not text; unpack it first'],
  ['PK\x03\x04', 'it is a zip archive or an Office document, not text'],
  ['BZh91AY', 'it is bzip2 data, not text; unpack it first'],
  ['\xfd7zXZ', 'it is xz data, not text; unpack it first'],
  ['\x28\xb5\x2f\xfd', 'it is zstd data, not text; unpack it first'],
  ['%PDF-', 'it is a PDF document, not text'],
  ['{\\rtf', 'it is rich text (RTF); save it as plain text'],
  ['\xff\xfe\0\0', 'it is UTF-32 text; save it as UTF-8'],
  ['\0\0\xfe\xff', 'it is UTF-32 text; save it as UTF-8'],
];

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

function encodingOf(sample: Uint8Array): Encoding {
  if (sample[0] === 0xff && sample[1] === 0xfe) return 'utf-16le';
  if (sample[0] === 0xfe && sample[1] === 0xff) return 'utf-16be';
  const [even, odd] = [0, 1].map((side) => sample.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.max(even, odd) <= Math.max(sample.length / 8, 4 * Math.min(even, odd))) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** From a file's first bytes. Throws if they are not text. */
export function detectEncoding(head: Uint8Array): Encoding {
  const sample = head.subarray(0, SAMPLE_BYTES);
  const start = String.fromCharCode(...sample.subarray(0, 8));
  const known = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (known) throw new UnreadableText(known[1]);
  const encoding = encodingOf(sample);
  // The rows of a dump may hold any bytes.
  const [beforeRows] = withoutTerminalCodes(new TextDecoder(encoding).decode(sample)).split(/\b(?:INSERT|REPLACE)\s/i);
  const controls = beforeRows.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  if (controls > 1 + beforeRows.length * CONTROL_SHARE_MAX) throw new UnreadableText('it is binary data, not text');
  return encoding;
}

function windows1252(bytes: Uint8Array): string {
  // Unless it is streaming, Node 20 takes this encoding for Latin-1, which lacks the euro sign and curly quotes.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

const UTF_8 = new TextDecoder();
const BINARY_STRING = /_binary ?'|\\0|[^\P{Cc}\s\x80-\x9f]/u;

function decodeLine(bytes: Uint8Array): string {
  const text = UTF_8.decode(bytes);
  // Each sound character beyond ASCII speaks for UTF-8, and each broken one against it.
  let votes = 0;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 0x7f) votes += text[at] === '\ufffd' ? -1 : 1;
  return votes > 0 || BINARY_STRING.test(withoutTerminalCodes(text)) ? text : windows1252(bytes);
}

function decodeEightBit(bytes: Uint8Array): string {
  const whole = UTF_8.decode(bytes);
  if (!whole.includes('\ufffd')) return whole;
  const parts: string[] = [];
  let done = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] <= 0x7f) continue;
    const start = bytes.lastIndexOf(LINE_FEED, at) + 1;
    const end = bytes.indexOf(LINE_FEED, at) + 1 || bytes.length;
    parts.push(UTF_8.decode(bytes.subarray(done, start)), decodeLine(bytes.subarray(start, end)));
    [done, at] = [end, end - 1];
  }
  return parts.join('') + UTF_8.decode(bytes.subarray(done));
}

/**
 * With LF for every line end. Without a terminal's colours, and the marks that joined files have at the start of each
 * part, or DOS at the end.
 */
export function tidyText(text: string): string {
  const tidy = withoutTerminalCodes(text)
    .replace(/\r\r?\n|\r/g, '\n')
    .replace(/(?<![^\n])\ufeff+/g, '');
  return tidy.endsWith('\x1a') ? tidy.slice(0, -1) : tidy;
}

export function decodeAs(encoding: Encoding, bytes: Uint8Array): string {
  const hasByteOrderMark = encoding === 'utf-8' && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return tidyText(
    encoding === 'utf-8'
      ? decodeEightBit(bytes.subarray(hasByteOrderMark ? 3 : 0))
      : new TextDecoder(encoding).decode(bytes),
  );
}

/** Throws UnreadableText for what is not text, or is too long. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  if (bytes.length > TEXT_BYTES_MAX) throw new UnreadableText(`it is over the limit of ${TEXT_LIMIT} of text`);
  return decodeAs(encoding, bytes);
}
