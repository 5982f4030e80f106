// What the terms of ORDER BY refer to.
import type { ColumnPath, Expression } from '../../sql/expression-tree';
import type { Ordering } from '../../sql/row-tree';
import { isSameName } from '../catalog/definition';
import { errors } from '../errors';
import type { SortKey } from '../execute/sort';
import { compile, type Scope } from '../expressions/compile';
import type { Operand } from '../expressions/operand';
import { findColumn, type Source } from './source';

/** A column of a query's result. */
export interface Output {
  heading: string;
  operand: Operand;
}

/** A bare name means an output before a column of the table; inside an expression it is the other way round. */
export function sortKeys(scope: Scope, source: Source, orderBy: Ordering[], outputs: Output[] = []): SortKey[] {
  const isColumn = (operand: Operand): boolean => source.columns.some((column) => column.operand === operand);

  function outputNamed({ table, name }: ColumnPath): Operand | undefined {
    const named = outputs
      .filter(({ heading }) => table === undefined && isSameName(heading, name))
      .map(({ operand }) => operand);
    const computed = named.find((operand) => !isColumn(operand));
    if (!computed && new Set(named).size > 1) throw errors.ambiguousColumn(name, 'ORDER BY');
    return computed ?? named[0];
  }

  const column: Scope['column'] = (path) => (findColumn(source, path) < 0 && outputNamed(path)) || scope.column(path);

  function resolve(expression: Expression): Operand {
    const position = positionOf(expression);
    if (position === undefined)
      return (
        (expression.kind === 'column' && outputNamed(expression.path)) || compile({ ...scope, column }, expression)
      );
    if (!outputs[position - 1]) throw errors.unknownColumn(String(position), 'ORDER BY');
    return outputs[position - 1].operand;
  }

  return orderBy
    .map(({ expression, descending }) => ({ operand: resolve(expression), descending }))
    .filter(({ operand }) => !operand.constant);
}

function positionOf(expression: Expression): number | undefined {
  const literal = expression.kind === 'negate' ? expression.operands[0] : expression;
  if (literal.kind !== 'number' || !/^\d+$/.test(literal.text)) return undefined;
  return literal === expression ? Number(literal.text) : -Number(literal.text);
}
