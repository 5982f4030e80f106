// The compiler takes any name for a class of a CSS Module, so this is what catches a misspelt or a dead one.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const web = fileURLToPath(new URL('../..', import.meta.url));
const files = readdirSync(web, { recursive: true }).map((name) => join(web, name));
const read = (path) => readFileSync(path, 'utf8');
const all = (text, pattern) => [...new Set(Array.from(text.matchAll(pattern), (match) => match[1]))].sort();
const classesIn = (path) => all(read(path).replace(/\/\*.*?\*\//gs, ''), /\.([a-z]\w*)(?=[^{};]*\{)/g);
const sources = files.filter((path) => /(?<!\.test)\.tsx?$/.test(path));

const uses = sources.flatMap((path) =>
  Array.from(read(path).matchAll(/^import (\w+) from '(.*\.module\.css)';$/gm), ([, name, relative]) => ({
    sheet: join(dirname(path), relative),
    names: all(read(path).replace(/^import .*$/gm, ''), new RegExp(`(?<![\\w.])${name}\\.(\\w+)`, 'g')),
  })),
);

test.each(files.filter((path) => path.endsWith('.module.css')).map((path) => [path.slice(web.length), path]))(
  '%s has just the classes that are used',
  (_, path) => {
    const used = new Set(uses.flatMap(({ sheet, names }) => (sheet === path ? names : [])));
    expect([...used].sort()).toEqual(classesIn(path));
  },
);

test('no class is global', () => {
  const sheets = files.filter((path) => /(?<!\.module)\.css$/.test(path));
  expect(sheets.filter((path) => classesIn(path).length > 0)).toEqual([]);
  expect(sources.filter((path) => /className="/.test(read(path)))).toEqual([]);
});
