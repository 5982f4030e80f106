// The words that give an outline its shape.
import { INTERVAL_UNITS } from '../../time/interval';

const words = (text: string): ReadonlySet<string> => new Set(text.split(' '));

export const CLAUSES = words('FROM WHERE GROUP HAVING ORDER LIMIT OFFSET FETCH INTO FOR LOCK PROCEDURE RETURNING');
export const JOIN_WORDS = words('JOIN STRAIGHT_JOIN INNER CROSS LEFT RIGHT OUTER NATURAL');
export const MODIFIER =
  /^(ALL|DISTINCT|DISTINCTROW|STRAIGHT_JOIN|(HIGH|LOW)_PRIORITY|DELAYED|IGNORE|QUICK|INTO|SQL_(CALC_FOUND_ROWS|(NO_)?CACHE|\w+_RESULT))$/;

/** A type, a collation, a window or a variable follows. */
export const BEFORE_NON_COLUMN = words('AS COLLATE USING OVER SET CHARSET @@');

/** Functions whose first operand is a keyword. */
export const TAKES_UNIT = /^(EXTRACT|TIMESTAMPADD|TIMESTAMPDIFF|GET_FORMAT)$/;

/** Keywords of expressions that are not reserved, so that a column can be called the same. */
export const SOFT_WORDS = words(
  'END ESCAPE UNKNOWN SOUNDS ANY SOME ROLLUP PRECEDING FOLLOWING UNBOUNDED CURRENT ROW NULLS BOOLEAN MODE LANGUAGE QUERY EXPANSION SIGNED MEMBER',
);

export const isIntervalUnit = (word: string): boolean => INTERVAL_UNITS.some((unit) => unit === word);
