// The order of the source, lowest layer first. Within each folder, an entry may import only earlier ones. An entry is a
// file or a folder, or a list of them that may not import each other. docs/architecture.md says what each one holds.
export type Layer = string | readonly string[];

export const LAYERS: Record<string, readonly Layer[]> = {
  engine: [
    'threads',
    'latches',
    'storage',
    'time',
    'types',
    'sql',
    'server',
    'files',
    'scenes',
    'cli',
    'bench',
    'compare',
    'tools',
  ],
  'engine/storage': [
    'format',
    'record',
    ['errors', 'trace-events', 'counters'],
    'page',
    ['log', 'buffer'],
    'mtr',
    'space',
    'btree',
    'table',
    'lock',
    'undo',
    'trx',
    'row',
    'recovery',
    'start',
    'handler',
  ],
  'engine/server': [
    ['errors', 'accounts', 'shared', 'mdl'],
    'answer',
    'catalog',
    'grants',
    'session',
    ['events', 'servers'],
    'expressions',
    'schemas',
    'privileges',
    'plan',
    'execute',
    'statements',
    'dispatch',
    'client',
    ['scheduler', 'pasted', 'purge'],
    'start-up',
  ],
  'engine/server/statements': ['schema', 'rows', ['accounts', 'events', 'servers'], 'show', 'table'],
  web: ['workers', 'components', 'player', 'labs', 'lessons', 'shell', 'main'],
};

const LAB_WORKER = /^web\/labs\/.+\/worker\.ts$/;

/** Where a file that matches `from` imports something that matches `to`, one of the two must be the `door`. */
export const DOORS: readonly { from: RegExp; to: RegExp; door?: RegExp; rule: string }[] = [
  {
    from: /^engine\/server\//,
    to: /^engine\/storage\//,
    door: /^engine\/storage\/handler\.ts$/,
    rule: 'The server reaches storage through storage/handler.ts alone.',
  },
  {
    from: /^engine\//,
    to: /^(web\/|(react|react-dom|zustand|d3-[^/]+)(\/|$))/,
    rule: 'The engine knows nothing of the app.',
  },
  {
    from: /^web\/(?!workers\/)/,
    to: /^engine\//,
    door: LAB_WORKER,
    rule: "A lab's worker.ts and web/workers are the only doors to the engine.",
  },
  {
    from: LAB_WORKER,
    to: /^engine\//,
    door: /^engine\/scenes\/[^/]+\/index\.ts$/,
    rule: 'A lab uses its own engine/scenes/<lab>/index.ts.',
  },
];
