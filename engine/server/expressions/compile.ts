// From an expression's tree to its operand: names are resolved and types worked out. MariaDB: `Item::fix_fields`.

import type { Call, ColumnPath, Expression } from '../../sql/expression-tree';
import type { Value } from '../../types/value';
import { collationNamed } from '../catalog/find-collation';
import { missingFunction } from '../catalog/mariadb-names';
import type { SqlError } from '../errors';
import { errors, unsupported } from '../errors';
import type { Context } from '../session/context';
import { AGGREGATORS, type Aggregate, firstOccurrences } from './aggregates';
import { arithmetic, negate } from './arithmetic';
import { firstThatEquals, firstThatHolds } from './choice';
import { constantOf, lookedUp, operandLike, parameterFor } from './constants';
import { asText } from './convert';
import { describeExpression } from './describe';
import { FUNCTIONS } from './functions/all';
import type { Site, SqlFunction, Standalone } from './operand';
import { beginExecution, integerOperand, NO_ROW, type Operand, Planner, withEvaluate } from './operand';
import { between, comparison, like, logic, membership, not, truthTest } from './predicates';
import { shift } from './shift';
import { readUserVariable, readVariable } from './variables';

/** What the names in an expression mean. */
export interface Scope {
  planner: Planner;
  /** Set for a view's own query, whose literals are no parameters of the statement. */
  view?: Pick<Site, 'definer'>;
  column(path: ColumnPath): Operand;
  describeColumn(path: ColumnPath): string;
  /** Collects the aggregates, in the clauses that may have any. */
  aggregates?: Aggregate[];
  /** Collects the operand of every part, for whoever wants to reason about the expression later. */
  parts?: Map<Expression, Operand>;
}

/** Compiling and evaluating both recurse, and a browser's worker has a small stack. */
const DEPTH_MAX = 400;

export function compile(scope: Scope, expression: Expression, depth = 0): Operand {
  if (depth > DEPTH_MAX) throw unsupported(`expressions over ${DEPTH_MAX} operators deep`);
  const operand = 'operands' in expression ? branch(scope, expression, depth) : leaf(scope, expression);
  scope.parts?.set(expression, operand);
  return operand;
}

type Branch = Extract<Expression, { operands: unknown }>;

function branch(scope: Scope, expression: Branch, depth: number): Operand {
  if (isAggregate(expression)) return aggregate(scope, expression, depth);
  const { planner, view, describeColumn } = scope;
  // The name is looked up first, since what seems a column may be a word of the call, as in TIMESTAMPDIFF(DAY, a, b).
  if (expression.kind === 'call') functionCalled(planner, expression);
  const operands = expression.operands.map((operand) => compile(scope, operand, depth + 1));
  const site = { planner, definer: view?.definer, describe: () => describeExpression(expression, describeColumn) };
  const result = operation(site, expression, operands);
  const constant = operands.every((operand) => operand.constant) && !isVolatile(expression);
  return constant ? folded(result) : result;
}

function isAggregate(expression: Expression): expression is Call & { isAggregate: true } {
  return expression.kind === 'call' && AGGREGATORS.has(expression.name.toUpperCase());
}

/** Whether it may give another value each time for the same operands. */
export function isVolatile(expression: Expression): boolean {
  return expression.kind === 'call' && FUNCTIONS.get(expression.name.toUpperCase())?.volatile === true;
}

function leaf({ planner, view, column }: Scope, expression: Exclude<Expression, Branch>): Operand {
  switch (expression.kind) {
    case 'column':
      return column(expression.path);
    case 'variable':
      return lookedUp(planner, (context) => readVariable(context, expression.variable));
    case 'user-variable':
      return lookedUp(planner, (context) => readUserVariable(context, expression.name));
    default:
      return view ? operandLike(constantOf(expression)) : parameterFor(planner, constantOf(expression));
  }
}

function operation(site: Site, expression: Branch, operands: Operand[]): Operand {
  const { planner } = site;
  const [first, second] = operands;
  switch (expression.kind) {
    case 'negate':
      return negate(site, first);
    case 'arithmetic':
      return arithmetic(site, expression.operator, first, second);
    case 'shift':
      return shift(planner, expression.operator, expression.unit, operands);
    case 'comparison':
      return comparison(planner, expression.operator, operands);
    case 'between':
      return between(planner, operands);
    case 'in':
      return membership(planner, operands);
    case 'like':
      return like(planner, operands, expression.escape);
    case 'is':
      return truthTest(expression.test, first);
    case 'not':
      return not(first);
    case 'logic':
      return logic(expression.operator, operands);
    case 'case':
      return expression.hasSubject ? firstThatEquals(planner, operands) : firstThatHolds(planner, operands, 'case');
    case 'collate':
      return collate(first, expression.collation);
    case 'call':
      return call(site, expression, operands);
  }
}

function collate(operand: Operand, name: string): Operand {
  const collation = collationNamed(name);
  const charset = operand.type === 'string' ? operand.collation.charset : collation.charset;
  if (charset !== collation.charset) throw errors.collationMismatch(collation.name, charset.name);
  return { type: 'string', collation, derivation: 'EXPLICIT', evaluate: asText(operand, charset) };
}

function functionCalled({ context }: Planner, { name, offset, distinct }: Call): SqlFunction {
  const known = FUNCTIONS.get(name.toUpperCase());
  if (!known) throw missingFunction(context.connection.database, name, offset);
  if (distinct) throw unsupported(`the function ${name.toUpperCase()}(DISTINCT ...)`, offset);
  return known;
}

function call(site: Site, expression: Call, operands: Operand[]): Operand {
  const known = functionCalled(site.planner, expression);
  const [fewest, most] = known.operands;
  if (operands.length < fewest || operands.length > most) throw errors.operandCount(expression.name);
  return known.apply(site, operands);
}

function aggregate(scope: Scope, { name, operands, distinct, offset }: Call, depth: number): Operand {
  const aggregator = AGGREGATORS.get(name.toUpperCase());
  if (!aggregator || !scope.aggregates) throw errors.misplacedAggregate();
  if (operands.length > 1 && distinct) throw unsupported('DISTINCT over several expressions', offset);
  if (operands.length > 1 || (operands.length === 0 && name.toUpperCase() !== 'COUNT')) throw errors.operandCount(name);
  const operand = operands[0]
    ? compile({ ...scope, aggregates: undefined }, operands[0], depth + 1)
    : integerOperand(() => 0);
  const created = aggregator(distinct ? firstOccurrences(operand) : operand);
  scope.aggregates.push(created);
  return created.result;
}

/** A constant is worked out once, unless it warns: then it warns for every row, as in MariaDB. */
function folded(operand: Operand): Operand {
  return withEvaluate({ ...operand, constant: true }, (row, execution) => {
    const { states, diagnostics } = execution;
    const known = states.get(operand) as Value | null | undefined;
    if (known !== undefined) return known;
    const warningsBefore = diagnostics.count;
    const value = operand.evaluate(row, execution);
    if (diagnostics.count === warningsBefore) states.set(operand, value);
    return value;
  });
}

/** Plans an expression that belongs to no query, as in SET or a schedule. `clause` is where it stands, for errors. */
export function standalone(context: Context, expression: Expression, clause: string): Standalone {
  const planner = new Planner(context);
  const column = (path: ColumnPath): never => {
    throw unknownColumn(path, clause, false);
  };
  const operand = compile({ planner, column, describeColumn: ({ name }) => name }, expression);
  const execution = beginExecution(planner, context);
  return { operand, read: (as) => as(operand)(NO_ROW, execution) };
}

/** The error for a name that none of a statement's tables has. */
export function unknownColumn({ database, table, name }: ColumnPath, clause: string, hasTables: boolean): SqlError {
  if (!hasTables && table !== undefined) return errors.unknownTableIn(table, clause);
  return errors.unknownColumn([database, table, name].filter((part) => part !== undefined).join('.'), clause);
}
