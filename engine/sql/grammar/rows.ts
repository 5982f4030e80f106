import type {
  Assignment,
  Delete,
  Insert,
  Ordering,
  RowChoice,
  Select,
  SelectItem,
  TableReference,
  Update,
  ValueOrDefault,
} from '../row-tree';
import type { Statements } from '../statement-tree';
import { expression } from './expressions';
import { columnPath, count, name, tableName, text } from './names';
import {
  accept,
  action,
  after,
  atLeastOne,
  bracketedList,
  commaList,
  option,
  or,
  peek,
  rule,
  source,
  wordAt,
  words,
} from './rules';

export const select = (): Select => words('SELECT') && selection();

const selection = rule('select', (): Select => {
  const distinct = Boolean(accept('DISTINCT'));
  const items = commaList(selectItem);
  const table = option(2, from);
  return { kind: 'select', distinct, items, from: table, ...rowChoice() };
});

const selectItem = rule(
  'selectItem',
  (): SelectItem =>
    or<SelectItem>(1, {
      ERR_MSG: "an expression or '*'",
      DEF: [
        { ALT: () => words('*') && { kind: 'all' } },
        { ALT: allOfTable, GATE: () => isDotStar(2) || isDotStar(4) },
        { ALT: selected },
      ],
    }),
);

function isDotStar(ahead: number): boolean {
  const isPath = wordAt(2) === '.' && wordAt(ahead) === '.';
  return isPath && wordAt(ahead + 1) === '*';
}

const allOfTable = rule('allOfTable', (): SelectItem => {
  const names: string[] = [];
  atLeastOne(1, () => {
    names.unshift(name());
    words('.');
  });
  words('*');
  return { kind: 'all', table: { name: names[0], database: names[1] } };
});

const selected = rule('selected', (): SelectItem => {
  const start = action(() => peek(1).startOffset);
  const computed = expression();
  const written = action(() => source().slice(start, peek(0).startOffset + peek(0).image.length));
  const alias = option(1, () => {
    accept('AS');
    return or(1, [{ ALT: name }, { ALT: text }]);
  });
  return { kind: 'expression', expression: computed, alias, text: written };
});

const from = rule('from', (): TableReference | undefined => {
  words('FROM');
  return or(1, {
    ERR_MSG: 'a table',
    DEF: [{ ALT: () => words('DUAL') && undefined }, { ALT: tableReference }],
  });
});

const tableReference = rule('tableReference', (): TableReference => {
  const table = tableName();
  const alias = option(1, () => {
    accept('AS');
    return name();
  });
  return { ...table, alias };
});

const rowChoice = rule('rowChoice', (): RowChoice => {
  const where = after('WHERE', expression);
  const orderBy = option(2, () => {
    words('ORDER BY');
    return commaList(ordering);
  });
  return { where, orderBy: orderBy ?? [], limit: option(3, limit) };
});

const ordering = rule('ordering', (): Ordering => {
  const computed = expression();
  const direction = option(1, () => or(1, [{ ALT: () => words('ASC') }, { ALT: () => words('DESC') }]));
  return { expression: computed, descending: direction?.text === 'DESC' };
});

const limit = rule('limit', (): RowChoice['limit'] => {
  words('LIMIT');
  const first = count();
  // Only a SELECT can skip rows.
  const maySkip = (): boolean => !/^\s*(UPDATE|DELETE)/i.test(source());
  return or(1, [
    { GATE: maySkip, ALT: () => words(',') && { skip: first, count: count() } },
    { GATE: maySkip, ALT: () => words('OFFSET') && { skip: count(), count: first } },
    { ALT: () => ({ skip: 0, count: first }) },
  ]);
});

const insert = rule('insert', (): Insert => {
  accept('INTO');
  const table = tableName();
  const listed = option(2, () => bracketedList(columnPath));
  const columns = listed ?? [];
  return or<Insert>(1, [
    { ALT: () => ({ kind: 'insert', table, columns, source: values() }) },
    { ALT: () => ({ kind: 'insert', table, columns, source: select() }) },
    {
      GATE: () => !listed,
      ALT: () => {
        const list = assignments();
        return action(() => ({
          kind: 'insert',
          table,
          columns: list.map(({ column }) => column),
          source: { kind: 'values', rows: [list.map(({ value }) => value)] },
        }));
      },
    },
  ]);
});

const values = rule('values', (): Insert['source'] => {
  words('VALUES|VALUE');
  return { kind: 'values', rows: commaList(valueRow) };
});

const valueRow = rule('valueRow', (): ValueOrDefault[] => bracketedList(value));

export const value = rule(
  'value',
  (): ValueOrDefault =>
    or<ValueOrDefault>(1, {
      ERR_MSG: 'an expression or DEFAULT',
      DEF: [{ ALT: () => words('DEFAULT') && { kind: 'default' } }, { ALT: expression }],
    }),
);

const assignments = rule('assignments', (): Assignment[] => {
  words('SET');
  return commaList(() => {
    const column = columnPath();
    words('=');
    return { column, value: value() };
  });
});

const update = rule('update', (): Update => {
  const table = tableReference();
  return { kind: 'update', table, assignments: assignments(), ...rowChoice() };
});

const remove = rule('delete', (): Delete => {
  words('FROM');
  return { kind: 'delete', table: tableName(), ...rowChoice() };
});

export const rowStatements: Statements = {
  SELECT: () => selection(),
  INSERT: () => insert(),
  UPDATE: () => update(),
  DELETE: () => remove(),
};
