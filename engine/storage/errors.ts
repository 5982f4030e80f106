/** The failures that storage reports to the server, which words them for the client. InnoDB: `dberr_t`. */
import type { Field } from './record/shape';

export class DuplicateKey extends Error {
  constructor(
    readonly indexName: string,
    /** The stored values of the key's own columns. */
    readonly key: readonly Field[],
  ) {
    super(`Duplicate entry for key '${indexName}'`);
  }
}

export class RowTooLong extends Error {
  constructor(
    readonly recordBytes: number,
    readonly recordBytesMax: number,
  ) {
    super(`The row needs ${recordBytes} bytes, but a record can have at most ${recordBytesMax}`);
  }
}

export class PoolFull extends Error {
  constructor(readonly poolBytes: number) {
    super(`The buffer pool of ${poolBytes / 2 ** 20} MiB is full`);
  }
}

export class CorruptPage extends Error {}
