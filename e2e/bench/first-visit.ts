/** The script that a first visit asks for before the Pages lab has drawn its picture, the workers' too. */
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Figure } from '../../engine/bench/figure';
import { startApp } from './app';

const VISITS = 3;

export default async function* (): AsyncIterable<Figure> {
  const app = await startApp();
  const samples: number[] = [];
  for (let visit = 0; visit < VISITS; visit++) {
    const asked: { readonly path: string; readonly at: number }[] = [];
    const page = await app.open('', async (fresh) => {
      fresh
        .context()
        .on('requestfinished', (request) =>
          asked.push({ path: new URL(request.url()).pathname, at: request.timing().startTime }),
        );
      await fresh.addInitScript(() => {
        const observer = new MutationObserver(() => {
          if (document.querySelector('main.lab[aria-busy="false"]')) performance.mark('answered');
        });
        observer.observe(document, { subtree: true, childList: true, attributeFilter: ['aria-busy'] });
      });
    });
    const answeredAt = await page.evaluate(
      () => performance.timeOrigin + performance.getEntriesByName('answered')[0].startTime,
    );
    await page.waitForLoadState('networkidle');
    const scripts = new Set([
      ...asked.filter(({ path, at }) => path.endsWith('.js') && at < answeredAt).map(({ path }) => path),
    ]);
    samples.push([...scripts].reduce((sum, path) => sum + gzipSync(readFileSync(`dist/web${path}`)).length, 0) / 1000);
    await page.close();
  }
  await app.close();
  yield { work: 'Gzipped script before the Pages lab answers', unit: 'KB', samples, target: { max: 250 } };
}
