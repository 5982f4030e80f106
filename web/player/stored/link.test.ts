import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DOCUMENT_BYTES_MAX, pack, unpack } from './link';

test('any text comes back whole, and no link that is cut short opens', async () => {
  const property = fc.asyncProperty(fc.string({ unit: 'grapheme' }), fc.nat(), async (rest, cut) => {
    const packed = await pack(`{${rest}`);
    expect(packed).toMatch(/^[\w-]+$/);
    expect(await unpack(`${packed.slice(0, 5)}\n${packed.slice(5)}).`)).toBe(`{${rest}`);
    await expect(unpack(packed.slice(0, cut % packed.length))).rejects.toThrow('cut short or damaged');
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a small link cannot unpack to any size', async () => {
  await expect(unpack(await pack(' '.repeat(2 * DOCUMENT_BYTES_MAX)))).rejects.toThrow('more than 16 MiB');
});
