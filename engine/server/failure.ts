import { ParseError } from '../sql/parse-error';
import { type Place, placeAfter } from '../sql/script';
import { CorruptPage, PoolFull, RowTooLong } from '../storage/errors';
import type { Failure } from './answer';
import { errors, SqlError, unsupported } from './errors';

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
