import { assert } from './assert';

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
