import { idOfName } from '../threads/names';

/** Names a place that creates or takes a latch, in the form that the server's reports print. */
export function defineSite(file: string, line: number): number {
  return idOfName(`${file} line ${line}`);
}

export const NOT_YET_RESERVED = defineSite('not yet reserved', 0);
