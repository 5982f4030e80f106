/** The levels of the latch order that storage uses. A thread takes latches from high numbers to low. */
export const LEVEL = {
  NO_ORDER_CHECK: 3000,
  LEVEL_NONE: 2000,
  DICT: 1000,
  INDEX_TREE: 900,
  TREE_NODE_NEW: 892,
  TREE_NODE: 890,
  FSP: 400,
  FSP_PAGE: 395,
  LOG: 170,
  BUF_POOL: 150,
} as const;
