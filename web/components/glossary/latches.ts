export const LATCH_TERMS = {
  latch:
    'A short-lived lock on something in memory. Many may hold it in S (shared) mode, or one in X (exclusive) mode.',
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
} as const;
