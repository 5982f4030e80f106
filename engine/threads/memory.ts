/**
 * The one buffer that all threads share.
 *
 * It is cut into regions, each named by the index of its first 32-bit word, so that `Atomics` can reach any field. The
 * module that owns a region declares its size and names its fields, and each layer lists the regions of its modules.
 * Page frames come last, in bytes. A durable memory has a second buffer, which alone survives a crash.
 */

import { assert } from './assert';

export const THREADS_MAX = 32;

/**
 * Where each region starts. A module adds its own to this interface, which needs the export but no import.
 * @public
 */
export interface Regions {
  /** Word 0 is never used, so that address 0 can mean "none". */
  nothing: number;
}

/** In words. */
export type RegionSizes = Partial<Regions>;

/** What survives a crash. `storage/log/disk.ts` lays it out. */
export interface Durable {
  readonly buffer: ArrayBufferLike;
  readonly poolBytes: number;
  readonly logBytes: number;
}

/** What another worker needs in order to reach the same memory. */
export interface MemoryHandle {
  readonly buffer: ArrayBufferLike;
  readonly durable?: Durable;
  readonly at: Readonly<Regions>;
  readonly poolBytes: number;
}

export interface Memory extends MemoryHandle {
  readonly words: Int32Array;
  readonly framesByteOffset: number;
}

/** Whole cache lines keep busy words of different regions apart. */
const CACHE_LINE_WORDS = 16;

/** Pages without cross-origin isolation have no SharedArrayBuffer; everything but real threads works on a plain one. */
export function allocateShared(bytes: number): ArrayBufferLike {
  return typeof SharedArrayBuffer === 'undefined' ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes);
}

/** Lays the regions out in the order given. Only code whose regions are among them may run on the memory. */
export function createMemory(sizes: RegionSizes, poolBytes = 0, durable?: Durable): Memory {
  const at = { nothing: CACHE_LINE_WORDS, ...sizes } as Regions;
  let end = 0;
  for (const region of Object.keys(at) as (keyof Regions)[]) {
    const words = at[region];
    at[region] = end;
    end += Math.ceil(words / CACHE_LINE_WORDS) * CACHE_LINE_WORDS;
  }
  return attachMemory({ buffer: allocateShared(4 * end + poolBytes), durable, at, poolBytes });
}

export function handleOf({ buffer, durable, at, poolBytes }: MemoryHandle): MemoryHandle {
  return { buffer, durable, at, poolBytes };
}

export function attachMemory({ buffer, durable, at, poolBytes }: MemoryHandle): Memory {
  const framesByteOffset = buffer.byteLength - poolBytes;
  return { buffer, durable, at, poolBytes, words: new Int32Array(buffer, 0, framesByteOffset / 4), framesByteOffset };
}

const names = new Map<number, string>();

/**
 * A number that stands for a name in shared memory. It is a hash of the text, so workers agree on it whatever order
 * they load their modules in.
 */
export function idOfName(name: string): number {
  let id = 0;
  for (let i = 0; i < name.length; i++) id = (Math.imul(id, 31) + name.charCodeAt(i)) & 0x3fffffff;
  assert((names.get(id) ?? name) === name, `the names ${name} and ${names.get(id)} share an id`);
  names.set(id, name);
  return id;
}

export function nameOfId(id: number): string | undefined {
  return names.get(id);
}
