const numbers = new Intl.NumberFormat('en');

/** "1 row", "2,000 rows". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${numbers.format(count)} ${count === 1 ? noun : plural}`;
}

export const percent = (share: number): string => `${share > 0 ? Math.max(1, Math.round(share * 100)) : 0}%`;
export const kibibytes = (bytes: number): string => `${bytes / 1024} KiB`;
export const hexByte = (byte: number): string => byte.toString(16).padStart(2, '0');
