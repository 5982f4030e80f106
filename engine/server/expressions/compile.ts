import type { Call, ColumnPath, Expression } from '../../sql/expression-tree';
import { collationNamed } from '../catalog/find-collation';
import { errors, unsupported } from '../errors';
import type { Context } from '../session/context';
import { AGGREGATORS, type Aggregate, firstOccurrences } from './aggregates';
import { arithmetic, negate, type Site } from './arithmetic';
import { firstThatEquals, firstThatHolds } from './choice';
import { asText } from './convert';
import { describeExpression } from './describe';
import { FUNCTIONS } from './functions/all';
import { hexLiteral, integerLiteral, numberLiteral } from './literals';
import { NULL_OPERAND, type Operand, textOperand, type Value, withEvaluate } from './operand';
import { between, comparison, like, logic, membership, not, truthTest } from './predicates';
import { shift } from './shift';
import { readUserVariable } from './user-variables';
import { readVariable } from './variables';

/** What the names in an expression mean. */
export interface Scope {
  context: Context;
  column(path: ColumnPath): Operand;
  describeColumn(path: ColumnPath): string;
  /** Collects the aggregates, in the clauses that may have any. */
  aggregates?: Aggregate[];
}

/** Compiling and evaluating both recurse, and a browser's worker has a small stack. */
const DEPTH_MAX = 400;

export function compile(scope: Scope, expression: Expression, depth = 0): Operand {
  if (depth > DEPTH_MAX) throw unsupported(`expressions over ${DEPTH_MAX} operators deep`);
  if (expression.kind === 'column') return scope.column(expression.path);
  if (!('operands' in expression)) return Object.assign(leaf(scope.context, expression), { constant: true });
  if (isAggregate(expression)) return aggregate(scope, expression, depth);

  const operands = expression.operands.map((operand) => compile(scope, operand, depth + 1));
  const site = { context: scope.context, describe: () => describeExpression(expression, scope.describeColumn) };
  const result = operation(site, expression, operands);
  const constant = operands.every((operand) => operand.constant) && !isVolatile(expression);
  return constant ? folded(scope.context, result) : result;
}

function isAggregate(expression: Expression): expression is Call & { isAggregate: true } {
  return expression.kind === 'call' && AGGREGATORS.has(expression.name.toUpperCase());
}

/** Whether it may give another value each time for the same operands. */
export function isVolatile(expression: Expression): boolean {
  return expression.kind === 'call' && FUNCTIONS.get(expression.name.toUpperCase())?.volatile === true;
}

function leaf(context: Context, expression: Exclude<Expression, { operands: unknown } | { kind: 'column' }>): Operand {
  switch (expression.kind) {
    case 'null':
      return NULL_OPERAND;
    case 'boolean':
      return integerLiteral(Number(expression.value));
    case 'number':
      return numberLiteral(expression.text);
    case 'string':
      return textOperand(() => expression.value);
    case 'hex':
      return hexLiteral(expression.digits);
    case 'variable':
      return readVariable(context, expression.variable);
    case 'user-variable':
      return readUserVariable(context, expression.name);
  }
}

function operation(site: Site, expression: Extract<Expression, { operands: unknown }>, operands: Operand[]): Operand {
  const { context } = site;
  const [first, second] = operands;
  switch (expression.kind) {
    case 'negate':
      return negate(site, first);
    case 'arithmetic':
      return arithmetic(site, expression.operator, first, second);
    case 'shift':
      return shift(context, expression.operator, expression.unit, operands);
    case 'comparison':
      return comparison(context, expression.operator, operands);
    case 'between':
      return between(context, operands);
    case 'in':
      return membership(context, operands);
    case 'like':
      return like(context, operands, expression.escape);
    case 'is':
      return truthTest(context, expression.test, first);
    case 'not':
      return not(context, first);
    case 'logic':
      return logic(context, expression.operator, operands);
    case 'case':
      return expression.hasSubject ? firstThatEquals(context, operands) : firstThatHolds(context, operands, 'case');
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

function call(site: Site, { name, offset, distinct }: Call, operands: Operand[]): Operand {
  const known = FUNCTIONS.get(name.toUpperCase());
  if (!known || distinct)
    throw unsupported(`the function ${name.toUpperCase()}${distinct ? '(DISTINCT ...)' : ''}`, offset);
  const [fewest, most] = known.operands;
  if (operands.length < fewest || operands.length > most) throw errors.operandCount(name);
  return known.apply(site, operands);
}

function aggregate(scope: Scope, { name, operands, distinct, offset }: Call, depth: number): Operand {
  const aggregator = AGGREGATORS.get(name.toUpperCase());
  if (!aggregator || !scope.aggregates) throw errors.misplacedAggregate();
  if (operands.length > 1 && distinct) throw unsupported('DISTINCT over several expressions', offset);
  if (operands.length > 1 || (operands.length === 0 && name.toUpperCase() !== 'COUNT')) throw errors.operandCount(name);
  const operand = operands[0]
    ? compile({ ...scope, aggregates: undefined }, operands[0], depth + 1)
    : integerLiteral(0);
  const created = aggregator(scope.context, distinct ? firstOccurrences(operand) : operand);
  scope.aggregates.push(created);
  return created.result;
}

/** A constant is worked out once, unless it warns: then it warns for every row, as on the server. */
function folded({ diagnostics }: Context, operand: Operand): Operand {
  let known: Value | null | undefined;
  return withEvaluate({ ...operand, constant: true }, (row) => {
    if (known !== undefined) return known;
    const warningsBefore = diagnostics.count;
    const value = operand.evaluate(row);
    if (diagnostics.count === warningsBefore) known = value;
    return value;
  });
}
