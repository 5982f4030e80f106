// What each source file imports. Tests may import anything, so they are left out.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { parseSync } from 'oxc-parser';

/** From a file's path to the files and packages that it imports, even if only for a type. */
export type ImportGraph = ReadonlyMap<string, readonly string[]>;

const SOURCE = /(?<!\.test|\.d)\.tsx?$/;
const ENDINGS = ['', '.ts', '.tsx', '/index.ts'];

function requestsIn(file: string): string[] {
  const text = readFileSync(file, 'utf8');
  const { staticImports, staticExports, dynamicImports } = parseSync(file, text).module;
  const declared = [...staticImports, ...staticExports.flatMap(({ entries }) => entries)];
  return [
    ...declared.flatMap(({ moduleRequest }) => moduleRequest?.value ?? []),
    ...dynamicImports.map(({ moduleRequest: { start, end } }) => text.slice(start + 1, end - 1)),
  ];
}

/** Paths are relative to the working directory. */
export function readImportGraph(roots: readonly string[]): ImportGraph {
  const files = new Set(
    roots
      .flatMap((root) => readdirSync(root, { recursive: true, encoding: 'utf8' }).map((name) => `${root}/${name}`))
      .map((file) => file.replaceAll('\\', '/'))
      .filter((file) => SOURCE.test(file) && !file.includes('/testing/')),
  );
  function resolve(file: string, request: string): string {
    if (!request.startsWith('.')) return request;
    const path = posix.join(posix.dirname(file), request);
    return ENDINGS.map((ending) => path + ending).find((candidate) => files.has(candidate)) ?? path;
  }
  return new Map([...files].map((file) => [file, [...new Set(requestsIn(file).map((each) => resolve(file, each)))]]));
}
