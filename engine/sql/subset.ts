// From the tree of any statement to the tree of one that the engine runs. Everything that parsed-tree.ts has beyond the
// runnable trees is named here. docs/extending.md shows how a feature goes from being refused to being run.
import type { Feature } from './expression-tree';
import { ParseError } from './parse-error';
import type {
  ParsedDelete,
  ParsedExpression,
  ParsedInsert,
  ParsedSelect,
  ParsedUpdate,
  ParsedValue,
  Query,
  TableExpression,
} from './parsed-tree';
import { searchSchemaStatement } from './schema-subset';
import type { ParsedStatement, Statement } from './statement-tree';

/** Outside a prepared statement, MariaDB too takes `?` for a syntax error. */
const PARAMETERS = 'parameters';

/** Keeps the first in the text of the features that it meets. It need not look inside one. */
class Search {
  first: Feature | undefined;

  lacks(feature: string, place: { offset: number } | undefined): void {
    if (place && place.offset < (this.first?.offset ?? Infinity)) this.first = { feature, offset: place.offset };
  }

  statement(statement: ParsedStatement): void {
    if (statement.unmodelled) this.lacks(statement.unmodelled.feature, statement.unmodelled);
    if ('phrase' in statement) this.lacks(statement.phrase, statement);
    switch (statement.kind) {
      case 'select':
      case 'set-operation':
      case 'value-table':
      case 'bracketed':
        this.query(statement);
        break;
      case 'insert':
        this.insert(statement);
        break;
      case 'update':
      case 'delete':
        this.change(statement);
        break;
      case 'create-view':
        this.query(statement.select);
        break;
      case 'explain':
        this.lacks(statement.analyzes ? 'ANALYZE of a statement' : 'EXPLAIN', statement);
        break;
      case 'begin':
      case 'set-transaction':
      case 'commit':
      case 'rollback':
      case 'savepoint':
      case 'rollback-to-savepoint':
      case 'release-savepoint':
        this.lacks('transactions', statement);
        break;
      case 'lock-tables':
        this.lacks('LOCK TABLES', statement);
        break;
      case 'unlock-tables':
        this.lacks('UNLOCK TABLES', statement);
        break;
      case 'create-table':
      case 'alter-table':
      case 'drop-table':
      case 'truncate':
      case 'rename-tables':
      case 'create-database':
      case 'alter-database':
      case 'create-sequence':
      case 'alter-sequence':
      case 'drop-sequence':
        searchSchemaStatement(this, statement);
        break;
      case 'unsupported':
        this.lacks(statement.feature, statement);
    }
  }

  private query(query: Query): void {
    this.lacks('WITH', query.with);
    this.lacks('SELECT ... INTO', query.into);
    if (query.locking) this.lacks(query.locking.mode, query.locking);
    if (query.kind === 'select') this.select(query);
    else if (query.kind === 'value-table') this.lacks('VALUES', query);
    else if (query.kind === 'bracketed') this.lacks('clauses around a query in brackets', query);
    else {
      this.query(query.first);
      this.lacks(query.rest[0].operator, query.rest[0]);
    }
  }

  private select(select: ParsedSelect): void {
    for (const item of select.items) if (item.kind === 'expression') this.expression(item.expression);
    this.rowChoice(select.from, select);
    this.lacks('GROUP BY', select.groupBy);
    this.lacks('HAVING', select.having);
    this.lacks('window functions', select.windows);
  }

  private insert({ source, replaces, ignore, onDuplicate, returning }: ParsedInsert): void {
    this.lacks('REPLACE', replaces);
    this.lacks('INSERT IGNORE', ignore);
    this.lacks('ON DUPLICATE KEY UPDATE', onDuplicate);
    this.lacks('RETURNING', returning);
    if (source.kind !== 'values') this.query(source);
    else for (const row of source.rows) for (const value of row) this.expression(value);
  }

  private change(change: ParsedUpdate | ParsedDelete): void {
    this.lacks(change.kind === 'update' ? 'UPDATE IGNORE' : 'DELETE IGNORE', change.ignore);
    this.rowChoice(change.table, change);
    if (change.kind === 'update') for (const { value } of change.assignments) this.expression(value);
    else {
      this.lacks('joins', change.targets);
      this.lacks('RETURNING', change.returning);
    }
  }

  private rowChoice(table: TableExpression | undefined, choice: Pick<ParsedSelect, 'where' | 'orderBy'>): void {
    if (table) this.table(table);
    if (choice.where) this.expression(choice.where);
    for (const { expression } of choice.orderBy) this.expression(expression);
  }

  private table(table: TableExpression): void {
    if (table.kind === undefined) this.lacks('index hints', table.hints?.[0]);
    else if (table.kind === 'derived') this.lacks('subqueries', table);
    else if (table.kind === 'json-table') this.lacks('JSON_TABLE', table);
    else {
      this.table(table.left);
      this.lacks('joins', table);
    }
  }

  /** A chain of operators is as deep as it is long, so this does not recurse. */
  expression(value: ParsedValue): void {
    let pending: ParsedExpression[] | undefined;
    for (let part: ParsedValue | undefined = value; part; part = pending?.pop()) {
      if ('offset' in part && part.kind !== 'call') this.lacks(nameOf(part), part);
      if (!('operands' in part)) continue;
      pending ??= [];
      for (const operand of part.operands) pending.push(operand);
    }
  }
}

function nameOf(part: Exclude<Extract<ParsedExpression, { offset: number }>, { kind: 'call' }>): string {
  switch (part.kind) {
    case 'parameter':
      return PARAMETERS;
    case 'typed-literal':
      return 'literals with a type or a character set';
    case 'row':
      return 'row values';
    case 'operator':
      return `the operator ${part.operator}`;
    case 'assign':
      return 'assignments inside an expression';
    case 'inserted':
      return 'the function VALUES';
    case 'special-call':
      return `the function ${part.name}${part.isQuoted ? ' in backticks' : ''}`;
    case 'over':
      return 'window functions';
    case 'subquery':
    case 'exists':
    case 'quantified':
      return 'subqueries';
  }
}

export function firstLackingIn(value: ParsedValue): Feature | undefined {
  const search = new Search();
  search.expression(value);
  return search.first;
}

function firstLacking(statement: ParsedStatement): Feature | undefined {
  const search = new Search();
  search.statement(statement);
  return search.first;
}

export const isRunnable = (statement: ParsedStatement): boolean => !firstLacking(statement);

/** Gives the same tree, or throws a ParseError that names the first feature in the text that the engine lacks. */
export function runnable(statement: ParsedStatement): Statement {
  const first = firstLacking(statement);
  if (!first) return statement as Statement;
  throw first.feature === PARAMETERS
    ? new ParseError('syntax', 'an expression', first.offset)
    : new ParseError('unsupported', first.feature, first.offset);
}
