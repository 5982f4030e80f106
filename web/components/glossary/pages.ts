export const PAGE_TERMS = {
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
