import type { ColumnPath, Expression } from '../../sql/expression-tree';
import { PRECEDENCE } from '../../sql/grammar/operators';

const FUNCTION_NAMES: Record<string, string> = { length: 'octet_length', now: 'current_timestamp', ceil: 'ceiling' };
const TIGHTEST = PRECEDENCE.sign + 1;

/** An expression as MariaDB spells it in a message: normalised, with only the brackets that it needs. */
export function describeExpression(root: Expression, describeColumn: (path: ColumnPath) => string): string {
  function describe(expression: Expression, floor = 0): string {
    const level = precedenceOf(expression);
    const text = spell(expression, level);
    return level < floor ? `(${text})` : text;
  }

  function spell(expression: Expression, level: number): string {
    const list = (operands: Expression[]): string => operands.map((operand) => describe(operand)).join(',');
    const part = (i: number): string =>
      'operands' in expression ? describe(expression.operands[i], i === 0 ? level : level + 1) : '';
    switch (expression.kind) {
      case 'null':
        return 'NULL';
      case 'boolean':
        return String(Number(expression.value));
      case 'number':
        return expression.text;
      case 'string':
        return `'${expression.value.replace(/['\\]/g, '\\$&')}'`;
      case 'hex':
        return `0x${expression.digits}`;
      case 'column':
        return describeColumn(expression.path);
      case 'variable':
        return `@@${expression.variable.name}`;
      case 'user-variable':
        return `@${expression.name}`;
      case 'negate':
        return `-${part(0)}`;
      case 'not':
        return `!${part(0)}`;
      case 'is':
        return `${part(0)} is ${expression.test.toLowerCase()}`;
      case 'collate':
        return `${part(0)} collate ${expression.collation}`;
      case 'arithmetic':
      case 'comparison':
        return `${part(0)} ${expression.operator} ${part(1)}`;
      case 'logic':
        return expression.operands.map((_, i) => part(i)).join(` ${expression.operator.toLowerCase()} `);
      case 'between':
        return `${part(0)} between ${part(1)} and ${part(2)}`;
      case 'in':
        return `${part(0)} in (${list(expression.operands.slice(1))})`;
      case 'like':
        return `${part(0)} like ${part(1)}`;
      case 'shift':
        return `${part(0)} ${expression.operator} interval ${part(1)} ${expression.unit.toLowerCase()}`;
      case 'case': {
        const { operands } = expression;
        const word = (left: number): string => (left === 1 ? 'else ' : left % 2 ? 'when ' : 'then ');
        const parts = operands.map(
          (operand, i) => (expression.hasSubject && i === 0 ? '' : word(operands.length - i)) + describe(operand),
        );
        return `case ${parts.join(' ')} end`;
      }
      case 'call': {
        const name = expression.name.toLowerCase();
        return `${FUNCTION_NAMES[name] ?? name}(${list(expression.operands) || (name === 'count' ? '0' : '')})`;
      }
    }
  }

  return describe(root);
}

function precedenceOf(expression: Expression): number {
  switch (expression.kind) {
    case 'logic':
      return { OR: PRECEDENCE.or, XOR: PRECEDENCE.xor, AND: PRECEDENCE.and }[expression.operator];
    case 'comparison':
    case 'is':
      return PRECEDENCE.comparison;
    case 'between':
    case 'in':
    case 'like':
      return PRECEDENCE.predicate;
    case 'shift':
      return PRECEDENCE.sum;
    case 'arithmetic':
      return '+-'.includes(expression.operator) ? PRECEDENCE.sum : PRECEDENCE.product;
    case 'negate':
    case 'not':
      return PRECEDENCE.sign;
    default:
      return TIGHTEST;
  }
}
