/** The lab's ready scenes. Each is a set-up and a few suggested moves; all that happens in them is the engine's doing. */

import type { Preset } from '../../player/lab-adapter';
import type { SceneOf } from '../../player/stored/scene-format';
import type { EngineAction, LoadOrder, PagesAction, PagesScene, PagesSettings } from './worker';

export type SampleSetup = Extract<SceneOf<'pages'>['setup'], { kind: 'sample' }>;

/** The tablespace that comes with the app. */
export const SAMPLE: SampleSetup = {
  kind: 'sample',
  definition:
    'CREATE TABLE t (code VARCHAR(190) NOT NULL, n INT NOT NULL, PRIMARY KEY (code), KEY by_n (n)) CHARSET=latin1 ROW_FORMAT=COMPACT;',
};

/** So that Play has something to show: a search of the index `by_n`. */
export const SAMPLE_SEARCH = { kind: 'find-in-file', indexId: '17', key: '444' } as const;

const PAGE_BYTES = 4096;
const GZIP_FIRST_BYTE = 0x1f;

export async function fetchSample({ damage }: SampleSetup): Promise<File> {
  const response = await fetch('sample.ibd.gz').catch(() => null);
  if (!response?.ok) throw new Error('the sample file could not be fetched from the server');
  const fetched = await response.blob();
  if (!damage) return new File([fetched], 'sample.ibd');
  // Some hosts unzip it on the way.
  const isZipped = new Uint8Array(await fetched.slice(0, 1).arrayBuffer())[0] === GZIP_FIRST_BYTE;
  const stream = isZipped ? fetched.stream().pipeThrough(new DecompressionStream('gzip')) : fetched.stream();
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  bytes[damage.page * PAGE_BYTES + damage.offset] = damage.value;
  return new File([bytes], 'damaged.ibd');
}

export interface Move {
  readonly label: string;
  /** It is shown before the move and all through it, so it gives a state only as the one that the move starts from. */
  readonly note: string;
  readonly action: PagesAction;
}

export interface PagesPreset extends Preset {
  readonly settings: PagesSettings;
  readonly setup: readonly EngineAction[];
  readonly moves: readonly Move[];
}

const table = { database: 'd', name: 't' };
const sql = (text: string): EngineAction => ({ kind: 'sql', text });
const insert = (...keys: number[]): EngineAction => ({ kind: 'insert', table, keys });
const load = (order: LoadOrder, count: number): EngineAction => ({ kind: 'load', table, order, count });
const on = (kind: 'delete' | 'find', key: number): EngineAction => ({ kind, table, key });
const create = (columns: string, name = 't'): string => `CREATE TABLE ${name} (${columns}) CHARSET=latin1;`;
const sized = (rowWidth: number, pageSize = 16384): PagesSettings => ({ pageSize, rowFormat: 'dynamic', rowWidth });

const DATABASE = sql('CREATE DATABASE d; USE d;');
const COLUMNS = 'id INT PRIMARY KEY, v VARCHAR(4000) NOT NULL';
const PLAIN = [DATABASE, sql(create(COLUMNS))];

const RACE_BATCHES = 10;
const RACE_BATCH_ROWS = 300;

function raceBatch(batch: number): string {
  const rows = `SELECT seq, REPEAT('x', 100) FROM seq_1_to_${RACE_BATCHES * RACE_BATCH_ROWS}`;
  const window = `LIMIT ${batch * RACE_BATCH_ROWS}, ${RACE_BATCH_ROWS};`;
  return `INSERT INTO ascending ${rows} ${window}\nINSERT INTO random ${rows} ORDER BY RAND(7) ${window}`;
}

export const PRESETS: readonly PagesPreset[] = [
  {
    id: 'first-rows',
    title: 'How a page keeps its rows',
    settings: sized(900),
    setup: [...PLAIN, insert(40, 10, 60, 30, 70, 50)],
    moves: [
      {
        label: 'Insert 20',
        note: 'This is a page of a MariaDB table, and each numbered box is a row. A slot is a shortcut to a group of rows, and may own 8 at most.',
        action: insert(20),
      },
      {
        label: 'Insert 45',
        note: 'Counting the end marker, 20 brought its group to 8, the limit. Watch what one more row does to it.',
        action: insert(45),
      },
      {
        label: 'Find 60',
        note: 'What are slots for? A search uses them to skip whole groups of rows.',
        action: on('find', 60),
      },
    ],
  },
  {
    id: 'slot-split',
    title: 'A slot overflows',
    settings: sized(420),
    setup: [...PLAIN, insert(10, 20, 30, 40, 50, 60, 70, 80, 85, 90, 95, 99, 42, 44, 47, 55)],
    moves: [
      {
        label: 'Insert 45',
        note: 'The rows of this page are cut into groups, and each group has a slot. Slot 2 starts with 8 rows, the most it may own, and 45 falls among them.',
        action: insert(45),
      },
      { label: 'Find 60', note: 'A search uses the slots to skip whole groups.', action: on('find', 60) },
      {
        label: 'Add 20 rows',
        note: 'Twenty more rows are too many for a page that starts nearly half full.',
        action: load('random', 20),
      },
    ],
  },
  {
    id: 'three-rows',
    title: 'Three rows',
    settings: sized(200),
    setup: [...PLAIN, insert(30, 10, 20)],
    moves: [
      {
        label: 'Insert 15',
        note: 'The rows arrived as 30, 10, 20 and lie in the page in that order. Links put them in key order.',
        action: insert(15),
      },
      { label: 'Delete 10', note: 'A delete only marks the row. Purge then unlinks it.', action: on('delete', 10) },
    ],
  },
  {
    id: 'full-page',
    title: 'Search a page of 700',
    settings: sized(0),
    setup: [
      DATABASE,
      sql(`${create('id INT PRIMARY KEY')} INSERT INTO t SELECT seq FROM seq_1_to_700 ORDER BY RAND(3);`),
    ],
    moves: [
      {
        label: 'Find 444',
        note: 'Each small brick is one of 700 rows, in a column over the slot that owns it. Walking to 444 would take 444 comparisons. Count how many the slots need.',
        action: on('find', 444),
      },
      {
        label: 'Add 30 rows',
        note: 'Thirty more rows are too many for a page that starts almost full.',
        action: load('ascending', 30),
      },
    ],
  },
  {
    id: 'borrow-merge',
    title: 'Slots borrow and merge',
    settings: sized(420),
    setup: [...PLAIN, load('ascending', 14), insert(65)],
    moves: [
      {
        label: 'Delete 20',
        note: 'Slot 1 starts with 4 rows, the fewest it may own, and loses 20. Watch the border between its group and the next.',
        action: on('delete', 20),
      },
      {
        label: 'Delete 30',
        note: 'This time slots 1 and 2 both start with 4 rows, and none to spare.',
        action: on('delete', 30),
      },
    ],
  },
  {
    id: 'free-list',
    title: 'Free list and reorganize',
    settings: sized(900),
    setup: [...PLAIN, load('ascending', 16), sql('DELETE FROM t WHERE id IN (30, 70, 110);')],
    moves: [
      {
        label: 'Insert a short row',
        note: 'Deleted rows leave holes in the page’s bytes, at the bottom. The holes wait on a free list. Watch where a new row is written.',
        action: sql("INSERT INTO t VALUES (45, REPEAT('s', 300));"),
      },
      {
        label: 'Insert a long row',
        note: 'What if a row fits neither a hole nor the unused space, but would fit in all of them together?',
        action: sql("INSERT INTO t VALUES (95, REPEAT('l', 2000));"),
      },
    ],
  },
  {
    id: 'first-split',
    title: 'The first page split',
    settings: sized(900),
    setup: [...PLAIN, load('ascending', 16), insert(55)],
    moves: [
      {
        label: 'Insert 125',
        note: 'The table starts as one full page. A page never grows, so watch how InnoDB makes room for one more row.',
        action: insert(125),
      },
      {
        label: 'Add 12 ascending',
        note: 'Keys that arrive in order split a page differently.',
        action: load('ascending', 12),
      },
    ],
  },
  {
    id: 'merge',
    title: 'Pages merge',
    settings: sized(900),
    setup: [...PLAIN, load('ascending', 33), sql('DELETE FROM t WHERE id BETWEEN 150 AND 200;')],
    moves: [
      {
        label: 'Delete 20',
        note: 'The table starts with three pages of rows under a root, whose keys show the way. Watch what a delete does to a page that is under half full.',
        action: on('delete', 20),
      },
      {
        label: 'Delete most rows',
        note: 'With few rows left, the tree can lose a level.',
        action: sql('DELETE FROM t WHERE id > 100;'),
      },
    ],
  },
  {
    id: 'three-levels',
    title: 'Three levels',
    settings: sized(400, 4096),
    setup: [DATABASE, sql(create('id INT, v VARCHAR(700), PRIMARY KEY (id, v)')), load('ascending', 200)],
    moves: [
      {
        label: 'Find 1230',
        note: 'Long keys and small pages make a tall tree. The rows are in the bottom pages, and the keys above show the way. Watch which pages a search reads.',
        action: on('find', 1230),
      },
      {
        label: 'Add 100 at random',
        note: 'A split adds a pointer above, which can split that page too.',
        action: load('random', 100),
      },
    ],
  },
  {
    id: 'secondary',
    title: 'A secondary index',
    settings: sized(900),
    setup: [
      DATABASE,
      sql(create('id INT PRIMARY KEY, score INT, v VARCHAR(4000) NOT NULL, KEY by_score (score)')),
      load('ascending', 18),
    ],
    moves: [
      {
        label: 'Find score 47',
        note: 'The index by_score is a second tree. Its entries hold a score and the id of the row.',
        action: sql('SELECT id, score, v FROM t WHERE score = 47;'),
      },
      {
        label: 'Change a score',
        note: 'The row changes in place, but its index entry has to move.',
        action: sql('UPDATE t SET score = 50 WHERE id = 20;'),
      },
    ],
  },
  {
    id: 'ascending-random',
    title: 'Ascending or random keys',
    settings: sized(100),
    setup: [DATABASE, sql(create(COLUMNS, 'ascending')), sql(create(COLUMNS, 'random'))],
    moves: [
      {
        label: 'Load both tables',
        note: 'The same 3,000 rows go into both tables: in key order, and shuffled. Which needs more pages?',
        action: sql(Array.from({ length: RACE_BATCHES }, (_, batch) => raceBatch(batch)).join('\n')),
      },
      {
        label: 'Rebuild random',
        note: 'A rebuild inserts the rows again in key order.',
        action: sql('OPTIMIZE TABLE random;'),
      },
    ],
  },
];

/** `clock` is the time in seconds that NOW() will answer throughout the scene. */
export function sceneOf({ settings, setup, moves }: PagesPreset, clock: number): PagesScene {
  return {
    setup: { kind: 'engine', settings, seed: 1, clock, actions: setup },
    actions: moves.map(({ action }) => action),
    opened: [],
  };
}
