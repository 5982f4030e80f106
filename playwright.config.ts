import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';
import { findTestBrowser } from './e2e/support/browser';

// Test workers load this file again, and inherit the answer.
process.env.LATCHWORK_BROWSER ||= await findTestBrowser();

const UNWANTED_FEATURES = [
  // A full Chromium draws its address bar's menus in pages of their own, which costs more than most journeys do.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup',
  // The flag replaces Playwright's own, so these are the ones of its list that keep the browser quiet and predictable.
  'AimEnabled,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,LensOverlay,MediaRouter',
  'NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,PreconnectToSearch,ThirdPartyStoragePartitioning',
];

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
      args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', `--disable-features=${UNWANTED_FEATURES}`],
    },
  },
});
