import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { build, type Plugin } from 'vite';
import { CONTENT_SECURITY_POLICY, ISOLATION_HEADERS } from './engine/cli/headers.ts';

const PAGE = 'index.html';
const WORKER_FILE = 'service-worker.js';

/** The `BUILD` of web/shell/offline/worker/build.d.ts. */
function describeBuild(outDir: string, assetsDir: string): object {
  const paths = readdirSync(outDir, { recursive: true, encoding: 'utf8' })
    .filter((path) => path !== WORKER_FILE && statSync(join(outDir, path)).isFile())
    .map((path) => path.replaceAll(sep, '/'))
    .sort();
  const hash = createHash('sha256');
  for (const path of paths) hash.update(path).update(readFileSync(join(outDir, path)));
  const page = readFileSync(join(outDir, PAGE), 'utf8');
  const assetsFolder = `${assetsDir}/`;
  return {
    id: hash.digest('hex').slice(0, 16),
    assetsFolder,
    files: paths.filter((path) => path !== PAGE),
    pageAssets: paths.filter((path) => path.startsWith(assetsFolder) && page.includes(path)),
    pageHeaders: ISOLATION_HEADERS,
    workerHeaders: { ...ISOLATION_HEADERS, 'Content-Security-Policy': CONTENT_SECURITY_POLICY },
  };
}

/** Builds the service worker once the app is written, since it lists the app's files. */
export const serviceWorker: Plugin = {
  name: 'service-worker',
  apply: 'build',
  async writeBundle() {
    const { root, build: app } = this.environment.config;
    const outDir = resolve(root, app.outDir);
    await build({
      configFile: false,
      root,
      publicDir: false,
      logLevel: 'warn',
      build: {
        outDir,
        emptyOutDir: false,
        lib: {
          entry: 'shell/offline/worker/service-worker.ts',
          formats: ['iife'],
          name: 'latchwork',
          fileName: () => WORKER_FILE,
        },
        rolldownOptions: {
          output: { postBanner: `const BUILD = ${JSON.stringify(describeBuild(outDir, app.assetsDir))};` },
        },
      },
    });
  },
};
