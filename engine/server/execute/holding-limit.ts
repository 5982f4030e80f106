import { errors } from '../errors';

const ROWS_MAX = 2_000_000;
const MEGABYTES_MAX = 256;
/** About what a value takes besides its text. */
const VALUE_BYTES = 16;

/** Counts the rows that a statement holds in memory, and fails it before the browser's tab would. */
export function holdingLimit(): <Values extends readonly unknown[]>(values: Values) => Values {
  let rows = 0;
  let bytes = 0;
  return (values) => {
    for (const value of values) bytes += VALUE_BYTES + (typeof value === 'string' ? value.length : 0);
    if (++rows > ROWS_MAX) throw errors.tooMuchHeld(`${ROWS_MAX} rows`);
    if (bytes > MEGABYTES_MAX * 2 ** 20) throw errors.tooMuchHeld(`${MEGABYTES_MAX} MiB`);
    return values;
  };
}
