// The outline of SELECT, INSERT, REPLACE, UPDATE and DELETE, in any of their forms.
import { type Block, emptyBlock, type Mention, pathOf } from './block';
import { MODIFIER } from './keywords';
import { commaSeparated, dottedAt, expect, type Part, sections, splitAt, tableAt, without } from './parts';
import { addClauses, addQuery, addReads, addRelations, clausesOf, isQuery, type Named, readWith } from './queries';

/** Null for any other kind of statement. Throws a ParseError. */
export function outlineOf(parts: Part[]): Block | null {
  const block = emptyBlock();
  const { named, rest } = readWith(block, parts, new Map());
  const word = rest[0]?.text;
  const body = without(rest.slice(1), MODIFIER);
  if (isQuery(rest)) addQuery(block, rest, named);
  else if (word === 'INSERT' || word === 'REPLACE') addInsert(block, body, named, word === 'REPLACE');
  else if (word === 'UPDATE') addUpdate(block, body, named);
  else if (word === 'DELETE') addDelete(block, body, named);
  else return null;
  return block;
}

function addWrite(block: Block, parts: Part[], use: Mention['use']): number {
  const { names, next } = dottedAt(parts, 0);
  if (names.length === 0) expect('a column', parts[0]);
  block.mentions.push({ path: pathOf(names), use });
  return next;
}

function addAssignments(block: Block, parts: Part[], named: Named, use: Mention['use'], readUse: Mention['use']): void {
  for (const assignment of commaSeparated(parts)) {
    const next = addWrite(block, assignment, use);
    if (!/^:?=$/.test(assignment[next]?.text) || next + 1 === assignment.length)
      expect("'=' and a value", assignment[next] ?? assignment[0]);
    // VALUES(c) is the value that was to be inserted, and reads nothing.
    const value = assignment.filter((_, i) => i > next && !/^VALUES?$/.test(assignment[i - 1].text));
    addReads(
      block,
      value.filter(({ text }) => text !== 'VALUE' || use === 'INSERT'),
      named,
      readUse,
    );
  }
}

function addInsert(block: Block, parts: Part[], named: Named, replaces: boolean): void {
  const { table, next } = tableAt(parts, 0);
  const alias = table.name;
  block.relations.push({ alias, table });
  const [main, ...returning] = splitAt(parts.slice(parts[next]?.text === 'PARTITION' ? next + 2 : next), 'RETURNING');
  const [head, onDuplicate] = sections(
    main.parts,
    ({ text }, i) => text === 'ON' && main.parts[i + 1]?.text === 'DUPLICATE',
  );
  const listed = head.parts[0]?.group && !isQuery(head.parts[0].group) ? head.parts[0].group : undefined;
  const source = head.parts.slice(listed ? 1 : 0);
  const word = source[0]?.text ?? '';
  for (const column of listed?.length ? commaSeparated(listed) : []) addWrite(block, column, 'INSERT');
  if (isQuery(source)) addQuery(block, source, named);
  else if (word === 'SET') addAssignments(block, source.slice(1), named, 'INSERT', 'INSERT');
  else if (/^VALUES?$/.test(word)) addReads(block, splitAt(source.slice(1), 'AS')[0].parts, named, 'INSERT');
  else expect('VALUES, SET or SELECT', source[0] ?? parts.at(-1));
  block.changes.push({ alias, change: 'INSERT', fillsAll: !listed?.length && word !== 'SET' });
  if (replaces) block.changes.push({ alias, change: 'DELETE' });
  if (onDuplicate) addAssignments(block, onDuplicate.parts.slice(3), named, 'UPDATE', 'doubtful');
  addClauses(block, returning, named);
}

function addUpdate(block: Block, parts: Part[], named: Named): void {
  const [tables, assignments] = splitAt(parts, 'SET');
  if (!assignments) expect('SET', parts.at(-1));
  const [list, ...clauses] = clausesOf(assignments.parts);
  addRelations(block, tables.parts, named);
  addClauses(block, clauses, named);
  addAssignments(block, list.parts, named, 'UPDATE', 'read');
}

/** `FROM t`, `a, b FROM joins` or `FROM a, b USING joins`. */
function addDelete(block: Block, parts: Part[], named: Named): void {
  const [before, from, ...clauses] = clausesOf(parts);
  if (from?.opener?.text !== 'FROM') expect('FROM', parts[0]);
  const using = before.parts.length > 0 ? -1 : from.parts.findIndex(({ text }) => text === 'USING');
  addRelations(block, from.parts.slice(using + 1), named);
  const targets = using < 0 ? before.parts : from.parts.slice(0, using);
  const aliases =
    targets.length > 0
      ? commaSeparated(targets).map((target) => tableAt(target, 0).table.name)
      : block.relations.map(({ alias }) => alias);
  for (const alias of aliases) block.changes.push({ alias, change: 'DELETE' });
  addClauses(block, clauses, named);
}
