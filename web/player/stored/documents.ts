/** What users keep is JSON that names its format and version. Whatever is wrong with one is told with its place. */
import * as v from 'valibot';
import { messageOf } from '../../components/errors';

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
