/** One document in the browser's storage. One that cannot be read is never written over. */
import { messageOf } from '../../components/errors';

export interface Shelf<Value> {
  /** Null if nothing is stored, or if `problem` says why it cannot be had. */
  load(): Value | null;
  save(value: Value): void;
  problem(): string | null;
  /** Something is stored, and the last `load` could not read it. */
  isUnreadable(): boolean;
}

interface ShelfDesign<Value> {
  readonly name: string;
  readonly storage: () => Storage;
  read(text: string): Value;
  write(value: Value): string;
}

export function createShelf<Value>({ name, storage, read, write }: ShelfDesign<Value>): Shelf<Value> {
  let problem: string | null = null;
  let isUnreadable = false;
  return {
    problem: () => problem,
    isUnreadable: () => isUnreadable,
    load() {
      try {
        const text = storage().getItem(name);
        isUnreadable = true;
        const value = text === null ? null : read(text);
        [isUnreadable, problem] = [false, null];
        return value;
      } catch (error) {
        problem = isUnreadable ? messageOf(error) : 'the browser allows no storage here';
        return null;
      }
    },
    save(value) {
      try {
        if (!isUnreadable) storage().setItem(name, write(value));
      } catch {
        problem = 'the browser’s storage is full or not allowed here';
      }
    },
  };
}
