// Procedures, functions and triggers, the statements that call them or raise errors in them, and prepared statements.
import type { Account } from '../event-tree';
import type { ParsedValue } from '../parsed-tree';
import type { ProgramNode, RoutineTraits } from '../program-tree';
import { type Nested, type ParsedStatement, type Statements, unsupported } from '../statement-tree';
import { variableType } from './columns';
import { bodyStatement, parameters, phrased, sqlstate } from './compound';
import { alterEvent, createEvent } from './events';
import { anyOperand, anyValue } from './expressions';
import { atName, definer, ifExists, ifNotExists, label, name, tableName, text } from './names';
import { anyExpression } from './nesting';
import { clauses, combined } from './options';
import {
  action,
  after,
  bracketedList,
  choice,
  chooser,
  commaList,
  type Found,
  isNameAt,
  rule,
  skip,
  when,
  wordAt,
  words,
} from './rules';
import { VIEW, viewDefinition } from './views';

type Node = ProgramNode<Nested>;

const access = ({ text: phrase }: Found): RoutineTraits => ({ access: phrase as RoutineTraits['access'] });

const trait = chooser<RoutineTraits | undefined>(
  {
    COMMENT: () => ({ comment: text() }),
    'LANGUAGE SQL': () => ({}),
    '[NOT] DETERMINISTIC': ({ text: phrase }) => ({ isDeterministic: phrase === 'DETERMINISTIC' }),
    'CONTAINS|NO SQL': access,
    'READS|MODIFIES SQL DATA': access,
    'SQL SECURITY DEFINER|INVOKER': ({ text: phrase }) => ({
      security: phrase.endsWith('INVOKER') ? 'INVOKER' : 'DEFINER',
    }),
  },
  () => undefined,
);

const traits = rule('routineTraits', (): RoutineTraits => combined(clauses(trait)));

const opening = (head: Found, owner: Account | undefined) => ({
  orReplace: head.text.includes('REPLACE'),
  definer: owner,
  ifNotExists: ifNotExists(),
  name: tableName(),
});

/** The rule for what follows a kind of program's own word. `head` is the statement's first words. */
const creation = (called: string, read: (start: ReturnType<typeof opening>) => Node) =>
  rule(called, (head: Found = { text: '', offset: 0 }, owner?: Account): ParsedStatement => {
    return phrased(() => read(opening(head, owner)), called)(head);
  });

const createProcedure = creation('CREATE PROCEDURE', (start) => ({
  kind: 'create-procedure',
  ...start,
  parameters: parameters(),
  traits: traits(),
  body: bodyStatement(),
}));

const createStoredFunction = creation('CREATE FUNCTION', (start) => ({
  kind: 'create-function',
  ...start,
  parameters: parameters(),
  returns: words('RETURNS') && variableType(''),
  traits: traits(),
  body: bodyStatement(),
}));

/** A function from a shared library has no brackets after its name. */
function createFunction(head: Found, owner?: Account): ParsedStatement {
  const fromLibrary = (): ParsedStatement => {
    ifNotExists();
    name();
    words('RETURNS STRING|REAL|DECIMAL|INT|INTEGER SONAME');
    text();
    return unsupported('CREATE FUNCTION', head.offset);
  };
  return when(
    () => wordAt(wordAt(1) === 'IF' ? 5 : 2) === 'RETURNS',
    fromLibrary,
    () => createStoredFunction(head, owner),
  );
}

const createTrigger = creation('CREATE TRIGGER', (start) => ({
  kind: 'create-trigger',
  ...start,
  timing: words('BEFORE|AFTER').text as 'BEFORE' | 'AFTER',
  change: words('INSERT|UPDATE|DELETE').text as 'INSERT' | 'UPDATE' | 'DELETE',
  table: words('ON') && tableName(),
  order:
    words('FOR EACH ROW') &&
    after('FOLLOWS|PRECEDES', ({ text: side }) => ({ side: side as 'FOLLOWS' | 'PRECEDES', other: label() })),
  body: bodyStatement(),
}));

/** A package is written in the syntax of the SQL mode ORACLE, which this grammar does not have. */
function onPackage({ offset }: Found): ParsedStatement {
  action(() => {
    while (wordAt(1) !== 'EOF') skip();
  });
  return unsupported('packages', offset);
}

function createWithDefiner(head: Found): ParsedStatement {
  const owner = definer();
  return choice<ParsedStatement>({
    EVENT: () => createEvent(head.text.includes('REPLACE'), owner),
    [VIEW]: (phrase) => viewDefinition(head, phrase, owner),
    PROCEDURE: () => createProcedure(head, owner),
    '[AGGREGATE] FUNCTION': () => createFunction(head, owner),
    TRIGGER: () => createTrigger(head, owner),
    PACKAGE: () => onPackage(head),
  });
}

function alterWithDefiner(head: Found): ParsedStatement {
  const owner = definer();
  return choice<ParsedStatement>({
    EVENT: () => alterEvent(owner),
    [VIEW]: (phrase) => viewDefinition(head, phrase, owner),
  });
}

/** `DROP TRIGGER` gives `drop-trigger`. */
const kindOf = <Kind extends Node['kind']>({ text: phrase }: Found): Kind =>
  phrase.toLowerCase().replace(' ', '-') as Kind;

// Errors.

const CONDITION_ITEMS =
  'CLASS_ORIGIN|SUBCLASS_ORIGIN|CONSTRAINT_CATALOG|CONSTRAINT_SCHEMA|CONSTRAINT_NAME|CATALOG_NAME|SCHEMA_NAME|' +
  'TABLE_NAME|COLUMN_NAME|CURSOR_NAME|MESSAGE_TEXT|MYSQL_ERRNO|ROW_NUMBER';

function signal(head: Found): Node {
  const item = () => ({ name: words(CONDITION_ITEMS, "a condition's item").text, value: words('=') && anyOperand() });
  return {
    kind: kindOf<'signal' | 'resignal'>(head),
    condition:
      sqlstate() ??
      when(
        () => head.text === 'SIGNAL' || isNameAt(1),
        () => ({ name: name() }),
      ),
    items: after('SET', () => commaList(item)) ?? [],
  };
}

function getDiagnostics({ offset }: Found): ParsedStatement {
  const items = after('CONDITION', () => anyOperand() && `${CONDITION_ITEMS}|RETURNED_SQLSTATE`) ?? 'NUMBER|ROW_COUNT';
  commaList(() => [when(() => isNameAt(1), name, atName), words('='), words(items)]);
  return unsupported('GET DIAGNOSTICS', offset);
}

// Prepared statements.

/** IGNORE leaves a column as it is, and has no node of its own. */
const boundValue = (): ParsedValue => after('IGNORE', (): ParsedValue => ({ kind: 'default' })) ?? anyValue();

const using = (): ParsedValue[] => after('USING', () => commaList(boundValue)) ?? [];

export const routineStatements: Statements = {
  'CREATE [OR REPLACE] DEFINER': createWithDefiner,
  'ALTER DEFINER': alterWithDefiner,
  'CREATE [OR REPLACE] PROCEDURE': (head) => createProcedure(head),
  'CREATE [OR REPLACE] [AGGREGATE] FUNCTION': (head) => createFunction(head),
  'CREATE [OR REPLACE] TRIGGER': (head) => createTrigger(head),
  'CREATE [OR REPLACE] PACKAGE': onPackage,
  'DROP PACKAGE': onPackage,
  'ALTER PROCEDURE|FUNCTION': phrased(
    (head): Node => ({ kind: kindOf<'alter-procedure' | 'alter-function'>(head), name: tableName(), traits: traits() }),
  ),
  'DROP PROCEDURE|FUNCTION|TRIGGER': phrased(
    (head): Node => ({
      kind: kindOf<'drop-procedure' | 'drop-function' | 'drop-trigger'>(head),
      ifExists: ifExists(),
      name: tableName(),
    }),
  ),
  CALL: phrased(
    (): Node => ({
      kind: 'call',
      name: tableName(),
      operands:
        when(
          () => wordAt(1) === '(',
          () => bracketedList(anyExpression),
        ) ?? [],
    }),
  ),
  'SIGNAL|RESIGNAL': phrased(signal),
  'GET [CURRENT] DIAGNOSTICS': getDiagnostics,
  PREPARE: phrased((): Node => ({ kind: 'prepare', name: name(), source: words('FROM') && anyExpression() })),
  EXECUTE: phrased((): Node => ({ kind: 'execute', name: name(), using: using() })),
  'EXECUTE IMMEDIATE': phrased((): Node => ({ kind: 'execute', source: anyExpression(), using: using() })),
  'DEALLOCATE|DROP PREPARE': phrased((): Node => ({ kind: 'deallocate', name: name() })),
};
