import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { byteOrder } from '../storage/record/shape';
import { compareTimes, ZERO_TIME } from '../time/wall-time';
import { COLLATIONS, findCollation } from './collations';
import { decodeInteger, encodeInteger } from './columns/integers';
import { compareDecimals } from './decimal';
import { compareNumbers, integerRange, toInteger } from './numbers';
import { describeType, fieldShapeOf, isStorable, TYPE_HANDLERS, typeOf } from './registry';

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

/** The description goes through JSON, as it does in the catalog. */
function described(name, parameters = [], { collation = 'utf8mb4_general_ci', ...flags } = {}) {
  const encoding = () => ({ charset: collation.split('_')[0], collation });
  return JSON.parse(JSON.stringify(describeType({ name, parameters, ...flags }, { encoding })));
}

// A sample is a description, some values of that type, and the order that those values should have.
const between = (min, max) => fc.integer({ min, max });
const textOf = (characters, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength });
const membersOf = (count) => Array.from({ length: count }, (_, i) => `m${count - i}`);

const integers = (size) => (name) =>
  [false, true].map((unsigned) => {
    const { min, max } = integerRange(size, unsigned);
    const values = fc.bigInt({ min: BigInt(min), max: BigInt(max) }).map(toInteger);
    return [described(name, [], { unsigned }), values, compareNumbers];
  });

const decimals = (name) =>
  [
    [1, 0],
    [5, 5],
    [10, 2],
    [18, 9],
    [65, 30],
  ].map(([digits, scale]) => {
    const max = 10n ** BigInt(digits) - 1n;
    const values = fc.bigInt({ min: -max, max }).map((units) => ({ units, scale }));
    return [described(name, [digits, scale]), values, compareDecimals];
  });

const floats = (kind) => (name) => [[described(name), kind({ noNaN: true, noDefaultInfinity: true }), compareNumbers]];

const texts = (name) =>
  COLLATIONS.filter((collation) => collation.name !== 'binary').map(({ name: collation, charset, compare }) => {
    const values = textOf(` \taAbäÅ€${charset.foreign ? '' : 'Ż😀'}`, 0, 4);
    const held = name === 'char' ? values.map((text) => text.replace(/ +$/, '')) : values;
    return [described(name, [4], { collation }), held, compare];
  });

const byteStrings =
  (size, ...parameters) =>
  (name) => [
    [described(name, parameters), textOf('\0 a\x80\xff', size ?? 0, size ?? 4), findCollation('binary').compare],
  ];

const dates = fc.record({ year: between(0, 9999), month: between(0, 12), day: between(0, 31) });
const clocks = fc.record({ hour: between(0, 23), minute: between(0, 59), second: between(0, 59) });
const withEachScale = (valuesOf, compare) => (name) =>
  [0, 1, 2, 3, 4, 5, 6].map((scale) => {
    const microseconds = between(0, 10 ** scale - 1).map((fraction) => fraction * 10 ** (6 - scale));
    return [described(name, [scale]), valuesOf(microseconds), compare];
  });
const durations = (secondsMax, signs) => (microseconds) =>
  fc
    .tuple(fc.constantFrom(...signs), fc.oneof(between(0, 1), between(0, secondsMax)), microseconds)
    .map(([sign, seconds, fraction]) => sign * (seconds * 1e6 + fraction) || 0);

const named = (names, samplesOf) => Object.fromEntries(names.split(' ').map((name) => [name, samplesOf]));

const SAMPLES = {
  tinyint: integers(1),
  smallint: integers(2),
  mediumint: integers(3),
  int: integers(4),
  bigint: integers(8),
  decimal: decimals,
  float: floats(fc.float),
  double: floats(fc.double),
  ...named('char varchar tinytext text mediumtext longtext', texts),
  binary: byteStrings(3, 3),
  varbinary: byteStrings(undefined, 4),
  ...named('tinyblob blob mediumblob longblob json geometry geometrycollection', byteStrings()),
  ...named('point linestring polygon multipoint multilinestring multipolygon', byteStrings()),
  ...named('uuid inet6', byteStrings(16)),
  inet4: byteStrings(4),
  bit: byteStrings(2, 16),
  enum: (name) =>
    [3, 300].map(membersOf).map((members) => {
      const compare = (a, b) => members.indexOf(a) - members.indexOf(b);
      return [described(name, members), fc.constantFrom(...members), compare];
    }),
  set: (name) =>
    [3, 20, 64].map(membersOf).map((members) => {
      const compare = (a, b) => {
        const last = members.findLast((member) => a.includes(member) !== b.includes(member));
        return Number(a.includes(last)) - Number(b.includes(last));
      };
      return [described(name, members), fc.subarray(members), compare];
    }),
  datetime: withEachScale(
    (microseconds) =>
      fc.tuple(dates, clocks, microseconds).map(([date, clock, microsecond]) => ({ ...date, ...clock, microsecond })),
    compareTimes,
  ),
  date: (name) => [[described(name), dates.map((date) => ({ ...ZERO_TIME, ...date })), compareTimes]],
  time: withEachScale(durations(839 * 3600 - 1, [1, -1]), compareNumbers),
  timestamp: withEachScale(durations(2 ** 31 - 1, [1]), compareNumbers),
  year: (name) => [[described(name), fc.oneof(fc.constant(0), between(1901, 2155)), compareNumbers]],
};

describe.each(TYPE_HANDLERS.map(({ names }) => names[0]))('%s', (name) => {
  it('decodes what it encodes, within its size, and its bytes sort as its values do', () => {
    expect(SAMPLES, 'Every type needs samples').toHaveProperty(name);
    for (const [description, values, compare] of SAMPLES[name](name)) {
      const type = typeOf(description);
      fc.assert(
        fc.property(values, values, fc.boolean(), (a, b, compact) => {
          const [x, y] = [a, b].map((value) => type.encode(value, compact));
          expect(type.decode(x), type.spelling).toEqual(a);
          expect(x.length).toBeLessThanOrEqual(type.maxBytes);
          expect([0, x.length]).toContain(type.fixedBytes(compact));
          expect(orderOf(type.order, x, y) || 0, type.spelling).toBe(Math.sign(compare(a, b)) || 0);
        }),
        { seed: 1 },
      );
    }
  });

  it('prints every value, and any other bytes without failing', () => {
    for (const [description, values] of SAMPLES[name](name)) {
      const type = typeOf(description);
      const { print } = fieldShapeOf({ name: 'c', nullable: false, type: description }, true);
      fc.assert(
        fc.property(values, fc.uint8Array({ maxLength: 32 }), (value, junk) => {
          expect(type.print(type.encode(value, true)), type.spelling).toBeTypeOf('string');
          expect(print(junk)).toBeTypeOf('string');
        }),
        { seed: 1, numRuns: 30 },
      );
    }
  });
});

it('gives no two types the same name', () => {
  const names = TYPE_HANDLERS.flatMap((handler) => handler.names);
  expect(names).toEqual([...new Set(names)]);
});

it.each([
  ['INTEGER', [], { unsigned: true }, 'int(10) unsigned', true],
  ['BOOL', [], {}, 'tinyint(1)', true],
  ['INT', [0], { unsigned: true, zerofill: true }, 'int(10) unsigned zerofill', false],
  ['CHAR', [], { collation: 'binary' }, 'binary(1)', true],
  ['CHARACTER VARYING', [7], { collation: 'latin1_bin' }, 'varchar(7)', true],
  ['VARCHAR', [7], { collation: 'utf8mb3_general_ci' }, 'varchar(7)', false],
  ['LONG', [], {}, 'mediumtext', false],
  ['NUMERIC', [], {}, 'decimal(10,0)', false],
  ['FLOAT', [25], {}, 'double', false],
  ['DATETIME', [0], {}, 'datetime', true],
  ['DATETIME', [3], {}, 'datetime(3)', false],
  ['TIMESTAMP', [], {}, 'timestamp', false],
  ['ENUM', ["it's ", 'b'], {}, "enum('it''s','b')", false],
])('spells %s(%s) %o as %s, and says whether a new table may have it', (name, parameters, more, spelling, storable) => {
  const description = described(name, parameters, more);
  expect([typeOf(description).spelling, isStorable(description)]).toEqual([spelling, storable]);
});
