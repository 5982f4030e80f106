/** One line for each term that the app uses. */
export const GLOSSARY = {
  'B-tree':
    'An index as a tree of pages: upper pages hold pointers, and the leaves at the bottom hold the entries in key order.',
  page: 'The unit in which InnoDB reads and writes, 16 KiB unless the server was set up otherwise.',
  record: 'One entry in a page: a row, a secondary index entry, or a pointer to a page on the level below.',
  slot: 'Two bytes at the end of the page that point at the last record of a group, so that a search can skip whole groups.',
  'page directory': 'The slots, in key order. A search halves it until one group of at most 8 records is left.',
  owns: 'The last record of a group is its owner, and counts the group: 4 to 8 records, except at the two ends.',
  'heap top':
    'Records are stored in the order they arrive, in an area called the heap. This is where the next one would go.',
  'heap number': 'A record’s place in the heap, counted in order of arrival. The infimum is 0 and the supremum 1.',
  'free list': 'Deleted records whose bytes can be used again. An insert looks only at the first one.',
  garbage: 'Bytes in the heap that no record uses. Reorganizing the page turns them back into room.',
  room: 'The largest record that would fit at the top of the heap, leaving space for the directory to grow.',
  'last insert':
    'Where the newest record lies. If the next one lands beside it, a split assumes that keys arrive in order.',
  direction: 'Whether recent inserts each landed to the right or to the left of the one before, and how many in a row.',
  offset: 'Where the record’s data starts in the page. Its header lies just below that.',
  level: 'Leaves are level 0; the root has the highest level.',
  fill: 'The share of a page that its records and directory take.',
  'delete mark': 'DELETE only sets this bit. Purge removes the record later, once nobody can need it.',
  latch:
    'A short-lived lock on something in memory. Many may hold it in S (shared) mode, or one in X (exclusive) mode.',
  checksum:
    'A number computed from all of a page’s bytes when it is written to disk, and compared when it is read back.',
  'row format':
    'How a record’s header is laid out. REDUNDANT is the original; COMPACT and DYNAMIC share a smaller one.',
  mutex: 'A latch that one thread at a time may hold.',
  'lock word':
    'One word of memory: 1 while the mutex is taken. Test-and-set writes 1 and reads the old value in one step.',
  waiters: 'A flag that says somebody may be asleep, so the thread that leaves must send a signal.',
  'wait array':
    'Where threads sleep: each takes a cell with an event, and a signal sets the events of the cells for that latch.',
  'wait-for graph': 'An arrow from each blocked thread to the threads in its way. A cycle is a deadlock.',
  'latch order':
    'Every latch has a level, and a thread takes latches from high levels to low, so that no two threads can wait for each other.',
  interleaving: 'One order in which the steps of all threads could happen.',
  'spin waits':
    'How often a thread began to spin: to keep reading the latch for a while, in the hope of not having to sleep.',
  'OS waits': 'How often a thread gave up spinning and went to sleep, which costs far more than a spin.',
  guard: 'A small mutex inside each rw-latch, held only while the latch’s fields are read or changed.',
  'wait-ex':
    'A writer’s claim on a latch that still has readers. It keeps new readers out until the writer has had its turn.',
  condition: 'A queue where a thread sleeps until another signals that what it waits for may have come true.',
  prlock: 'The server layer’s reader-preferring lock: a waiting writer never holds up a reader.',
  'rw-latch': 'InnoDB’s latch for many readers (S) or one writer (X). It prefers writers.',
  gap: 'The wall-clock times that never happen, when the clocks go forward.',
  fold: 'The wall-clock times that happen twice, when the clocks go back.',
  queue: 'The enabled events in order of their next run. It lives in memory and is planned afresh at every start.',
  'UTC-only rule':
    'The scheduler before 2007 forgot an event’s zone, and simply ran it every so many seconds or months of UTC.',
  SYSTEM: 'The zone of the server’s host. A dump does not say which that is.',
  clone:
    'A copy of a cache entry in the caller’s own memory. It stays valid after the lock is released, and never sees a change.',
  'check record':
    'The state of one statement’s check of one table or view, carried from phase to phase. The server calls it GRANT_INFO.',
  grant_version:
    'A counter that every GRANT, REVOKE and FLUSH PRIVILEGES raises. A check record that is behind it is read again.',
  snapshot: 'A connection’s own copy of its global and current-database privileges. No counter ever marks it as stale.',
  PUBLIC: 'A role that every account has, and that is always on.',
  'row lock':
    'A row stamped by an unfinished statement is locked until that ends. A latch, by contrast, guards a page for a moment.',
  'redo log': 'A record of every change to a page, written before the page itself ever is. Recovery plays it again.',
  checkpoint: 'Changed pages are copied to the disk, so that the log before that point can be written over.',
} as const;

export type GlossaryTerm = keyof typeof GLOSSARY;
