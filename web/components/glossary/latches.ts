export const LATCH_TERMS = {
  latch:
    'A short-lived lock on something in memory. Many may hold it in S (shared) mode, or one in X (exclusive) mode.',
  mutex: 'A latch that one thread at a time may hold.',
  'lock word':
    'One word of memory: 1 while the mutex is taken. Test-and-set writes 1 and reads the old value in one step.',
  waiters: 'A flag that is up (1) when somebody may be asleep, so the thread that leaves must send a signal.',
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
  thread:
    'One line of work inside the server. Many run at once, in the same memory, and any can be paused at any step.',
  'test-and-set': 'Writes 1 to a word of memory and reports what was there before, in one step that nothing can split.',
  'critical section': 'The work that a thread does while it holds a mutex.',
  'wait cell': 'One thread’s place in the wait array. It names the latch that the thread wants, and has an event.',
  'cell event':
    'A switch in a wait cell. A signal sets it, which wakes the sleeper, and it stays set until it is reset.',
  'lost wake-up': 'A thread sleeps although it could go on, and no signal is on its way.',
  fence: 'An instruction that makes a processor finish its earlier reads and writes before it does the later ones.',
  sweep: 'A background thread’s regular walk through the wait array, which wakes any sleeper whose latch is free.',
  deadlock: 'Threads wait for each other in a circle, so none of them can ever go on.',
  'semaphore report': 'The wait array as a server prints it. “Semaphore” is InnoDB’s word there for any latch.',
  starvation: 'A thread waits without limit because others keep going ahead of it.',
  'metadata lock':
    'The server’s lock on a table’s definition. It keeps ALTER TABLE away while a transaction uses the table.',
} as const;
