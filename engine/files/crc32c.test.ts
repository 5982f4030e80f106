import reference from 'crc-32/crc32c';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { crc32c } from './crc32c';

test('bytes of any length up to a page have the CRC that the usual method gives them', () => {
  const all = Uint8Array.from({ length: 65_536 }, (_, i) => Math.imul(i * i, 0x9e3779b1) >>> 24);
  const lengths = fc.oneof(fc.nat(4000), fc.nat(all.length), fc.constant(all.length));
  fc.assert(
    fc.property(lengths, (length) => {
      const bytes = all.subarray(all.length - length);
      expect(crc32c(bytes)).toBe(reference.buf(bytes) >>> 0);
    }),
    { seed: 1, numRuns: 500 },
  );
});
