import { expect, test } from 'vitest';
import { ticksOf } from './ticks';

const FROM = Date.UTC(2027, 0, 5) / 1000;

test.each([250, 800, 1200, 2400])(
  'across %d pixels, neighbouring ticks differ at any span from seconds to ten years',
  (width) => {
    for (let span = 10; span < 3.3e8; span *= 1.3) {
      const labels = ticksOf({ name: 'UTC', offset: 0, changes: [] }, { from: FROM, to: FROM + span }, width).map(
        ({ label }) => label,
      );
      expect(labels.length, `${span} s`).toBeGreaterThan(0);
      expect(
        labels.filter((label, i) => label === labels[i - 1]),
        `${span} s`,
      ).toEqual([]);
    }
  },
);

test('an axis of months leaves none out for being after a short one', () => {
  const monthOf = ({ instant }) =>
    new Date(instant * 1000).getUTCFullYear() * 12 + new Date(instant * 1000).getUTCMonth();
  for (let width = 250; width < 1400; width += 10)
    for (const days of [120, 200, 375, 730]) {
      const window = { from: FROM, to: FROM + days * 86_400 };
      const months = ticksOf({ name: 'UTC', offset: 0, changes: [] }, window, width).map(monthOf);
      const strides = new Set(months.slice(1).map((month, i) => month - months[i]));
      expect(strides.size, `${days} days in ${width} pixels`).toBeLessThanOrEqual(1);
    }
});
