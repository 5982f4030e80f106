/** Finds rows of the grant cache by a key. A list is indexed when it is first searched, and may then only grow. */
export class RowIndex<Row> {
  private readonly lists = new WeakMap<readonly Row[], { readonly places: Map<string, number[]>; indexed: number }>();

  constructor(private readonly keyOf: (row: Row) => string) {}

  /** Where the rows lie that have the same key as this one. */
  placesIn(rows: readonly Row[], like: Row): readonly number[] {
    const list = this.lists.get(rows) ?? { places: new Map<string, number[]>(), indexed: 0 };
    if (list.indexed === 0) this.lists.set(rows, list);
    for (; list.indexed < rows.length; list.indexed++) {
      const key = this.keyOf(rows[list.indexed]);
      if (!list.places.get(key)?.push(list.indexed)) list.places.set(key, [list.indexed]);
    }
    return list.places.get(this.keyOf(like)) ?? [];
  }
}
