// CREATE, ALTER and DROP VIEW.
import type { Account } from '../event-tree';
import type { ParsedView, Statements } from '../statement-tree';
import { definer, ifExists, ifNotExists, nameList, tableName, tableNames } from './names';
import { query } from './nesting';
import { accept, action, after, type Found, rule, unmodelled, when, wordAt, words } from './rules';

export const VIEW = '[SQL SECURITY DEFINER|INVOKER] VIEW';

/** What follows the phrase VIEW. `head` is the statement's first words. */
export const viewDefinition = rule('viewDefinition', (head: Found, phrase: Found, owner?: Account): ParsedView => {
  const isAltered = (): boolean => head.text.startsWith('ALTER');
  const clauses = {
    ifNotExists: when(() => !isAltered(), ifNotExists) ?? false,
    view: tableName(),
    columns: when(() => wordAt(1) === '(', nameList) ?? [],
    select: words('AS') && query(),
  };
  after('WITH [CASCADED|LOCAL] CHECK OPTION', ({ offset }) => unmodelled('WITH CHECK OPTION', offset));
  return action(() => {
    if (isAltered()) unmodelled('ALTER VIEW', head.offset);
    const security = phrase.text.includes('INVOKER') ? 'INVOKER' : 'DEFINER';
    return { kind: 'create-view', orReplace: head.text.includes('REPLACE'), definer: owner, security, ...clauses };
  });
});

function withAlgorithm(head: Found): ParsedView {
  words('= UNDEFINED|MERGE|TEMPTABLE');
  const owner = after('DEFINER', definer);
  return viewDefinition(head, words(VIEW), owner);
}

export const viewStatements: Statements = {
  [`CREATE [OR REPLACE] ${VIEW}`]: (head) => viewDefinition(head, head),
  [`ALTER ${VIEW}`]: (head) => viewDefinition(head, head),
  'CREATE [OR REPLACE] ALGORITHM': withAlgorithm,
  'ALTER ALGORITHM': withAlgorithm,
  'DROP VIEW': () => {
    const drop = { kind: 'drop-view', ifExists: ifExists(), views: tableNames() } as const;
    accept('RESTRICT|CASCADE');
    return drop;
  },
};
