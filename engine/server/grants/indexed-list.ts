// One list of the grant cache, as a thread keeps it. A row is found by its key, or with others through an index, at a
// cost that does not depend on the length of the list. Rows stay in the order in which their keys were added, since
// SHOW GRANTS and the choice between two equally good rows go by that.
//
// A draft lies over a list and holds only its own changes, so it is cheap to make and to throw away. The list beneath
// must not change while the draft is in use.

/** Gives the value under which a row is found. It looks only at the row's key, which never changes. */
export type RowIndex<Key> = (key: Key) => string;

interface Place<Row> {
  readonly id: string;
  readonly order: number;
  row: Row;
}

type Groups<Row> = Map<string, Set<Place<Row>>>;

export class IndexedList<Key, Facts> {
  private readonly places = new Map<string, Place<Key & Facts>>();
  /** An index is built when it is first used, and kept up from then on. */
  private readonly indexes = new Map<RowIndex<Key>, Groups<Key & Facts>>();
  /** The rows beneath a draft that it has replaced or removed. */
  private readonly covered = new Set<string>();
  private nextOrder: number;

  constructor(
    private readonly idOf: RowIndex<Key>,
    private readonly beneath?: IndexedList<Key, Facts>,
  ) {
    this.nextOrder = beneath?.nextOrder ?? 0;
  }

  get(key: Key): (Key & Facts) | undefined {
    return this.placeOf(this.idOf(key))?.row;
  }

  all(): (Key & Facts)[] {
    return this.select((list) => [...list.places.values()]);
  }

  /** The rows that an index has under any of the values. */
  under(index: RowIndex<Key>, values: string[]): (Key & Facts)[] {
    return this.select((list) => {
      const groups = list.groupsOf(index);
      const found: Place<Key & Facts>[] = [];
      for (const value of new Set(values)) for (const place of groups.get(value) ?? []) found.push(place);
      return found;
    });
  }

  /** Takes the place of the row with the same key, or else goes last. */
  put(row: Key & Facts): void {
    const id = this.idOf(row);
    const own = this.places.get(id);
    if (own) {
      own.row = row;
      return;
    }
    const place = { id, order: this.placeOf(id)?.order ?? this.nextOrder++, row };
    this.places.set(id, place);
    if (this.beneath) this.covered.add(id);
    for (const [index, groups] of this.indexes) addTo(groups, index(row), place);
  }

  remove(key: Key): void {
    const id = this.idOf(key);
    const own = this.places.get(id);
    if (this.beneath) this.covered.add(id);
    if (!own) return;
    this.places.delete(id);
    for (const [index, groups] of this.indexes) {
      const value = index(key);
      groups.get(value)?.delete(own);
      if (groups.get(value)?.size === 0) groups.delete(value);
    }
  }

  private placeOf(id: string): Place<Key & Facts> | undefined {
    return this.places.get(id) ?? (this.covered.has(id) ? undefined : this.beneath?.placeOf(id));
  }

  private select(find: (list: IndexedList<Key, Facts>) => Place<Key & Facts>[]): (Key & Facts)[] {
    const own = find(this);
    const found = this.beneath ? [...find(this.beneath).filter(({ id }) => !this.covered.has(id)), ...own] : own;
    return found.sort((a, b) => a.order - b.order).map(({ row }) => row);
  }

  private groupsOf(index: RowIndex<Key>): Groups<Key & Facts> {
    const built = this.indexes.get(index);
    if (built) return built;
    const groups: Groups<Key & Facts> = new Map();
    for (const place of this.places.values()) addTo(groups, index(place.row), place);
    this.indexes.set(index, groups);
    return groups;
  }
}

function addTo<Row>(groups: Groups<Row>, value: string, place: Place<Row>): void {
  if (!groups.get(value)?.add(place)) groups.set(value, new Set([place]));
}
