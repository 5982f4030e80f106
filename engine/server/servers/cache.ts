// The servers cache, which is all that a lookup reads: a hash by name whose entries lie in one pool. An entry is the
// address of the next in its chain, and the definition as JSON. Removing one only unlinks it; the pool shrinks when it
// is emptied, and at no other time. THR_LOCK_servers guards all of it. MariaDB: `servers_cache`.

import type { Memory, RegionSizes } from '../../threads/memory';
import { byteLength, UTF8MB4 } from '../../types/charsets';
import { DEFAULT_COLLATION } from '../../types/collations';
import { errors } from '../errors';
import { encodeJson, readJson, writeJson } from '../shared/values';
import type { ServerDefinition } from './table';

const SERVER_BUCKETS = 64;
const SERVER_POOL_BYTES = 512 * 1024;

export const SERVER_CACHE_REGIONS: RegionSizes = { serverCache: 1 + SERVER_BUCKETS + SERVER_POOL_BYTES / 4 };

declare module '../../threads/memory' {
  interface Regions {
    serverCache: number;
  }
}

const CACHE = { wordsUsed: 0, buckets: 1, pool: 1 + SERVER_BUCKETS } as const;
const ENTRY = { next: 0, json: 1 } as const;

function isSameServer(a: string, b: string): boolean {
  return byteLength(a, UTF8MB4) === byteLength(b, UTF8MB4) && DEFAULT_COLLATION.compare(a, b) === 0;
}

function bucketOf({ at }: Memory, name: string): number {
  let hash = 0;
  for (const character of name.trimEnd())
    hash = (hash * 31 + DEFAULT_COLLATION.weigh(character.codePointAt(0) ?? 0)) >>> 0;
  return at.serverCache + CACHE.buckets + (hash % SERVER_BUCKETS);
}

/** A copy in the caller's own memory. */
export function cloneEntry(memory: Memory, entry: number): ServerDefinition {
  return readJson(memory.words, entry + ENTRY.json);
}

/** The word that points at the entry of that name, or else the zero that ends its chain. */
function linkTo(memory: Memory, name: string): number {
  const { words } = memory;
  let link = bucketOf(memory, name);
  while (words[link] !== 0 && !isSameServer(cloneEntry(memory, words[link]).name, name))
    link = words[link] + ENTRY.next;
  return link;
}

/** The entry's address, or 0. */
export function findEntry(memory: Memory, name: string): number {
  return memory.words[linkTo(memory, name)];
}

/** Builds an entry in the pool. No search finds it until it is linked. */
export function allocateEntry(memory: Memory, definition: ServerDefinition): number {
  const { words, at } = memory;
  const json = encodeJson(definition);
  const used = words[at.serverCache + CACHE.wordsUsed];
  const size = ENTRY.json + json.words;
  if ((used + size) * 4 > SERVER_POOL_BYTES) throw errors.regionFull('server definitions', SERVER_POOL_BYTES);
  words[at.serverCache + CACHE.wordsUsed] += size;
  const entry = at.serverCache + CACHE.pool + used;
  writeJson(words, entry + ENTRY.json, json);
  return entry;
}

/** Takes the place of an entry of the same name. */
export function linkEntry(memory: Memory, entry: number): void {
  const { words } = memory;
  const link = linkTo(memory, cloneEntry(memory, entry).name);
  words[entry + ENTRY.next] = words[link] && words[words[link] + ENTRY.next];
  words[link] = entry;
}

/** Returns whether there was one. */
export function unlinkEntry(memory: Memory, name: string): boolean {
  const { words } = memory;
  const link = linkTo(memory, name);
  if (words[link] === 0) return false;
  words[link] = words[words[link] + ENTRY.next];
  return true;
}

export function emptyCache({ words, at }: Memory): void {
  words.fill(0, at.serverCache, at.serverCache + CACHE.pool);
}

export function poolBytesUsed({ words, at }: Memory): number {
  return words[at.serverCache + CACHE.wordsUsed] * 4;
}

/** In the order of their names. */
export function listEntries(memory: Memory): ServerDefinition[] {
  const { words, at } = memory;
  const entries: ServerDefinition[] = [];
  for (let bucket = 0; bucket < SERVER_BUCKETS; bucket++) {
    for (let entry = words[at.serverCache + CACHE.buckets + bucket]; entry !== 0; entry = words[entry + ENTRY.next])
      entries.push(cloneEntry(memory, entry));
  }
  return entries.sort((a, b) => DEFAULT_COLLATION.compare(a.name, b.name));
}
