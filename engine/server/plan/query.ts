// A SELECT made ready to run, for the statement of that name and for INSERT ... SELECT.
import { contains, type Expression } from '../../sql/expression-tree';
import type { Select, SelectItem } from '../../sql/row-tree';
import type { Task } from '../../threads/thread';
import { findView } from '../catalog/names';
import { errors, unsupported, withoutWideCharacters } from '../errors';
import { aggregateRows } from '../execute/aggregating';
import { holdingLimit } from '../execute/holding-limit';
import { type Filter, filterOf, limited, type Match, readMatches } from '../execute/reading';
import type { SortKey } from '../execute/sort';
import { type Aggregate, identityOf } from '../expressions/aggregates';
import { compile, isVolatile, type Scope } from '../expressions/compile';
import { asShown } from '../expressions/domain';
import { type InputRow, type Operand, type Value, withEvaluate } from '../expressions/operand';
import type { Context } from '../session/context';
import { resolveName } from '../session/names';
import { type Output, sortKeys } from './ordering';
import { isNamed, NO_TABLE, openSource, type Source, scopeOf } from './source';

export interface Query {
  outputs: Output[];
  /** The rows to evaluate the outputs for. */
  read(): Task<Iterable<Match>>;
}

const HEADING_BYTES_MAX = 255;

export function* prepareQuery(context: Context, select: Select): Task<Query> {
  const { source, fill } = yield* openFrom(context, select);
  const aggregates: Aggregate[] = [];
  const scope = { ...scopeOf(context, source, 'SELECT'), aggregates };
  const outputs = select.items.flatMap((item) =>
    item.kind === 'all' ? allColumns(context, source, item) : [outputOf(scope, item, select)],
  );
  const filter = filterOf(context, source, select.where);
  const keys = sortKeys({ ...scopeOf(context, source, 'ORDER BY'), aggregates }, source, select.orderBy, outputs);

  return { outputs, read: () => readRows(select, { fill, filter, keys, aggregates, outputs }) };
}

interface Plan {
  fill?: () => Task;
  filter: Filter;
  keys: SortKey[];
  aggregates: Aggregate[];
  outputs: Output[];
}

function* readRows(select: Select, { fill, filter, keys, aggregates, outputs }: Plan): Task<Iterable<Match>> {
  if (fill) yield* fill();
  if (aggregates.length > 0)
    return limited([yield* aggregateRows(filter, aggregates, Boolean(select.where))], select.limit);
  if (!select.distinct) return yield* readMatches(filter, keys, select.limit);
  return limited(distinct(yield* readMatches(filter, keys, undefined), outputs), select.limit);
}

/** A view's rows are those that its own query reads, and its columns are that query's outputs over them. */
function* openFrom(context: Context, { from }: Select): Task<{ source: Source; fill?: () => Task }> {
  if (!from) return { source: NO_TABLE };
  const view = yield* findView(context, resolveName(context, from));
  if (!view) return { source: yield* openSource(context, from) };
  if (!view.query) throw unsupported(`running the pasted view ${view.name}`);
  context.usedTables = true;
  const { connection } = context;
  const account = view.security === 'DEFINER' ? view.definer : connection.account;
  const inner = yield* prepareQuery({ ...context, connection: { ...connection, account } }, view.query);
  const columns = inner.outputs.map(({ operand }, i) => ({ name: view.columns[i].name, operand }));
  const rows: InputRow[] = [];
  function* fill(): Task {
    const hold = holdingLimit();
    for (const { row } of yield* inner.read()) {
      hold([]);
      rows.push(row);
    }
  }
  return { source: { kind: 'computed', database: view.database, name: from.alias ?? view.name, columns, rows }, fill };
}

function allColumns({ connection }: Context, source: Source, { table }: SelectItem & { kind: 'all' }): Output[] {
  if (table && !isNamed(source, table))
    throw errors.unknownTable([table.database ?? connection.database, table.name].filter(Boolean).join('.'));
  if (source.kind === 'none') throw errors.noTablesUsed();
  for (const position of source.columns.keys()) source.needed?.add(position);
  return source.columns.map(({ name, operand }) => ({ heading: name, operand }));
}

function outputOf(
  scope: Scope,
  { expression, alias, text }: SelectItem & { kind: 'expression' },
  select: Select,
): Output {
  const operand = compile(scope, expression);
  const name = alias ?? defaultHeading(expression, text);
  const trimmed = name.replace(/^[\0- \x7f]+/, '');
  if (alias && trimmed !== alias) scope.context.diagnostics.warn(errors.spacesRemoved(alias));
  const evaluatedTwice = select.distinct
    ? expression.kind !== 'column'
    : select.orderBy.length > 0 && contains(expression, isVolatile);
  return { heading: asHeading(trimmed), operand: evaluatedTwice ? oncePerRow(operand) : operand };
}

/** A column or a literal goes by its own name, whatever brackets are around it; anything else by its text. */
function defaultHeading(expression: Expression, text: string): string {
  switch (expression.kind) {
    case 'column':
      return expression.path.name;
    case 'string':
      return expression.value;
    case 'number':
      return expression.text;
    case 'null':
      return 'NULL';
    case 'boolean':
      return expression.value ? 'TRUE' : 'FALSE';
    default:
      return text;
  }
}

function asHeading(name: string): string {
  const heading = withoutWideCharacters(name.slice(0, 2 * HEADING_BYTES_MAX)).replaceAll('\0', '\\x00');
  return heading.slice(0, new TextEncoder().encodeInto(heading, new Uint8Array(HEADING_BYTES_MAX)).read);
}

/** What is sorted on or compared must be what is shown, even if it is random. */
function oncePerRow(operand: Operand): Operand {
  const values = new WeakMap<InputRow, Value | null>();
  return withEvaluate(operand, (row) => {
    if (!values.has(row)) values.set(row, operand.evaluate(row));
    return values.get(row) ?? null;
  });
}

function* distinct(matches: Iterable<Match>, outputs: Output[]): Generator<Match> {
  const operands = outputs.map(({ operand }) => asShown(operand));
  const hold = holdingLimit();
  const seen = new Set<string>();
  for (const match of matches) {
    const identity = operands.map((operand) => identityOf(operand, operand.evaluate(match.row))).join(';');
    if (seen.has(identity)) continue;
    seen.add(hold([identity])[0]);
    yield match;
  }
}
