/** What the well-known latches guard. A report gives a latch's name, or only the file that created it. */
import type { Latch, WaitRecord } from './report';

interface KnownLatch {
  name: string;
  guards: string;
  /** Matches the printed name, in lower case with `_` for punctuation. */
  printed: RegExp;
  /** `mutex` or `rw`, then the stem of the creating file, in the server or in Latchwork. */
  created?: RegExp;
}

const known = (name: string, printed: RegExp, created: RegExp | undefined, what: string): KnownLatch => ({
  name,
  printed,
  created,
  guards: `Guards ${what}.`,
});

// biome-ignore format: a table reads best with a row to a line
const KNOWN: readonly KnownLatch[] = [
  known('page latch', /^(buf_)?block_lock/, /^rw (buf0buf|buffer-pool)$/, 'one page in the buffer pool, while it is used, changed or read from disk'),
  known('index tree latch', /^index_(lock|tree)/, /^rw tree$/, "the shape of one index's B-tree; page splits and merges hold it against other writers"),
  known('dictionary operation latch', /^dict_(operation|sys_latch)/, undefined, 'table definitions against DDL while purge, statistics and foreign key checks use them'),
  known('index tree or dictionary operation latch', /^$/, /^rw dict0dict$/, "the shape of one index's B-tree, or table definitions during DDL; the same file creates both"),
  known('dictionary mutex', /^dict_sys/, /^mutex (dict0dict|dictionary)$/, 'the cache of table and index definitions, which opening a table needs'),
  known('adaptive hash index latch', /^btr_search/, /^rw btr0sea$/, 'the adaptive hash index, the shortcut from a key to its leaf page'),
  known('buffer pool flush mutex', /flush_(state|list)/, undefined, 'the list of changed pages and the batches that write them to disk'),
  known('buffer pool mutex', /^buf_pool/, /^mutex (buf0buf|buffer-pool)$/, "the buffer pool's lists of pages, or the state of one of its blocks"),
  known('block mutex', /^(buf_)?block_mutex/, undefined, 'the pin count and I/O state of one block in the buffer pool'),
  known('doublewrite mutex', /dblwr|doublewrite/, /^mutex buf0dblwr$/, 'the doublewrite buffer, which pages pass through on their way to disk'),
  known('log flush order mutex', /log_flush_order/, undefined, 'the order in which changed pages join the flush list'),
  known('checkpoint latch', /checkpoint_lock/, /^rw log0log$/, 'the writing of a checkpoint to the redo log'),
  known('redo log mutex', /^log_(sys|write)/, /^mutex (log0log|mini-transaction)$/, 'the redo log buffer, which every change to a page is written to'),
  known('kernel mutex', /^kernel_mutex/, undefined, 'all transactions and row locks, in servers up to 5.5'),
  known('kernel or server mutex', /^$/, /^mutex srv0srv$/, "all transactions and row locks up to 5.5, and the background threads' state in later servers"),
  known('lock system mutex', /^lock_(sys|wait|mutex)/, /^mutex lock0lock$/, 'the queues of row and table locks'),
  known('transaction system mutex', /^trx_sys/, /^mutex trx0sys$/, 'the list of active transactions and their read views'),
  known('rollback segment mutex', /rseg/, /^mutex trx0rseg$/, 'one rollback segment, which hands out undo logs'),
  known('purge latch', /^(trx_)?purge/, /^(rw|mutex) trx0purge$/, "purge's view of which old row versions may be removed"),
  known('tablespace latch', /^(fil_)?space_latch|^fil_space/, /^rw (fil0fil|space)$/, 'the allocation and freeing of pages in one tablespace'),
  known('file system mutex', /^fil_(system|shard)/, /^mutex fil0fil$/, 'the list of tablespaces and their open files'),
  known('change buffer mutex', /^ibuf/, /^mutex ibuf0ibuf$/, 'the change buffer, which keeps changes to index pages that are not in memory'),
  known('auto-increment mutex', /autoinc/, undefined, "one table's auto-increment counter"),
];

function recognise({ wait, printedName, createdAt }: WaitRecord): KnownLatch | undefined {
  if (printedName) {
    const name = printedName.toLowerCase().replace(/^&/, '').replace(/\W+/g, '_').replace(/^new_/, '');
    return name ? KNOWN.find(({ printed }) => printed.test(name)) : undefined;
  }
  const stem = /(?:^|[\\/])([\w-]+)(?:\.\w+)? line \d+$/.exec(createdAt ?? '')?.[1];
  return KNOWN.find(({ created }) => created?.test(`${wait.wants === 'mutex' ? 'mutex' : 'rw'} ${stem}`));
}

export function latchesOf(records: readonly WaitRecord[]): Latch[] {
  const latches = new Map<string, Latch>();
  for (const record of records) {
    const address = record.wait.latch;
    const [earlier, latch] = [latches.get(address), recognise(record)];
    latches.set(address, {
      address,
      name: earlier?.name ?? latch?.name ?? record.printedName,
      guards: earlier?.guards ?? latch?.guards ?? null,
      createdAt: earlier?.createdAt ?? record.createdAt,
    });
  }
  return [...latches.values()];
}
