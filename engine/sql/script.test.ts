import { expect, it } from 'vitest';
import { splitScript } from './script';

const textsOf = (script: string) => splitScript(script).map(({ text }) => text);

it('gives the place of statements that span or share lines', () => {
  expect(splitScript('-- start\nUSE d; SELECT\n  1;\n\n  SELECT 2')).toEqual([
    { text: 'USE d;', offset: 9, line: 2, column: 1 },
    { text: 'SELECT\n  1;', offset: 16, line: 2, column: 8 },
    { text: 'SELECT 2', offset: 31, line: 5, column: 3 },
  ]);
});

it('does not cut inside quotes or comments', () => {
  const first = "SELECT ';', 'a\\';', \"b\"\";\", `c\\`, `;` /* ; */ # ;\n;";
  expect(textsOf(`${first} SELECT 5--3;`)).toEqual([first, 'SELECT 5--3;']);
});

it('leaves out empty statements and trailing comments', () => {
  expect(textsOf(';; /* a */ ; SELECT 1 -- done\n')).toEqual(['SELECT 1']);
});

it('lets an unclosed quote run to the end', () => {
  expect(textsOf("SELECT 1; SELECT 'a; SELECT 2;")).toEqual(['SELECT 1;', "SELECT 'a; SELECT 2;"]);
});
