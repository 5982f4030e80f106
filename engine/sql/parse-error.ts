/** Text that gives no syntax tree: it is not SQL, or it is SQL outside the subset. */
export class ParseError extends Error {
  constructor(
    readonly reason: 'syntax' | 'unsupported',
    /** What was expected, or the name of the feature. */
    readonly detail: string,
    readonly offset: number,
  ) {
    super(detail);
  }
}
