/** One line for each term that the app and its lessons use. */

const PAGE_TERMS = {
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
    'The byte at which the newest record lies. If the next one lands beside it, a split assumes that keys arrive in order.',
  direction: 'Whether recent inserts each landed to the right or to the left of the one before, and how many in a row.',
  offset: 'Where the record’s data starts in the page. Its header lies just below that.',
  level: 'Leaves are level 0; the root has the highest level.',
  fill: 'The share of a page that its records and directory take.',
  'delete mark': 'DELETE only sets this bit. Purge removes the record later, once nobody can need it.',
  checksum:
    'A number computed from all of a page’s bytes when it is written to disk, and compared when it is read back.',
  'row format':
    'How a record’s header is laid out. REDUNDANT is the original; COMPACT and DYNAMIC share a smaller one.',
  'primary key':
    'The column, or columns, whose value names one row. InnoDB keeps a table’s rows in the order of this key.',
  heap: 'The part of a page where its records lie, in no particular order. Links put them in key order.',
  infimum: 'The fixed record, drawn as “start”, that begins every page’s chain. It counts as lower than any key.',
  supremum: 'The fixed record, drawn as “end”, that ends every page’s chain. It counts as higher than any key.',
  'binary search':
    'Finding something in a sorted list by trying the middle and dropping the wrong half, again and again.',
  purge: 'The background job that removes delete-marked records, once no reader can need them.',
  reorganize: 'To write a page’s records again, packed together in key order, so that its garbage becomes room.',
  'page split': 'A page with no room for a record shares its keys with a new page, and the level above gets a pointer.',
  'page merge': 'A page under half full moves its records into a neighbour, if they fit, and becomes free.',
  root: 'The top page of a tree, where every search starts. Its page number stays the same as the tree grows.',
  leaf: 'A page on the bottom level of a tree. Leaves hold the rows, or the entries of a secondary index.',
  'node pointer': 'A record above the leaves: a key, and the number of the page below that has the keys from there on.',
  rebuild: 'Copying a table’s rows in key order into a new file, which replaces the old one. OPTIMIZE TABLE does it.',
  'secondary index':
    'An extra tree, sorted by other columns. Each entry holds those columns and its row’s primary key.',
  'covering index': 'An index that holds every column a query needs, so that the rows themselves are not read.',
  tablespace: 'A file of InnoDB pages. By default each table has its own, whose name ends in .ibd.',
} as const;

const LATCH_TERMS = {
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

const EVENT_TERMS = {
  event: 'A job stored in the database: some SQL, and a schedule that says when to run it.',
  scheduler:
    'The part of the server that runs each event when it is due. It is off until event_scheduler is set to ON.',
  'wall clock': 'The time that people in one place read on their clocks. In many places it is moved twice a year.',
  UTC: 'The world’s reference time. It is the same everywhere, and is never moved for summer.',
  'time zone': 'The rules that give one place’s wall-clock time for each moment of UTC.',
  STARTS: 'The first time on a repeating event’s schedule. All the later ones are counted from it.',
  PRESERVE: 'ON COMPLETION PRESERVE keeps a finished event, disabled. Without it the event is deleted.',
  dump: 'A backup in the form of SQL statements. Restoring it means running them.',
  gap: 'The wall-clock times that never happen, when the clocks go forward.',
  fold: 'The wall-clock times that happen twice, when the clocks go back.',
  queue: 'The enabled events in order of their next run. It lives in memory and is planned afresh at every start.',
  'UTC-only rule':
    'The scheduler before 2007 forgot an event’s zone, and simply ran it every so many seconds or months of UTC.',
  SYSTEM: 'The zone of the server’s host. A dump does not say which that is.',
} as const;

const PRIVILEGE_TERMS = {
  privilege: 'Permission to do one kind of thing, such as SELECT or INSERT.',
  account: 'A user name together with the host that it may connect from, such as clerk@localhost.',
  grant: 'Some privileges given to an account or a role, on the whole server, a database, a table or a column.',
  phase: 'One stage of a privilege check. Each looks at one level, and can only add to what has been found.',
  'grant tables': 'The tables in the mysql database that keep the grants through a restart. No check reads them.',
  'grant cache': 'The server’s copy of all the grants in memory, which the checks read.',
  role: 'A named bundle of privileges. It counts only while it is a connection’s active role, or is inside that role.',
  'default role': 'The role that becomes active whenever an account logs in.',
  'database pattern': 'A database name in a grant, where % stands for any characters and _ for any one character.',
  'current database': 'The database that a connection chose when it logged in, or later with USE.',
  view: 'A stored query that has a name and is read like a table. It holds no rows of its own.',
  definer: 'The account whose privileges a view uses on its tables. Unless another is named, it is the view’s creator.',
  invoker: 'The account that runs a statement. An SQL SECURITY INVOKER view uses its privileges, not the definer’s.',
  'server definition': 'The address and login of another database server, stored under a name for tables to refer to.',
  'server cache':
    'The copy in memory of all the server definitions. Lookups, ALTER SERVER and DROP SERVER ask it first.',
  'mysql.servers': 'The table that keeps the server definitions through a restart. No lookup reads it.',
  'servers lock':
    'The lock around the cache of server definitions. Lookups share it, and a change holds it alone. The server calls it THR_LOCK_servers.',
  clone:
    'A copy of a cache entry in the caller’s own memory. It stays valid after the lock is released, and never sees a change.',
  'check record':
    'The state of one statement’s check of one table or view, carried from phase to phase. The server calls it GRANT_INFO.',
  grant_version:
    'A counter that every GRANT, REVOKE and FLUSH PRIVILEGES raises. A check record that is behind it is read again.',
  snapshot:
    'A connection’s own copy of its global and current-database privileges. REVOKE and FLUSH PRIVILEGES do not renew it.',
  PUBLIC: 'A role that every account has, and that is always on.',
} as const;

const LIVE_TERMS = {
  'row lock':
    'A row stamped by an unfinished statement is locked until that ends. A latch, by contrast, guards a page for a moment.',
  'redo log': 'A record of every change to a page, written before the page itself ever is. Recovery plays it again.',
  checkpoint: 'Changed pages are copied to the disk, so that the log before that point can be written over.',
  connection: 'One client’s line to the server. Each has a thread that runs its statements, one after another.',
  recovery:
    'What the server does after a crash: it reads the disk, replays the redo log, and undoes what was not finished.',
} as const;

export const SUBJECTS = {
  Pages: PAGE_TERMS,
  'Latches and RW locks': LATCH_TERMS,
  Events: EVENT_TERMS,
  'Privileges and servers': PRIVILEGE_TERMS,
  'Live server': LIVE_TERMS,
} as const;

export const GLOSSARY = { ...PAGE_TERMS, ...LATCH_TERMS, ...EVENT_TERMS, ...PRIVILEGE_TERMS, ...LIVE_TERMS } as const;

export type GlossaryTerm = keyof typeof GLOSSARY;

export const isTerm = (name: string): name is GlossaryTerm => Object.hasOwn(GLOSSARY, name);
