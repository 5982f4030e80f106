// What a statement that the engine cannot run would ask of each table: it may have joins, subqueries and unions, so each
// name must first be traced to its table. A name belongs to the innermost query that can have it. Unlike demands.ts,
// this reads the catalog. MariaDB: `find_field_in_tables`.
import type { ColumnPath, TableName } from '../../sql/expression-tree';
import type {
  ParsedAssignment,
  ParsedDelete,
  ParsedInsert,
  ParsedItem,
  ParsedOrdering,
  ParsedSelect,
  ParsedUpdate,
  ParsedValue,
  Query,
  RowStatement,
  TableExpression,
  Window,
} from '../../sql/parsed-tree';
import type { Task } from '../../threads/thread';
import { isSameName } from '../catalog/definition';
import { errors, unsupported } from '../errors';
import { BIT } from '../grants/bits';
import { grantsOf, grantsOnName } from '../grants/cache';
import { columnNamesOf } from '../schemas/schemas';
import type { Context } from '../session/context';
import { resolveName } from '../session/names';
import type { Demand } from './demands';

/** A table in a FROM clause. */
interface Member {
  alias: string;
  /** Null for the result of a query, which needs no privilege of its own. */
  demand: Demand | null;
  /** Unknown for a table that was never defined. */
  columns?: string[];
}

/** One of a query's results, and the column that it passes on. */
interface Result {
  name: string;
  demand: Demand | null;
  column: string;
}

/** Undefined if a `*` stands for unknown columns. */
type Results = Result[] | undefined;

/** What the names in a query can mean besides its own tables. */
interface Reach {
  context: Context;
  /** Gathers one for each table that is named. */
  demands: Demand[];
  /** The tables of the queries around it, the innermost first. */
  outer: Member[][];
  /** The columns of each common table expression. */
  common: ReadonlyMap<string, string[] | undefined>;
}

/** `doubtful` is a read only if a table is known to have the column: in an upsert, it may be the query's. */
type Use = 'SELECT' | 'INSERT' | 'UPDATE' | 'doubtful';

/** A sequence has privileges of its own, which are not simulated. */
const USES_SEQUENCE = /^(NEXTVAL|LASTVAL|SETVAL|\w+ VALUE FOR)$/;

const has = (names: readonly string[] | undefined, name: string): boolean =>
  names?.some((each) => isSameName(each, name)) ?? false;

const isCalled = ({ alias, demand }: Member, { database, name = alias }: Partial<TableName>): boolean =>
  name === alias && (database === undefined || database === demand?.table.database);

const keysOf = (orderings: ParsedOrdering[]): ParsedValue[] => orderings.map(({ expression }) => expression);

const keysOfWindow = ({ partitionBy, orderBy }: Window): ParsedValue[] => keysOf([...partitionBy, ...orderBy]);

const namesOf = (results: Results): string[] | undefined => results?.map(({ name }) => name);

const resultName = (item: ParsedItem & { kind: 'expression' }): string =>
  item.alias ?? (item.expression.kind === 'column' ? item.expression.path.name : '');

/** In the order written, so each join comes after the tables that it joins. */
const partsOf = (table: TableExpression): TableExpression[] =>
  table.kind === 'join' ? [...partsOf(table.left), ...partsOf(table.right), table] : [table];

/** The tables of one SELECT or one row change, and the uses of their columns. MariaDB: `Name_resolution_context`. */
class Scope {
  readonly members: Member[] = [];
  /** Those met so far. They are resolved last. */
  subqueries: Query[] = [];
  private parts: TableExpression[] = [];

  constructor(private readonly reach: Reach) {}

  *open(from: TableExpression | undefined): Task {
    const { context, demands, common } = this.reach;
    const derived = new Map<Member, TableExpression & { kind: 'derived' }>();
    this.parts = from ? partsOf(from) : [];
    for (const table of this.parts) {
      if (table.kind === 'join') continue;
      const member: Member = { alias: table.kind ? table.alias : (table.alias ?? table.name), demand: null };
      this.members.push(member);
      if (table.kind === 'derived') derived.set(member, table);
      else if (table.kind === 'json-table') member.columns = table.columns;
      else if (table.database === undefined && common.has(table.name)) member.columns = common.get(table.name);
      else {
        member.demand = { table: resolveName(context, table), bits: 0n, columns: [] };
        demands.push(member.demand);
        member.columns = yield* columnNamesOf(context, member.demand.table);
      }
    }
    for (const [member, { query, columns }] of derived) {
      const results = yield* resolveQuery(this.reach, query);
      member.columns = columns ?? namesOf(results);
    }
  }

  /** `isOuter` says whether its subqueries can see its tables. A table that is not changed is read. */
  *close(isOuter = true): Task {
    const names = this.parts.some((part) => part.kind === 'join' && part.isNatural)
      ? this.members.flatMap(({ columns }) => columns ?? [])
      : [];
    this.readInAll(names.filter((name, i) => has(names.slice(0, i), name)));
    const reach = isOuter ? { ...this.reach, outer: [this.members, ...this.reach.outer] } : this.reach;
    for (const query of this.subqueries) yield* resolveQuery(reach, query);
    for (const { demand } of this.members) if (demand && !demand.bits) demand.bits = BIT.SELECT;
  }

  /** Asks for something to be done to a whole table. */
  change(alias: string, change: 'INSERT' | 'DELETE'): Demand {
    const demand = this.members.find((member) => member.alias === alias)?.demand;
    if (!demand) throw errors.unknownTableIn(alias, `MULTI ${change}`);
    demand.bits |= BIT[change];
    return demand;
  }

  /** A chain of operators is as deep as it is long, so this does not recurse. `results` are names to pass over. */
  read(values: (ParsedValue | undefined)[], use: Use = 'SELECT', results: string[] = []): void {
    const pending: (ParsedValue | Query)[] = values.filter((value) => value !== undefined).reverse();
    for (let part = pending.pop(); part; part = pending.pop()) {
      if ('orderBy' in part) this.subqueries.push(part);
      else if (part.kind === 'column') {
        if (part.path.table !== undefined || !has(results, part.path.name)) this.use(part.path, use);
      } else {
        if (part.kind === 'special-call' && USES_SEQUENCE.test(part.name)) throw unsupported('sequences', part.offset);
        if ('query' in part) pending.push(part.query);
        if (part.kind === 'over') for (const key of keysOfWindow(part.window).reverse()) pending.push(key);
        if ('operands' in part) for (const operand of part.operands.toReversed()) pending.push(operand);
      }
    }
  }

  readJoins(): void {
    for (const part of this.parts) {
      if (part.kind === 'json-table') this.read([part.document]);
      if (part.kind !== 'join') continue;
      this.read([part.on]);
      this.readInAll(part.using ?? []);
    }
  }

  readStars(items: ParsedItem[] = []): void {
    for (const item of items) {
      if (item.kind === 'all')
        for (const { demand } of this.starred(item.table)) demand?.columns.push({ name: null, bits: BIT.SELECT });
    }
  }

  readItems(items: ParsedItem[] = []): void {
    this.read(items.map((item) => (item.kind === 'expression' ? item.expression : undefined)));
  }

  assign(assignments: ParsedAssignment[], valueUse: Use): void {
    for (const { column, value } of assignments) {
      this.use(column, 'UPDATE');
      this.read([value], valueUse);
    }
  }

  use(path: ColumnPath, use: Use): void {
    const { table, name } = path;
    const owners = this.ownersOf([this.members, ...this.reach.outer], path, use === 'doubtful');
    if (owners.length === 0 && use !== 'doubtful') {
      // As in a statement that runs, a column that does not exist still needs its privilege.
      if (table !== undefined || this.members.length === 0)
        throw errors.unknownColumn([table, name].filter(Boolean).join('.'), 'SELECT');
      owners.push(this.members[0]);
    }
    const bits = use === 'doubtful' ? BIT.SELECT : BIT[use];
    for (const { demand } of owners) {
      demand?.columns.push({ name, bits });
      if (demand && bits !== BIT.SELECT) demand.bits |= bits;
    }
  }

  resultsOf(items: ParsedItem[]): Results {
    const results = items.flatMap((item) => {
      if (item.kind === 'all')
        return this.starred(item.table).flatMap(
          ({ columns, demand }) => columns?.map((name) => ({ name, demand, column: name })) ?? [undefined],
        );
      const path = item.expression.kind === 'column' ? item.expression.path : undefined;
      const [owner] = path ? this.ownersOf([this.members], path, false) : [];
      return [{ name: resultName(item), demand: owner?.demand ?? null, column: path?.name ?? '' }];
    });
    return results.every((result) => result !== undefined) ? results : undefined;
  }

  /** A column that tables are joined by is read in each one that may have it. */
  private readInAll(names: string[]): void {
    for (const name of names) {
      const owners = this.members.filter(({ columns }) => !columns || has(columns, name));
      for (const { demand } of owners.length > 0 ? owners : [this.members[0]])
        demand?.columns.push({ name, bits: BIT.SELECT });
    }
  }

  private starred(table: Partial<TableName> = {}): Member[] {
    const members = this.members.filter((member) => isCalled(member, table));
    if (members.length === 0) throw table.name === undefined ? errors.noTablesUsed() : errors.unknownTable(table.name);
    return members;
  }

  /** Among tables that were never defined, a column grant tells which has the column. Otherwise any of them may. */
  private ownersOf(chain: Member[][], { database, table, name }: ColumnPath, needsProof: boolean): Member[] {
    const isGranted = ({ demand }: Member): boolean =>
      demand !== null &&
      grantsOnName(grantsOf(this.reach.context.thread), demand.table.name).some(
        (grant) =>
          grant.database === demand.table.database && grant.columns.some((each) => isSameName(each.name, name)),
      );
    for (const scope of chain) {
      const members = scope.filter((member) => isCalled(member, { database, name: table }));
      const unknown = members.filter(({ columns }) => !columns);
      const guesses = table !== undefined ? members : needsProof ? [] : unknown;
      const owners = [members.filter(({ columns }) => has(columns, name)), unknown.filter(isGranted), guesses].find(
        (each) => each.length > 0,
      );
      if (owners) return owners;
    }
    return [];
  }
}

function* resolveSelect(reach: Reach, select: ParsedSelect): Task<Results> {
  const { items, from, where, groupBy, having, windows, orderBy } = select;
  const scope = new Scope(reach);
  yield* scope.open(from);
  scope.readStars(items);
  scope.readItems(items);
  const listed = scope.subqueries.splice(0);
  scope.readJoins();
  scope.read([where]);
  // These clauses may name a result instead of a column.
  const results = items.flatMap((item) => (item.kind === 'expression' ? [resultName(item)] : []));
  scope.read([...keysOf(groupBy?.keys ?? []), having?.condition], 'SELECT', results);
  scope.read(windows?.named.flatMap(keysOfWindow) ?? []);
  scope.read(keysOf(orderBy), 'SELECT', results);
  scope.subqueries = scope.subqueries.concat(listed);
  yield* scope.close();
  return scope.resultsOf(items);
}

function* resolveQuery(around: Reach, query: Query): Task<Results> {
  const common = new Map(around.common);
  const reach = { ...around, common };
  for (const { name, columns, query: inner } of query.with?.tables ?? []) {
    if (query.with?.isRecursive) common.set(name, columns);
    const results = yield* resolveQuery(reach, inner);
    common.set(name, columns ?? namesOf(results));
  }
  if (query.kind === 'select') return yield* resolveSelect(reach, query);
  let results: Results;
  if (query.kind === 'bracketed') results = yield* resolveQuery(reach, query.query);
  if (query.kind === 'set-operation') {
    results = yield* resolveQuery(reach, query.first);
    for (const operand of query.rest) yield* resolveQuery(reach, operand.query);
  }
  // The ORDER BY of such a query names its results, but it may have subqueries.
  const scope = new Scope(reach);
  if (query.kind === 'value-table') scope.read(query.rows.flat());
  scope.read(keysOf(query.orderBy), 'doubtful');
  yield* scope.close();
  return results;
}

function* resolveInsert(reach: Reach, insert: ParsedInsert): Task {
  const { table, columns, source, replaces, onDuplicate, returning } = insert;
  const scope = new Scope(reach);
  yield* scope.open(table);
  const demand = scope.change(table.name, 'INSERT');
  if (columns.length === 0) demand.columns.push({ name: null, bits: BIT.INSERT });
  if (replaces) scope.change(table.name, 'DELETE');
  scope.readStars(returning?.items);
  for (const column of columns) scope.use(column, 'INSERT');
  if (source.kind === 'values') scope.read(source.rows.flat(), 'INSERT');
  else scope.subqueries.push(source);
  scope.assign(onDuplicate?.assignments ?? [], 'doubtful');
  scope.readItems(returning?.items);
  // The target is out of its query's reach.
  yield* scope.close(false);
}

function* resolveChange(reach: Reach, change: ParsedUpdate | ParsedDelete): Task {
  const scope = new Scope(reach);
  yield* scope.open(change.table);
  if (change.kind === 'delete') {
    const aliases = change.targets?.tables.map(({ name }) => name) ?? [scope.members[0].alias];
    for (const alias of aliases) scope.change(alias, 'DELETE');
    // Only a statement on one table can delete from it without being allowed to read it.
    if (scope.members.length > 1) for (const { demand } of scope.members) if (demand) demand.bits |= BIT.SELECT;
    scope.readStars(change.returning?.items);
  }
  scope.readJoins();
  scope.read([change.where, ...keysOf(change.orderBy)]);
  if (change.kind === 'update') scope.assign(change.assignments, 'SELECT');
  else scope.readItems(change.returning?.items);
  yield* scope.close();
}

/** Gives a demand for each table that the statement names, and for a query, where each result comes from. */
export function* resolveStatement(
  context: Context,
  statement: RowStatement,
): Task<{ demands: Demand[]; results: Results }> {
  const reach: Reach = { context, demands: [], outer: [], common: new Map() };
  let results: Results;
  if (statement.kind === 'insert') yield* resolveInsert(reach, statement);
  else if (statement.kind === 'update' || statement.kind === 'delete') yield* resolveChange(reach, statement);
  else results = yield* resolveQuery(reach, statement);
  return { demands: reach.demands, results };
}
