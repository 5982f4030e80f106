import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';
import { findBrowser } from './e2e/support/browser';

// Test workers load this file again, and inherit the answer.
process.env.LATCHWORK_BROWSER ||= await findBrowser();

export default defineConfig({
  testDir: 'e2e',
  forbidOnly: true,
  fullyParallel: true,
  workers: Math.max(2, availableParallelism() >> 1),
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  webServer: {
    command: 'node dist/cli/latchwork.js serve --port 0',
    wait: { stdout: /running at (?<latchwork_url>\S+)/ },
  },
  use: {
    baseURL: process.env.LATCHWORK_URL,
    viewport: { width: 1440, height: 900 },
    // A service worker hides requests from `page.route`.
    serviceWorkers: 'block',
    contextOptions: { reducedMotion: 'reduce' },
    launchOptions: {
      executablePath: process.env.LATCHWORK_BROWSER,
      args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    },
  },
});
