/** Decoding a tablespace's keys and rows, given its table's definition. */
export { liveRows, rowsOfPage } from './decode';
export { defineFile, type FileDefinition } from './define';
