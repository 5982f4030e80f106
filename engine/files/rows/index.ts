/** Decoding a tablespace's keys and rows, given its table's definition. */
export { liveRows, type PageRow, rowsOfPage } from './decode';
export { type DefinedIndex, defineFile, type FileDefinition } from './define';
