import type { Facts } from '../../player/lab-adapter';
import { pairUp } from './pairs';
import { CONNECTIONS } from './words';
import type { ServersFrame } from './worker';

export function factsOf(frame: ServersFrame): Facts {
  const { table, cache, actors } = frame;
  const pairs = pairUp(frame);
  return {
    'servers in the table': table.map(({ name }) => name),
    'servers in the cache': cache.map(({ name }) => name),
    'cache agrees': pairs.every(({ differs }) => !differs),
    blocked: CONNECTIONS.filter((_, i) => actors[i].isBlocked),
    busy: CONNECTIONS.filter((_, i) => actors[i].pending),
    ...Object.fromEntries([
      ...pairs.flatMap(({ key, row, entry }) => [
        [`host of ${key} in the table`, row?.host ?? 'none'],
        [`host of ${key} in the cache`, entry?.host ?? 'none'],
      ]),
      ...actors.flatMap(({ answers, clone }, i) => [
        [`error of ${CONNECTIONS[i]}`, answers.at(-1)?.answer.error?.code ?? 0],
        [`host that ${CONNECTIONS[i]} got`, clone?.host ?? 'none'],
      ]),
    ]),
  };
}
