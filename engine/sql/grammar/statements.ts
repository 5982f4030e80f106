// The grammar of a statement. It reads far more of MariaDB's SQL than the engine runs. MariaDB: `MYSQLparse`.
//
// Adding a statement:
// 1. In the file of its subject, add a row to the table of statements: its leading words (phrases.ts), and a function
//    that reads the rest (rules.ts). The longest phrase that matches wins, so `SET ROLE` can live apart from `SET`.
// 2. To have it refused, return `unsupported(...)` of statement-tree.ts, perhaps after `skipUntil()`. To have it run,
//    give it a node in the subject's tree file and a row in server/statements/table.ts.
// 3. Run grammar.test.ts, which has Chevrotain check the rules.
//
// Refusal: text that the grammar cannot read is a syntax error, 1064. Text that it can read becomes a tree, and
// subset.ts refuses that with error 1235 if it holds anything that the engine lacks, naming whichever comes first. That
// can be a node or a clause outside the runnable types, a whole statement of the kind `unsupported`, or a clause that a
// rule read and noted with `unmodelled(...)`. So no rule throws for a missing feature, and a mistake further on is
// still reported as one.
import type { ParsedStatement, Statements } from '../statement-tree';
import { accountStatements } from './accounts';
import { administrationStatements } from './administration';
import { alterTableStatements } from './alter-table';
import { compoundStatements } from './compound';
import { eventStatements } from './events';
import { grantStatements } from './grants';
import { defineStatement, statement } from './nesting';
import { routineStatements } from './routines';
import { QUERY_STARTS, rowStatements, wholeQuery } from './rows';
import {
  action,
  ascend,
  chooser,
  descend,
  each,
  type Found,
  firstUnmodelled,
  isLenient,
  rule,
  skip,
  startRule,
  when,
  wordAt,
} from './rules';
import { schemaStatements } from './schema';
import { serverStatements } from './servers';
import { isKeywordVariableNext, sessionStatements, setStatement } from './session';
import { showStatements } from './show';
import { transactionStatements } from './transactions';
import { viewStatements } from './views';

const SUBJECTS: Statements[] = [
  rowStatements,
  transactionStatements,
  sessionStatements,
  viewStatements,
  schemaStatements,
  alterTableStatements,
  eventStatements,
  serverStatements,
  accountStatements,
  grantStatements,
  compoundStatements,
  routineStatements,
  showStatements,
  administrationStatements,
];

const NOTHING_FOUND: Found = { text: '', offset: 0 };

/** Each row is a rule of its own, so it numbers its branches from 1. */
const rows = SUBJECTS.flatMap((subject) => Object.entries(subject)).map(([phrase, rest]) => [
  phrase,
  rule(phrase, (head: Found = NOTHING_FOUND) => rest(head)),
]);

const byLeadingWords = chooser<ParsedStatement>(Object.fromEntries(rows), 'a statement');

const isQueryNext = (): boolean => QUERY_STARTS.has(wordAt(1));

defineStatement(() => {
  const depth = descend('statements');
  const tree = when(isQueryNext, wholeQuery) ?? when(isKeywordVariableNext, setStatement, byLeadingWords);
  ascend(depth);
  return tree;
});

const DEFINITIONS = ['create-table', 'alter-table', 'create-database', 'alter-database'];

export const readStatement = startRule('text', (): ParsedStatement => {
  const tree = statement();
  action(() => {
    // What follows a definition in pasted text may be anything.
    while (isLenient() && DEFINITIONS.includes(tree.kind) && wordAt(1) !== 'EOF') skip();
  });
  each(';', () => {});
  const unmodelled = action(firstUnmodelled);
  return unmodelled ? { ...tree, unmodelled } : tree;
});
