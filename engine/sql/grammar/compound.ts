// The body of a stored program: blocks, declarations, branches, loops and cursors. MariaDB: `sp_proc_stmt`.
import type { ParsedColumn } from '../parsed-schema-tree';
import type { ParsedExpression } from '../parsed-tree';
import type { Branch, CompoundNode, Condition, LoopSource, Parameter, Phrased, VariableType } from '../program-tree';
import type { Nested, ParsedStatement, Statements } from '../statement-tree';
import { variableType } from './columns';
import { looseCount, name, tableName, text } from './names';
import { anyExpression, isSubqueryNext, query, statement, subquery } from './nesting';
import {
  accept,
  action,
  after,
  ascend,
  bracketed,
  bracketedList,
  type Choices,
  choice,
  chooser,
  commaList,
  descend,
  each,
  type Found,
  fail,
  isNameAt,
  rule,
  startRule,
  when,
  whilst,
  withOwnUnmodelled,
  wordAt,
  words,
} from './rules';

type Node = CompoundNode<Nested>;

/** Makes the reader of a statement that is called by its leading words, unless given others. */
export const phrased =
  <Tree>(read: (head: Found) => Tree, called?: string) =>
  (head: Found): Tree & Phrased => ({ ...read(head), phrase: called ?? head.text, offset: head.offset });

/** Any statement that a body can hold. */
export const bodyStatement = rule('bodyStatement', (): ParsedStatement => {
  const depth = descend('statements');
  const tree = withOwnUnmodelled(() => when(isLabelNext, labelled, unlabelled));
  ascend(depth);
  return tree;
});

const isBodyOver = (): boolean => /^(END|ELSE|ELSEIF|WHEN|UNTIL|EOF)$/.test(wordAt(1));

function terminated(): ParsedStatement {
  const inner = bodyStatement();
  words(';');
  return inner;
}

function listOf<Item>(isNext: () => boolean, item: () => Item): Item[] {
  const items: Item[] = [];
  whilst(isNext, () => items.push(item()));
  return items;
}

const statements = (): ParsedStatement[] => listOf(() => !isBodyOver(), terminated);

const oneOrMore = (): ParsedStatement[] => [terminated(), ...statements()];

// Declarations.

const dottedNames = (): string[] => [name(), ...listOf(() => Boolean(accept('.')), name)];

const field = (): ParsedColumn => variableType(name());

const typeOfVariable = rule(
  'typeOfVariable',
  (named: string): VariableType =>
    after('ROW TYPE OF', () => ({ ofRow: tableName() })) ??
    after('ROW', () => ({ fields: bracketed(() => commaList(field)) })) ??
    after('TYPE OF', () => ({ ofColumn: dottedNames() })) ??
    variableType(named),
);

export const parameters = rule('parameters', (): Parameter[] =>
  bracketedList(() => {
    const mode = (accept('IN|OUT|INOUT')?.text ?? 'IN') as Parameter['mode'];
    const named = name();
    return { mode, name: named, type: typeOfVariable(named) };
  }),
);

export const sqlstate = (): Condition | undefined => after('SQLSTATE [VALUE]', () => ({ sqlstate: text() }));

const isCodeNext = (): boolean => /^(Digits|Hex|\+)$/.test(wordAt(1));

const errorOrState = (): Condition | undefined => sqlstate() ?? when(isCodeNext, () => ({ code: looseCount() }));

function caught(): Condition {
  const wide = accept('SQLWARNING|SQLEXCEPTION') ?? accept('NOT FOUND');
  return wide ? { class: wide.text as 'NOT FOUND' } : (errorOrState() ?? { name: name() });
}

function namedDeclaration(): Node {
  const first = name();
  return choice<Node>(
    {
      'CONDITION FOR': () => ({
        kind: 'declare-condition',
        name: first,
        condition: errorOrState() ?? action(() => fail('SQLSTATE or the number of an error')),
      }),
      CURSOR: () => ({
        kind: 'declare-cursor',
        name: first,
        parameters: when(() => wordAt(1) === '(', parameters) ?? [],
        query: words('FOR') && query(),
      }),
    },
    () => ({
      kind: 'declare-variables',
      names: [first, ...listOf(() => Boolean(accept(',')), name)],
      type: typeOfVariable(first),
      default: after('DEFAULT', anyExpression),
    }),
  );
}

const handler = ({ text: phrase }: Found): Node => ({
  kind: 'declare-handler',
  action: phrase.startsWith('EXIT') ? 'EXIT' : 'CONTINUE',
  conditions: commaList(caught),
  body: bodyStatement(),
});

const declaration = phrased(rule('declaration', chooser({ 'CONTINUE|EXIT HANDLER FOR': handler }, namedDeclaration)));

function declarations(): ParsedStatement[] {
  const declared: ParsedStatement[] = [];
  each('DECLARE', (head) => [declared.push(declaration(head)), words(';')]);
  return declared;
}

// Blocks, branches and loops.

function block(): Node {
  const body = [...declarations(), ...statements()];
  words('END');
  return { kind: 'block', body };
}

const branch = (): Branch<Nested> => ({ condition: anyExpression(), body: words('THEN') && oneOrMore() });

function branching(kind: 'if' | 'case', further: string, subject?: ParsedExpression): Node {
  const branches = [branch(), ...listOf(() => Boolean(accept(further)), branch)];
  const otherwise = after('ELSE', oneOrMore);
  words(`END ${kind.toUpperCase()}`);
  return { kind, subject, branches, otherwise };
}

function caseStatement(): Node {
  const subject = when(() => wordAt(1) !== 'WHEN', anyExpression);
  words('WHEN');
  return branching('case', 'WHEN', subject);
}

function loopSource(): LoopSource {
  const isReversed = Boolean(
    when(
      () => wordAt(2) !== '(' && wordAt(2) !== '..',
      () => accept('REVERSE'),
    ),
  );
  const rangeOrCursor = (): LoopSource => {
    const from = anyExpression();
    return after('..', () => ({ from, to: anyExpression(), isReversed })) ?? { cursor: from };
  };
  return when<LoopSource>(isSubqueryNext, () => ({ query: subquery() }), rangeOrCursor);
}

const looping = (read: () => Node) =>
  phrased((head): Node => {
    const loop = read();
    words(`END ${action(() => head.text) ?? 'LOOP'}`);
    return loop;
  });

const LOOPS: Choices<Node & Phrased> = {
  LOOP: looping(() => ({ kind: 'loop', body: oneOrMore() })),
  WHILE: looping(() => ({ kind: 'loop', while: anyExpression(), body: words('DO') && oneOrMore() })),
  REPEAT: looping(() => ({ kind: 'loop', body: oneOrMore(), until: words('UNTIL') && anyExpression() })),
  FOR: looping(() => ({
    kind: 'for',
    variable: name(),
    source: words('IN') && loopSource(),
    body: words('DO') && oneOrMore(),
  })),
};

/** These can also stand alone, outside any stored program. */
export const compoundStatements: Statements = {
  'BEGIN NOT ATOMIC': phrased(block),
  IF: phrased(() => branching('if', 'ELSEIF')),
  CASE: phrased(caseStatement),
  ...LOOPS,
};

const BLOCK = { 'BEGIN [NOT ATOMIC]': phrased(block, 'BEGIN') };

const blockOrLoop = rule('blockOrLoop', chooser({ ...BLOCK, ...LOOPS }));

const isLabelNext = (): boolean => isNameAt(1) && wordAt(2) === ':';

function labelled(): ParsedStatement {
  const label = name();
  words(':');
  const inner = blockOrLoop();
  when(() => isNameAt(1), name);
  return { ...inner, label } as ParsedStatement;
}

/** Inside a body, BEGIN opens a block and not a transaction. */
const unlabelled = chooser<ParsedStatement>(
  {
    ...BLOCK,
    LEAVE: phrased((): Node => ({ kind: 'leave', label: name() })),
    ITERATE: phrased((): Node => ({ kind: 'iterate', label: name() })),
    RETURN: phrased((): Node => ({ kind: 'return', value: anyExpression() })),
    OPEN: phrased(
      (): Node => ({
        kind: 'open-cursor',
        name: name(),
        operands:
          when(
            () => wordAt(1) === '(',
            () => bracketedList(anyExpression),
          ) ?? [],
      }),
    ),
    'FETCH GROUP NEXT ROW': phrased((): Node => ({ kind: 'fetch-group' }), 'FETCH'),
    'FETCH [FROM]': phrased(fetchRow, 'FETCH'),
    'FETCH NEXT FROM': phrased(fetchRow, 'FETCH'),
    CLOSE: phrased((): Node => ({ kind: 'close-cursor', name: name() })),
  },
  statement,
);

function fetchRow(): Node {
  return { kind: 'fetch', name: name(), into: words('INTO') && commaList(name) };
}

// An event's body.

/** Unlike MariaDB's grammar, this lets a semicolon be doubled, or be left out at the end. */
function looseStatements(): ParsedStatement[] {
  const isNext = (): boolean => {
    each(';', () => {});
    return !isBodyOver();
  };
  return listOf(isNext, () => {
    const inner = bodyStatement();
    when(
      () => !isBodyOver(),
      () => words(';', 'the end of the statement'),
    );
    return inner;
  });
}

/** The statements that an event runs in turn: those of its outermost block, if it has one. */
export const readEventBody = startRule('eventBody', (): ParsedStatement[] => {
  const inBlock = (): ParsedStatement[] => {
    when(isLabelNext, () => [name(), words(':')]);
    words('BEGIN [NOT ATOMIC]');
    const body = [...declarations(), ...looseStatements()];
    words('END');
    when(() => isNameAt(1), name);
    accept(';');
    return body;
  };
  return when(() => wordAt(isLabelNext() ? 3 : 1) === 'BEGIN', inBlock, looseStatements);
});
