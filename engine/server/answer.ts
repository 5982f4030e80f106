import { ParseError } from '../sql/parse-error';
import { type Place, placeAfter } from '../sql/script';
import { CorruptPage, PoolFull, RowTooLong } from '../storage/handler';
import { errors, SqlError, unsupported } from './errors';

export interface Warning {
  level: 'Note' | 'Warning' | 'Error';
  code: number;
  message: string;
}

export interface Failure {
  code: number;
  sqlstate: string;
  message: string;
  /** Where in the statement's text a syntax error or an unsupported feature lies. */
  offset?: number;
}

/** What a statement answers: rows, a count or an error. A connection command that works answers nothing. */
export interface Answer {
  columns?: string[];
  rows?: (string | null)[][];
  affectedRows?: number;
  error?: Failure;
  warnings?: Warning[];
}

const WARNINGS_KEPT_MAX = 64;

/** The warnings and notes of one statement. MariaDB: `Diagnostics_area`. */
export class Diagnostics {
  readonly warnings: Warning[] = [];
  /** How many were raised, kept or not. */
  count = 0;
  /** Strict mode: while a statement stores values, a warning fails it. */
  strict = false;
  /** The number that errors give the row that is being stored, from 1. */
  row = 0;

  /** Returns null, the value of most operations that warn. */
  warn(condition: SqlError): null {
    if (this.strict) throw condition;
    this.add('Warning', condition);
    return null;
  }

  note(condition: SqlError): void {
    this.add('Note', condition);
  }

  /** IF EXISTS and IF NOT EXISTS turn an error into a note. */
  failUnless(excused: boolean, condition: SqlError): void {
    if (!excused) throw condition;
    this.note(condition);
  }

  /** Runs something whose warnings are none of the user's business. */
  silently<Result>(work: () => Result): Result {
    const { strict, count } = this;
    this.strict = false;
    try {
      return work();
    } finally {
      Object.assign(this, { strict, count });
      this.warnings.splice(count);
    }
  }

  private add(level: Warning['level'], { code, message }: SqlError): void {
    if (this.count++ < WARNINGS_KEPT_MAX) this.warnings.push({ level, code, message });
  }
}

const EXCERPT_LENGTH = 40;

/** What the client is told of an error. Any other exception is a fault of the engine's, and is thrown on. */
export function failureOf(error: unknown, text: string, start?: Place): Failure {
  const { code, sqlstate, message, offset } = asSqlError(error, text, start);
  return offset === undefined ? { code, sqlstate, message } : { code, sqlstate, message, offset };
}

function asSqlError(error: unknown, text: string, start?: Place): SqlError {
  if (error instanceof SqlError) return error;
  if (error instanceof ParseError)
    return error.reason === 'syntax' ? syntaxError(error, text, start) : unsupported(error.detail, error.offset);
  if (error instanceof PoolFull) return errors.poolFull(`${error.poolBytes / 2 ** 20} MiB`);
  if (error instanceof CorruptPage) return errors.corruptIndex(error.message);
  if (error instanceof RowTooLong) {
    const { recordBytes, recordBytesMax } = error;
    return errors.rowTooLarge(
      `: the record needs ${recordBytes} bytes and may have ${recordBytesMax}, since two must fit in a page. Latchwork does not store long values off-page`,
    );
  }
  throw error;
}

function syntaxError({ detail, offset }: ParseError, text: string, start?: Place): SqlError {
  const { line, column } = placeAfter(text.slice(0, offset), start);
  const [excerpt] = text.slice(offset, offset + EXCERPT_LENGTH).split(/;?\s*(?:\n|$)/);
  const near = excerpt ? `near '${excerpt}'` : 'where the statement ends';
  return new SqlError(
    1064,
    '42000',
    `You have an error in your SQL syntax at line ${line}, column ${column}, ${near}: expected ${detail}`,
    offset,
  );
}
