// Playwright cannot always download its browser, so that is the last thing tried.
import { execSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];

function installed() {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const onWindows = [process.env.ProgramFiles, process.env['ProgramFiles(x86)'], process.env.LOCALAPPDATA].flatMap(
    (folder) =>
      folder
        ? ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'].map((path) =>
            join(folder, path),
          )
        : [],
  );
  const onMac = ['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
    (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
  );
  // Some systems put a script in the browser's place that only says how to install it.
  const starts = (path: string) => process.platform === 'win32' || spawnSync(path, ['--version']).status === 0;
  return [...onPath, ...onMac, ...onWindows, chromium.executablePath()].find(
    (path) => existsSync(path) && starts(path),
  );
}

async function packaged() {
  // This makes the package unpack its own fonts and libraries, which a bare system lacks.
  process.env.AWS_EXECUTION_ENV = 'AWS_Lambda_nodejs22.x';
  const { default: bundle } = await import('@sparticuz/chromium');
  return bundle.executablePath();
}

const hasPackaged = process.platform === 'linux' && process.arch === 'x64';

/** The browser that a user would have, for benchmarks and films. */
export async function findBrowser() {
  const found = installed();
  if (found) return found;
  if (hasPackaged) return packaged();
  execSync('npx playwright install chromium', { stdio: 'inherit' });
  return chromium.executablePath();
}

/** The packaged Chromium has no window of its own to draw, which saves each journey most of a second. */
export const findTestBrowser = () => (hasPackaged ? packaged() : findBrowser());
