/** What the app's reader of users' files may use of the engine. */
export { readReport, type SemaphoreReport } from './reports/read-report';
export { type ByteSource, isGzip } from './tablespace';
export { condenseDump } from './text/condense';
export { decodeText, TEXT_BYTES_MAX } from './text/decode';
export { RECOGNISED_BYTES, recogniseFile } from './text/recognise';
