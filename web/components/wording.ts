/** Numbers, answers and errors as the app words them. */
import type { ShownAnswer } from '../workers/answers';

const numbers = new Intl.NumberFormat('en');

export const grouped = (count: number): string => numbers.format(count);

/** "1 row", "2,000 rows". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${numbers.format(count)} ${count === 1 ? noun : plural}`;
}

export const percent = (share: number): string => `${share > 0 ? Math.max(1, Math.round(share * 100)) : 0}%`;
export const kibibytes = (bytes: number): string => `${bytes / 1024} KiB`;
export const hexByte = (byte: number): string => byte.toString(16).padStart(2, '0');

export function byteSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${['B', 'KiB', 'MiB', 'GiB'][power]}`;
}

/** What the server's own client would print under a statement. */
export function answerLine({ columns, rowCount = 0, affectedRows = 0 }: ShownAnswer): string {
  if (!columns) return `Query OK, ${counted(affectedRows, 'row')} affected`;
  return rowCount === 0 ? 'Empty set' : `${counted(rowCount, 'row')} in set`;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
