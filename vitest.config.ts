import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      // The engine keeps its state in each test's own memory, so its files can share modules that are loaded and warm.
      { extends: true, test: { name: 'engine', include: ['engine/**/*.test.ts'], isolate: false } },
      { extends: true, test: { name: 'web', include: ['web/**/*.test.ts'] } },
    ],
  },
});
