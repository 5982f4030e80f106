import fc from 'fast-check';
import { expect, it } from 'vitest';
import { byteOrder } from '../storage/record/shape';
import { COLLATIONS } from './collations';
import { decodeInteger, encodeInteger } from './columns/integers';
import { compareNumbers, integerRange, toInteger } from './numbers';
import { fieldShapeOf } from './registry';

const orderOf = (order, a, b) => Math.sign(order(a, 0, a.length, b, 0, b.length));

it.each(
  [1, 2, 3, 4, 8].flatMap((bytes) => [
    [bytes, false],
    [bytes, true],
  ]),
)('stores integers of %i bytes (unsigned: %s) in their order', (bytes, unsigned) => {
  const { min, max } = integerRange(bytes, unsigned);
  const integer = fc.bigInt({ min: BigInt(min), max: BigInt(max) }).map(toInteger);
  fc.assert(
    fc.property(integer, integer, (a, b) => {
      const [x, y] = [a, b].map((value) => encodeInteger(value, bytes, unsigned));
      expect(decodeInteger(x, unsigned)).toBe(a);
      expect(orderOf(byteOrder, x, y)).toBe(compareNumbers(a, b));
    }),
    { seed: 1 },
  );
});

it.each(COLLATIONS)('orders stored bytes as it orders text under $name', ({ charset, compare, order }) => {
  const characters = [
    ...' \taAbZ_äÅéßÿ',
    ...{ binary: '\0\x80', latin1: '€Šš', utf8mb4: '€żŻ\uffff😀😁' }[charset.name],
  ];
  const text = fc.string({ unit: fc.constantFrom(...characters), maxLength: 3 });
  fc.assert(
    fc.property(text, text, (a, b) => {
      expect(charset.decode(charset.encode(a))).toBe(a);
      expect(orderOf(order, charset.encode(a), charset.encode(b))).toBe(Math.sign(compare(a, b)));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

it('prints any bytes, even from shared memory', () => {
  const type = fc.constantFrom(
    { name: 'datetime' },
    { name: 'bigint', unsigned: false, length: 20 },
    ...COLLATIONS.map(({ name, charset }) => ({ name: 'char', length: 4, charset: charset.name, collation: name })),
  );
  fc.assert(
    fc.property(type, fc.uint8Array({ maxLength: 300, size: 'max' }), (given, bytes) => {
      const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
      shared.set(bytes);
      expect(fieldShapeOf({ name: 'c', nullable: true, type: given }, true).print(shared)).toBeTypeOf('string');
    }),
    { seed: 1, numRuns: 500 },
  );
});
