/** The table's rows lined up with the cache's entries, by name. */
import type { ServerDefinition, ServersFrame } from './worker';

export const FIELDS = ['name', 'host', 'port', 'database', 'user', 'password', 'socket', 'wrapper', 'owner'] as const;
export type Field = (typeof FIELDS)[number];

export interface Pair {
  readonly key: string;
  readonly row: ServerDefinition | undefined;
  readonly entry: ServerDefinition | undefined;
  readonly differs: boolean;
}

export const keyOf = ({ name }: ServerDefinition): string => name.toLowerCase();
export const areSame = (a?: ServerDefinition, b?: ServerDefinition): boolean =>
  FIELDS.every((field) => a?.[field] === b?.[field]);

export function pairUp({ table, cache }: Pick<ServersFrame, 'table' | 'cache'>): Pair[] {
  return [...new Set([...table, ...cache].map(keyOf))].sort().map((key) => {
    const [row, entry] = [table, cache].map((side) => side.find((each) => keyOf(each) === key));
    return { key, row, entry, differs: !areSame(row, entry) };
  });
}

export const MASK = '••••••';

export const valueText = (definition: ServerDefinition, field: Field, showsPasswords: boolean): string =>
  field === 'password' && definition.password && !showsPasswords ? MASK : `${definition[field]}`;
