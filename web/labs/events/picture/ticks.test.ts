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
