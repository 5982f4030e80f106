import fc from 'fast-check';

// biome-ignore format: one fragment a line would fill three screens
const FRAGMENTS = [
  '', '(', ')', ',', ';', '.', '*', "'", '"', '`', '\\', '@', '@@', '/*', '*/', '/*!50106', '-- ', '#', '\n', '\t', '|', '\0', '%',
  '\ud800', '表', '😀', 'NULL', 'DEFAULT', 'NOT', '0', '-1', '1.5', '1e999', '18446744073709551616', '0x', "x'f'", "''", '``',
  "'0000-00-00'", "'9999-12-31 23:59:59'", '__proto__', 'constructor', 'DELIMITER //\n', 'BEGIN', 'END', '\nmysql> ', '\\G',
];

/** For a longer run: `FUZZ_RUNS=5000 FUZZ_SEED=2 npx vitest run fuzz`. */
export const FUZZING = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 150) };
export const FUZZING_MILLISECONDS_MAX = 600_000;

const wordsOf = (text: string): string[] => text.match(/\w+|\s+|[\s\S]/g) ?? [];

/** One of the samples, with a few words replaced, added or removed. */
export function mutationsOf(samples: string[]): fc.Arbitrary<string> {
  const words = [...new Set(samples.flatMap(wordsOf))];
  const word = fc.oneof(fc.constantFrom(...FRAGMENTS), fc.constantFrom(...words));
  const edit = fc.tuple(fc.noBias(fc.nat()), fc.nat(2), word);
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([sample, edits]) => {
      const edited = wordsOf(sample);
      for (const [place, removed, added] of edits) edited.splice(place % (edited.length + 1), removed, added);
      return edited.join('');
    });
}
