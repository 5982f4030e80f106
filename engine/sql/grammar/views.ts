// CREATE VIEW and DROP VIEW.

import type { Account } from '../event-tree';
import type { CreateView } from '../privilege-tree';
import type { Statements } from '../statement-tree';
import { definer, ifExists, ifNotExists, nameList, tableName, tableNames } from './names';
import { select } from './rows';
import { after, type Found, option, rule, words } from './rules';

export const VIEW = '[SQL SECURITY DEFINER|INVOKER] VIEW';

/** What follows the phrase VIEW. `head` is the statement's first words. */
export const viewDefinition = rule(
  'viewDefinition',
  (head: Found, phrase: Found, owner?: Account): CreateView => ({
    kind: 'create-view',
    orReplace: head?.text.includes('REPLACE'),
    definer: owner,
    security: phrase?.text.includes('INVOKER') ? 'INVOKER' : 'DEFINER',
    ifNotExists: ifNotExists(),
    view: tableName(),
    columns: option(1, nameList) ?? [],
    select: words('AS') && select(),
  }),
);

export const viewStatements: Statements = {
  [`CREATE [OR REPLACE] ${VIEW}`]: (head) => viewDefinition(head, head),
  'CREATE [OR REPLACE] ALGORITHM': (head) => {
    words('= UNDEFINED|MERGE|TEMPTABLE');
    const owner = after('DEFINER', definer);
    return viewDefinition(head, words(VIEW), owner);
  },
  'DROP VIEW': () => ({ kind: 'drop-view', ifExists: ifExists(), views: tableNames() }),
};
