/**
 * Assertions stay on: an engine that has broken its own rules must stop rather than draw something untrue.
 * InnoDB: `ut_a`.
 */
export function assert(condition: unknown, broken: string): asserts condition {
  if (!condition) throw new Error(`Engine invariant broken: ${broken}`);
}
