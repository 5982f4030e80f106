/**
 * What users keep, in a file or in the browser's storage, is JSON that names its format and version. Whatever is wrong
 * with a document is told with its place, and one that cannot be read is never written over.
 */
import * as v from 'valibot';
import { messageOf } from '../../components/wording';

/**
 * Raising one takes an upgrade from the version before, in `bodyOf`, and a fixture of the new one. Version 2 of a scene,
 * and of the formats that hold scenes, only allows more than version 1, so that upgrade changes nothing.
 */
const VERSIONS = { scene: 2, lesson: 2, progress: 1, draft: 2 } as const;

export type Format = keyof typeof VERSIONS;

const HEAD = v.looseObject({ format: v.string(), version: v.pipe(v.number(), v.integer(), v.minValue(1)) });

export function writeDocument(format: Format, body: object, indent?: number): string {
  return JSON.stringify({ format: `latchwork-${format}`, version: VERSIONS[format], ...body }, null, indent);
}

function headOf(text: string): v.InferOutput<typeof HEAD> & { readonly format: Format } {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new Error(`it is not valid JSON (${messageOf(error)})`);
  }
  const head = v.is(HEAD, json) ? json : null;
  const format = (Object.keys(VERSIONS) as Format[]).find((name) => head?.format === `latchwork-${name}`);
  if (!head || !format) throw new Error('it has no "format" and "version" that Latchwork knows');
  return { ...head, format };
}

export const formatOf = (text: string): Format => headOf(text).format;

export function bodyOf(text: string, wanted: Format): unknown {
  const { format, version, ...body } = headOf(text);
  if (format !== wanted) throw new Error(`it is a ${format} file, where a ${wanted} was expected`);
  if (version > VERSIONS[format]) {
    throw new Error(
      `it was made by a newer Latchwork (${format} format ${version}; this one reads up to ${VERSIONS[format]}). Open it in a newer copy`,
    );
  }
  return body;
}

function complaintOf({ type, expected, received, message }: v.BaseIssue<unknown>): string {
  if (type === 'strict_object' && expected === 'never') return 'is not a known field';
  return received === 'undefined' ? 'is missing' : `is wrong. ${message.slice(0, 300)}`;
}

/** `place` says where in its document the value lies. */
export function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  place = '',
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = (issue.path ?? []).map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  throw new Error(`${(place + path.join('')).replace(/^\./, '') || 'its content'} ${complaintOf(issue)}`);
}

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

/** One document in the browser's storage. One that cannot be read is never written over. */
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
