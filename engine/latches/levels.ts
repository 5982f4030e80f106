/**
 * The latch order. A thread takes latches from high levels to low, so that no two can wait for each other; most
 * levels have exceptions that some other latch makes safe.
 *
 * These are InnoDB's levels in MySQL 3.23 and 4.0, from `sync0sync.h`, where each name starts with `SYNC_`.
 */

export const LEVEL = {
  NO_ORDER_CHECK: 3000,
  LEVEL_NONE: 2000,
  DICT: 1000,
  DICT_AUTOINC_MUTEX: 999,
  FOREIGN_KEY_CHECK: 998,
  PURGE_IS_RUNNING: 997,
  DICT_HEADER: 995,
  IBUF_HEADER: 914,
  IBUF_PESS_INSERT_MUTEX: 912,
  IBUF_MUTEX: 910,
  INDEX_TREE: 900,
  TREE_NODE_NEW: 892,
  TREE_NODE_FROM_HASH: 891,
  TREE_NODE: 890,
  PURGE_SYS: 810,
  PURGE_LATCH: 800,
  TRX_UNDO: 700,
  RSEG: 600,
  RSEG_HEADER_NEW: 591,
  RSEG_HEADER: 590,
  TRX_UNDO_PAGE: 570,
  EXTERN_STORAGE: 500,
  FSP: 400,
  FSP_PAGE: 395,
  IBUF_BITMAP_MUTEX: 351,
  IBUF_BITMAP: 350,
  KERNEL: 300,
  REC_LOCK: 299,
  TRX_LOCK_HEAP: 298,
  TRX_SYS_HEADER: 290,
  LOG: 170,
  RECV: 168,
  SEARCH_SYS: 160,
  BUF_POOL: 150,
  BUF_BLOCK: 149,
  DOUBLEWRITE: 140,
  ANY_LATCH: 135,
  THR_LOCAL: 133,
  MEM_HASH: 131,
  MEM_POOL: 130,
} as const;

export type LevelName = keyof typeof LEVEL;

/** One way to be admitted. Everything that it names must hold; with nothing named, it always does. */
interface Way {
  /** Every held level is greater than this. */
  readonly above?: number;
  readonly has?: readonly LevelName[];
  readonly lacks?: readonly LevelName[];
  readonly whilePrintingPool?: true;
}

const ALWAYS: readonly Way[] = [{}];
const holdingAny = (...names: LevelName[]): Way[] => names.map((name) => ({ has: [name] }));

/** A level that is not listed has only the plain rule: above its own number. */
const EXCEPTIONS: Partial<Record<LevelName, readonly Way[]>> = {
  NO_ORDER_CHECK: ALWAYS,
  LEVEL_NONE: ALWAYS,
  DICT: [{ above: 1000 }, { whilePrintingPool: true }],
  IBUF_HEADER: [{ above: 399, lacks: ['IBUF_MUTEX', 'IBUF_PESS_INSERT_MUTEX'] }],
  IBUF_PESS_INSERT_MUTEX: [{ above: 399, lacks: ['IBUF_MUTEX'] }],
  IBUF_MUTEX: [{ above: 394 }],
  INDEX_TREE: [{ above: 889 }, { has: ['IBUF_MUTEX', 'FSP'], above: 394 }],
  TREE_NODE_NEW: holdingAny('FSP_PAGE', 'IBUF_MUTEX'),
  TREE_NODE_FROM_HASH: ALWAYS,
  TREE_NODE: [...holdingAny('INDEX_TREE'), { above: 889 }],
  RSEG_HEADER_NEW: [{ has: ['KERNEL', 'FSP_PAGE'] }],
  RSEG_HEADER: holdingAny('RSEG'),
  TRX_UNDO_PAGE: [...holdingAny('TRX_UNDO', 'RSEG', 'PURGE_SYS'), { above: 570 }],
  EXTERN_STORAGE: ALWAYS,
  FSP: [...holdingAny('FSP'), { above: 400 }],
  FSP_PAGE: holdingAny('FSP'),
  IBUF_BITMAP: [{ has: ['IBUF_BITMAP_MUTEX'], above: 349 }, { above: 350 }],
  REC_LOCK: [{ has: ['KERNEL'], above: 298 }, { above: 299 }],
  BUF_BLOCK: [{ has: ['BUF_POOL'], above: 148 }, { above: 149 }],
};

export interface Admission {
  readonly admitted: boolean;
  /** The way that admitted the latch, or all the ways, none of which did. */
  readonly rule: string;
  /** What the server prints for a refusal. */
  readonly message: string | null;
}

const NAMES = new Map<number, LevelName>((Object.keys(LEVEL) as LevelName[]).map((name) => [LEVEL[name], name]));

function levelName(level: number): LevelName | undefined {
  return NAMES.get(level);
}

const waysOf = (name: LevelName): readonly Way[] => EXCEPTIONS[name] ?? [{ above: LEVEL[name] }];

function wayText({ above, has = [], lacks = [], whilePrintingPool }: Way): string {
  const parts = [
    ...has.map((name) => `holds ${name}`),
    ...(above === undefined ? [] : [`holds nothing at or below ${above}`]),
    ...lacks.map((name) => `does not hold ${name}`),
    ...(whilePrintingPool ? ['is printing the buffer pool'] : []),
  ];
  return parts.join(' and ') || 'always';
}

export function ruleOf(name: LevelName): string {
  return waysOf(name).map(wayText).join(', or ');
}

/** The first held level that a way forbids. InnoDB: `sync_thread_levels_g`. */
const tooLow = ({ above = 0 }: Way, held: readonly number[]): number | undefined =>
  held.find((other) => other <= above);

function isOpen({ has, lacks, whilePrintingPool }: Way, held: readonly number[], isPrintingPool: boolean): boolean {
  const isHeld = (other: LevelName): boolean => held.includes(LEVEL[other]);
  return (has?.every(isHeld) ?? true) && !lacks?.some(isHeld) && (!whilePrintingPool || isPrintingPool);
}

function wayIn(name: LevelName, held: readonly number[], isPrintingPool: boolean): Way | undefined {
  return waysOf(name).find((way) => isOpen(way, held, isPrintingPool) && tooLow(way, held) === undefined);
}

/** The verdict of `admit`, without the cost of its words. */
export function isAdmitted(level: number, held: readonly number[]): boolean {
  const name = levelName(level);
  return name !== undefined && wayIn(name, held, false) !== undefined;
}

/** InnoDB: the checks in `sync_thread_add_level`. */
export function admit(level: number, held: readonly number[], isPrintingPool = false): Admission {
  const name = levelName(level);
  if (!name) return { admitted: false, rule: 'no rule', message: `InnoDB error: unknown sync level ${level}` };
  const way = wayIn(name, held, isPrintingPool);
  if (way) return { admitted: true, rule: wayText(way), message: null };
  const failed = waysOf(name).find((each) => isOpen(each, held, isPrintingPool));
  const message = failed
    ? `InnoDB error: sync levels should be > ${failed.above} but a level is ${tooLow(failed, held)}`
    : `InnoDB error: sync level ${level} needs a thread that ${ruleOf(name)}`;
  return { admitted: false, rule: ruleOf(name), message };
}
