/** What the app's reader of users' files may use of the engine. */
export { readReport, type SemaphoreReport } from './reports/index';
export { type ByteSource, isGzip } from './tablespace';
export { condenseDump, decodeText, RECOGNISED_BYTES, recogniseFile, TEXT_BYTES_MAX } from './text/index';
