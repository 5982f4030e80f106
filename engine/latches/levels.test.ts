import { expect, test } from 'vitest';
import { admit, LEVEL } from './levels';

const isAdmitted = (name, held) =>
  admit(
    LEVEL[name],
    held
      .split(' ')
      .filter(Boolean)
      .map((each) => LEVEL[each]),
  ).admitted;

const PLAIN = {
  DICT: 1000,
  DICT_AUTOINC_MUTEX: 999,
  FOREIGN_KEY_CHECK: 998,
  PURGE_IS_RUNNING: 997,
  DICT_HEADER: 995,
  PURGE_SYS: 810,
  PURGE_LATCH: 800,
  TRX_UNDO: 700,
  RSEG: 600,
  IBUF_BITMAP_MUTEX: 351,
  KERNEL: 300,
  TRX_LOCK_HEAP: 298,
  TRX_SYS_HEADER: 290,
  LOG: 170,
  RECV: 168,
  SEARCH_SYS: 160,
  BUF_POOL: 150,
  DOUBLEWRITE: 140,
  ANY_LATCH: 135,
  THR_LOCAL: 133,
  MEM_HASH: 131,
  MEM_POOL: 130,
};

/** For each level: its number, what may be held when it is taken, and what may not. */
const SPECIAL = {
  NO_ORDER_CHECK: [3000, ['MEM_POOL'], []],
  LEVEL_NONE: [2000, ['MEM_POOL'], []],
  IBUF_HEADER: [914, ['', 'FSP'], ['FSP_PAGE', 'IBUF_MUTEX', 'IBUF_PESS_INSERT_MUTEX']],
  IBUF_PESS_INSERT_MUTEX: [912, ['FSP', 'IBUF_PESS_INSERT_MUTEX'], ['FSP_PAGE', 'IBUF_MUTEX']],
  IBUF_MUTEX: [910, ['FSP_PAGE'], ['IBUF_BITMAP_MUTEX']],
  INDEX_TREE: [
    900,
    ['TREE_NODE', 'IBUF_MUTEX FSP FSP_PAGE'],
    ['PURGE_SYS', 'FSP', 'IBUF_MUTEX FSP_PAGE', 'IBUF_MUTEX FSP IBUF_BITMAP_MUTEX'],
  ],
  TREE_NODE_NEW: [892, ['FSP_PAGE', 'IBUF_MUTEX'], ['', 'INDEX_TREE FSP']],
  TREE_NODE_FROM_HASH: [891, ['SEARCH_SYS'], []],
  TREE_NODE: [890, ['', 'TREE_NODE', 'INDEX_TREE LOG'], ['PURGE_SYS']],
  RSEG_HEADER_NEW: [591, ['KERNEL FSP_PAGE'], ['', 'KERNEL', 'FSP_PAGE']],
  RSEG_HEADER: [590, ['RSEG LOG'], ['', 'TRX_UNDO']],
  TRX_UNDO_PAGE: [570, ['RSEG_HEADER', 'TRX_UNDO LOG', 'RSEG LOG', 'PURGE_SYS LOG'], ['TRX_UNDO_PAGE']],
  EXTERN_STORAGE: [500, ['MEM_POOL'], []],
  FSP: [400, ['EXTERN_STORAGE', 'FSP FSP_PAGE'], ['FSP_PAGE']],
  FSP_PAGE: [395, ['FSP LOG'], ['', 'INDEX_TREE']],
  IBUF_BITMAP: [350, ['FSP_PAGE', 'IBUF_BITMAP_MUTEX IBUF_BITMAP'], ['IBUF_BITMAP', 'IBUF_BITMAP_MUTEX KERNEL']],
  REC_LOCK: [299, ['IBUF_BITMAP', 'KERNEL REC_LOCK'], ['REC_LOCK', 'KERNEL TRX_LOCK_HEAP']],
  BUF_BLOCK: [149, ['SEARCH_SYS', 'BUF_POOL BUF_BLOCK'], ['BUF_BLOCK', 'BUF_POOL DOUBLEWRITE']],
};

test('every level is in one of the two tables below', () => {
  expect([...Object.keys(PLAIN), ...Object.keys(SPECIAL)].sort()).toEqual(Object.keys(LEVEL).sort());
});

test.each(Object.entries(PLAIN))('%s is admitted above %i only', (name, level) => {
  expect(LEVEL[name]).toBe(level);
  expect([admit(level, []).admitted, admit(level, [3000, level + 1]).admitted]).toEqual([true, true]);
  expect(admit(level, [3000, level])).toMatchObject({
    admitted: false,
    message: `InnoDB error: sync levels should be > ${level} but a level is ${level}`,
  });
});

test.each(Object.entries(SPECIAL))('%s has its exceptions', (name, [level, admitted, refused]) => {
  expect(LEVEL[name]).toBe(level);
  expect([...admitted, ...refused].filter((held) => isAdmitted(name, held))).toEqual(admitted);
});

test('DICT is also admitted while the buffer pool is being printed, and an unknown level never is', () => {
  expect(admit(LEVEL.DICT, [LEVEL.BUF_POOL], true).admitted).toBe(true);
  expect(admit(777, [])).toMatchObject({ admitted: false, message: expect.stringContaining('777') });
});
