/** The production build, served by the command and opened in a browser. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type Browser, chromium, type Page } from '@playwright/test';
import { findBrowser } from '../support/browser';

export interface App {
  readonly browser: Browser;
  readonly url: string;
  /** A first visit, in a window of 1440 by 900 with all motion on. `prepare` sees the page before it loads. */
  open(hash: string, prepare?: (page: Page) => unknown): Promise<Page>;
  close(): Promise<void>;
}

export const idle = (page: Page): Promise<unknown> => page.waitForSelector('main[aria-busy="false"]', { timeout: 0 });

export async function press(page: Page, name: string): Promise<void> {
  await page.getByRole('button', { name, exact: true }).click();
  await idle(page);
}

export async function setLivePace(page: Page, pace: string): Promise<void> {
  await press(page, 'Threads and pace');
  await page.getByRole('combobox', { name: 'Pace' }).selectOption({ label: pace });
  await page.keyboard.press('Escape');
}

export async function startApp(): Promise<App> {
  const server = spawn(process.execPath, ['dist/cli/latchwork.js', 'serve', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.on('exit', () => server.kill());
  const [url = ''] = /http\S+/.exec(String(await once(server.stdout, 'data'))) ?? [];
  const browser = await chromium.launch({
    executablePath: process.env.LATCHWORK_BROWSER || (await findBrowser()),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  return {
    browser,
    url,
    async open(hash, prepare) {
      // The service worker's one download of everything would compete with what is measured.
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: 'block' });
      await prepare?.(page);
      await page.goto(`${url}${hash}`);
      await idle(page);
      return page;
    },
    async close() {
      await browser.close();
      server.kill();
    },
  };
}
