import { ARRAY } from '../layout';
import { readCells } from '../wait-array';

/** InnoDB: `sync_array_validate`. */
export function isWaitArrayValid(memory) {
  return readCells(memory).length === memory.words[memory.at.waitArray + ARRAY.cellsInUse];
}
