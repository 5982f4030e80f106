// The outline of a query with any joins, subqueries, unions, common table expressions and functions.
import { type Block, emptyBlock, type Mention, type Output, pathOf, type Relation } from './block';
import { BEFORE_NON_COLUMN, CLAUSES, isIntervalUnit, JOIN_WORDS, MODIFIER, SOFT_WORDS, TAKES_UNIT } from './keywords';
import {
  commaSeparated,
  dottedAt,
  expect,
  type Part,
  type Section,
  sections,
  splitAt,
  tableAt,
  without,
} from './parts';

/** The common table expressions in reach, by name. */
export type Named = ReadonlyMap<string, Relation>;

export function isQuery(parts: Part[]): boolean {
  const [first, second] = parts;
  if (!first?.group) return first?.text === 'SELECT' || first?.text === 'WITH';
  return isQuery(first.group) && (!second || /^(UNION|INTERSECT|EXCEPT|ORDER|LIMIT)$/.test(second.text));
}

/** Adds the query's blocks to the outer one, and returns the one that names its results. */
export function addQuery(outer: Block, parts: Part[], inReach: Named): Block {
  const { named, rest } = readWith(outer, parts, inReach);
  return splitAt(rest, 'UNION', 'INTERSECT', 'EXCEPT').map(({ opener, parts: written }) => {
    const member = without(written, /^(ALL|DISTINCT)$/);
    if (member[0]?.group) return addQuery(outer, member[0].group, named);
    if (member[0]?.text !== 'SELECT') expect('SELECT', member[0] ?? opener);
    const block = emptyBlock();
    outer.inner.push(block);
    const [list, ...clauses] = clausesOf(without(member.slice(1), MODIFIER));
    // After a union, ORDER BY names the results of the whole.
    addClauses(
      block,
      clauses.filter((clause) => !opener || clause.opener?.text !== 'ORDER'),
      named,
    );
    const later = block.mentions.splice(0);
    addOutputs(block, list.parts, named, member[0]);
    block.mentions = block.mentions.concat(later);
    return block;
  })[0];
}

export function readWith(outer: Block, parts: Part[], inReach: Named): { named: Named; rest: Part[] } {
  if (parts[0]?.text !== 'WITH') return { named: inReach, rest: parts };
  const named = new Map(inReach);
  const isRecursive = parts[1]?.text === 'RECURSIVE';
  for (let at = isRecursive ? 2 : 1; ; at++) {
    const alias = parts[at]?.name ?? expect('a name', parts[at] ?? parts[0]);
    const columns = parts[at + 1]?.group?.flatMap(({ name }) => name ?? []);
    at += columns ? 3 : 2;
    if (isRecursive) named.set(alias, { alias, result: null, columns });
    named.set(alias, {
      alias,
      result: addQuery(outer, parts[at]?.group ?? expect('a query', parts[at] ?? parts[0]), named),
      columns,
    });
    if (parts[++at]?.text !== ',') return { named, rest: parts.slice(at) };
  }
}

export function clausesOf(parts: Part[]): Section[] {
  const isHint = (i: number): boolean =>
    parts[i - 1]?.text === 'FOR' || (parts[i].text === 'FOR' && /^(JOIN|ORDER|GROUP)$/.test(parts[i + 1]?.text));
  return sections(
    parts,
    ({ text }, i) => (CLAUSES.has(text) && !isHint(i)) || (text === 'WINDOW' && parts[i + 2]?.text === 'AS'),
  );
}

export function addClauses(block: Block, clauses: Section[], named: Named): void {
  for (const { opener, parts } of clauses) {
    const word = opener?.text ?? '';
    if (parts.length === 0) expect(`something after ${word}`, opener);
    if (word === 'FROM') addRelations(block, parts, named);
    else if (word === 'WHERE') addReads(block, parts, named);
    else if (word === 'RETURNING') addOutputs(block, parts, named, opener);
    else if (word === 'WINDOW')
      addReads(
        block,
        parts.filter(({ group }) => group),
        named,
      );
    else if (['GROUP', 'HAVING', 'ORDER'].includes(word)) addReads(block, parts, named, 'late');
  }
}

function endsOperand({ text, name, group }: Part): boolean {
  return name !== undefined || group !== undefined || /^(['"@\d]|\.\d|NULL$|TRUE$|FALSE$|CURRENT_)/.test(text);
}

function addOutputs(block: Block, list: Part[], named: Named, opener?: Part): void {
  for (const item of commaSeparated(list)) {
    const [last = expect('an expression', opener), before] = item.toReversed();
    const hasAlias =
      before && (before.text === 'AS' || ((last.name !== undefined || /^['"]/.test(last.text)) && endsOperand(before)));
    const value = hasAlias ? item.slice(0, before.text === 'AS' ? -2 : -1) : item;
    const { names, next } = dottedAt(value, 0);
    const path = next === value.length && next > 0 ? pathOf(names) : undefined;
    let output: Output = { name: hasAlias ? (last.name ?? last.text.slice(1, -1)) : (path?.name ?? ''), path };
    if (last.text === '*') output = { all: { database: path?.database, name: path?.table } };
    else addReads(block, value, named);
    block.outputs.push(output);
  }
}

/** Every name in an expression is a column, unless what stands beside it makes it something else. */
export function addReads(block: Block, parts: Part[], named: Named, use: Mention['use'] = 'read'): void {
  let intervals = 0;
  for (let at = 0; at < parts.length; at++) {
    const { text, name, group } = parts[at];
    const before = parts[at - 1]?.text ?? '';
    if (text === 'INTERVAL') intervals++;
    if (group && isQuery(group)) addQuery(block, group, named);
    else if (group)
      addReads(
        block,
        TAKES_UNIT.test(before) ? group.slice(1) : before === 'CONVERT' ? commaSeparated(group)[0] : group,
        named,
        use,
      );
    else if (intervals > 0 && before !== 'INTERVAL' && isIntervalUnit(text)) intervals--;
    else if (name !== undefined) {
      const { names, next } = dottedAt(parts, at);
      const isOther =
        parts[next]?.group ||
        /^'/.test(parts[next]?.text ?? '') ||
        BEFORE_NON_COLUMN.has(before) ||
        names.at(-1) === '*';
      if (!isOther)
        block.mentions.push({
          path: pathOf(names),
          use: names.length === 1 && SOFT_WORDS.has(text) ? 'doubtful' : use,
        });
      at = next - 1;
    }
  }
}

export function addRelations(block: Block, parts: Part[], named: Named): void {
  const isJoin = ({ text }: Part, i: number): boolean => {
    const isFunction = (text === 'LEFT' || text === 'RIGHT') && parts[i + 1]?.group;
    return text === ',' || (JOIN_WORDS.has(text) && !isFunction && parts[i - 1]?.text !== 'FOR');
  };
  for (const { opener, parts: joined } of sections(parts, isJoin)) {
    if (opener?.text === 'NATURAL') block.isNaturalJoin = true;
    if (joined.length === 0 && opener && !/JOIN$|,/.test(opener.text)) continue;
    const [factor, ...conditions] = splitAt(joined, 'ON', 'USING');
    if (factor.parts.length === 0) expect('a table', opener ?? parts[0]);
    addRelation(block, without(factor.parts, /^LATERAL$/), named);
    for (const condition of conditions)
      addReads(block, condition.parts, named, condition.opener?.text === 'ON' ? 'read' : 'joined');
  }
}

function addRelation(block: Block, parts: Part[], named: Named): void {
  const [first] = parts;
  if (first?.text === 'DUAL') return;
  if (first?.group && !isQuery(first.group)) {
    addRelations(block, first.group, named);
    return;
  }
  const { table, next } = first?.group ? { table: null, next: 1 } : tableAt(parts, 0);
  const rest = without(parts.slice(parts[next]?.text === 'PARTITION' ? next + 2 : next), /^AS$/);
  const alias = rest[0]?.name ?? table?.name ?? '';
  const [extra] = rest.slice(rest[0]?.name === undefined ? 0 : 1);
  if (extra && !extra.group && !/^(USE|FORCE|IGNORE)$/.test(extra.text)) expect('a join or the next clause', extra);
  if (table) block.relations.push({ ...((!table.database && named.get(table.name)) || { table }), alias });
  else
    block.relations.push({
      alias,
      result: addQuery(block, first.group ?? [], named),
      columns: extra?.group?.flatMap(({ name }) => name ?? []),
    });
}
