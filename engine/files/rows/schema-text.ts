/** The tables that a text defines, as they stand after its ALTER TABLE and CREATE INDEX statements. */

import { isSameName } from '../../server/catalog/definition';
import type { Column, Key, KeyPart, StatedEncoding, Table } from './table';
import { definingStatements, positionOf, skipping, splitAtCommas, type Token } from './tokens';

const KEY_KINDS: Record<string, Key['kind']> = {
  PRIMARY: 'primary',
  UNIQUE: 'unique',
  KEY: 'plain',
  INDEX: 'plain',
  FOREIGN: 'foreign',
};
const OTHER_CLAUSES = ['CHECK', 'FULLTEXT', 'SPATIAL', 'PARTITION'];
const CONDITION = ['IF', 'NOT', 'EXISTS'];
const TYPE_WORDS = ['CHAR', 'CHARACTER', 'VARCHAR', 'VARBINARY', 'VARYING', 'PRECISION'];

function encodingOf(tokens: readonly Token[]): StatedEncoding {
  const valueAfter = (...words: string[]): string | undefined => {
    const at = positionOf(tokens, ...words);
    return at < 0 ? undefined : skipping(tokens.slice(at + words.length), '=')[0]?.text.toLowerCase();
  };
  return { charset: valueAfter('CHARSET') ?? valueAfter('CHARACTER', 'SET'), collation: valueAfter('COLLATE') };
}

/** `tokens` start at the type. */
export function columnOf(name: string, tokens: readonly Token[]): Column {
  let words = 1;
  while (TYPE_WORDS.includes(tokens[words]?.word) && tokens[words + 1]?.word !== 'SET') words++;
  const type = tokens
    .slice(0, words)
    .map(({ text }) => text.toLowerCase())
    .join(' ');
  const rest = tokens.slice(words);
  const has = (...run: string[]): boolean => positionOf(rest, ...run) >= 0;
  const { charset, collation } = encodingOf(rest);
  const isSerial = type === 'serial' || has('SERIAL');
  return {
    name,
    type,
    parameters: splitAtCommas(rest[0]?.group ?? []).map((item) => item[item.length - 1].text),
    unsigned: type === 'serial' || has('UNSIGNED') || has('ZEROFILL'),
    zerofill: has('ZEROFILL'),
    nullable: !(isSerial || has('NOT', 'NULL') || has('AUTO_INCREMENT')),
    role: has('AS', '(') && !has('STORED') && !has('PERSISTENT') ? 'virtual' : 'stored',
    charset: charset ?? (/^(national|nchar|nvarchar)/.test(type) ? 'utf8mb3' : undefined),
    collation: collation ?? (has('BINARY') ? '_bin' : undefined),
  };
}

function partsOf(group: readonly Token[]): KeyPart[] {
  return splitAtCommas(group).map((part) => ({
    column: part[0].text,
    prefix: part[1]?.group ? Number(part[1].group[0]?.text) || undefined : undefined,
    descending: positionOf(part, 'DESC') > 0,
  }));
}

function addKey(table: Table, kind: Key['kind'], parts: KeyPart[], name?: string): void {
  if (parts.length > 0)
    table.keys.push({ kind, parts, name: kind === 'primary' ? 'PRIMARY' : (name ?? parts[0].column) });
}

function addColumn(table: Table, [name, ...rest]: readonly Token[], position = table.columns.length): void {
  if (!name) return;
  const has = (word: string): boolean => positionOf(rest, word) >= 0;
  const before = has('AFTER') ? rest[positionOf(rest, 'AFTER') + 1] : undefined;
  const at = before ? table.columns.findIndex((column) => isSameName(column.name, before.text)) + 1 : position;
  table.columns.splice(has('FIRST') ? 0 : at, 0, columnOf(name.text, rest));
  const parts = [{ column: name.text, descending: false }];
  if (has('PRIMARY') || (has('KEY') && !has('UNIQUE'))) addKey(table, 'primary', parts);
  else if (has('UNIQUE') || has('SERIAL')) addKey(table, 'unique', parts);
  else if (has('REFERENCES')) addKey(table, 'foreign', parts);
}

function addElement(table: Table, element: readonly Token[]): void {
  const isClause = ({ word }: Token): boolean => word in KEY_KINDS || OTHER_CLAUSES.includes(word);
  const isConstraint = element[0]?.word === 'CONSTRAINT';
  const start = isConstraint ? element.findIndex(isClause) : 0;
  const [first, ...rest] = start < 0 ? [] : element.slice(start);
  if (!first || OTHER_CLAUSES.includes(first.word) || positionOf(element, 'PERIOD', 'FOR') === 0) return;
  if (!isClause(first)) addColumn(table, element);
  else {
    const [name] = skipping(rest, 'KEY', 'INDEX', ...CONDITION);
    const stated = name?.group || name?.word === 'USING' ? undefined : name?.text;
    const parts = partsOf(rest.find(({ group }) => group)?.group ?? []);
    addKey(table, KEY_KINDS[first.word], parts, stated ?? (start > 1 ? element[start - 1].text : undefined));
  }
}

function drop(table: Table, what: readonly Token[]): void {
  const name = skipping(what, 'COLUMN', 'KEY', 'INDEX', ...CONDITION)[0]?.text ?? '';
  if (what[0]?.word in KEY_KINDS) table.keys = table.keys.filter((key) => !isSameName(key.name, name));
  else {
    table.columns = table.columns.filter((column) => !isSameName(column.name, name));
    for (const key of table.keys) key.parts = key.parts.filter(({ column }) => !isSameName(column, name));
    table.keys = table.keys.filter(({ parts }) => parts.length > 0);
  }
}

function alter(table: Table, [verb, ...what]: readonly Token[]): void {
  const rest = skipping(what, 'COLUMN', ...CONDITION);
  if (rest.length === 0) return;
  const position = table.columns.findIndex(({ name }) => isSameName(name, rest[0].text));
  if (verb.word === 'DROP') drop(table, what);
  else if (verb.word === 'ADD' && (position < 0 || rest[0].word in KEY_KINDS)) {
    for (const element of splitAtCommas(rest[0].group ?? rest)) addElement(table, element);
  } else if ((verb.word === 'MODIFY' || verb.word === 'CHANGE') && position >= 0 && rest.length > 1) {
    const changed = verb.word === 'CHANGE' ? rest.slice(1) : rest;
    table.columns.splice(position, 1);
    for (const part of table.keys.flatMap(({ parts }) => parts))
      if (isSameName(part.column, rest[0].text)) part.column = changed[0].text;
    addColumn(table, changed, position);
  }
}

/** A table's name without its database, and what follows it. */
function named(tokens: readonly Token[]): { name: string; rest: Token[] } {
  const all = skipping(tokens, ...CONDITION);
  const [name, ...rest] = all[1]?.word === '.' ? all.slice(2) : all;
  return { name: name?.text ?? '', rest };
}

export function tablesIn(text: string): Table[] {
  const tables: Table[] = [];
  const latest = new Map<string, Table>();
  let database: StatedEncoding = {};
  for (const [verb, ...tokens] of definingStatements(text)) {
    const [object, ...body] = skipping(tokens, 'OR', 'REPLACE', 'TEMPORARY', 'ONLINE', 'IGNORE', 'UNIQUE');
    const { name, rest } = named(object?.word === 'INDEX' ? body.slice(positionOf(body, 'ON') + 1) : body);
    const known = latest.get(name);
    if (object?.word === 'DATABASE' || object?.word === 'SCHEMA') database = encodingOf(rest);
    else if (object?.word === 'INDEX' && known) {
      addKey(
        known,
        positionOf(tokens, 'UNIQUE') < 0 ? 'plain' : 'unique',
        partsOf(rest[0]?.group ?? []),
        named(body).name,
      );
    } else if (object?.word === 'TABLE' && verb.word === 'ALTER') {
      if (known) for (const change of splitAtCommas(rest)) alter(known, change);
    } else if (object?.word === 'TABLE' && rest[0]?.group) {
      const own = encodingOf(rest);
      const table: Table = { name, columns: [], keys: [], ...(own.charset || own.collation ? own : database) };
      for (const element of splitAtCommas(rest[0].group)) addElement(table, element);
      tables.push(table);
      latest.set(name, table);
    }
  }
  return tables;
}
