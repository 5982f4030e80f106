export const LIVE_TERMS = {
  'row lock':
    'A row stamped by an unfinished statement is locked until that ends. A latch, by contrast, guards a page for a moment.',
  'redo log': 'A record of every change to a page, written before the page itself ever is. Recovery plays it again.',
  checkpoint: 'Changed pages are copied to the disk, so that the log before that point can be written over.',
  connection: 'One client’s line to the server. Each has a thread that runs its statements, one after another.',
  recovery:
    'What the server does after a crash: it reads the disk, replays the redo log, and undoes what was not finished.',
} as const;
