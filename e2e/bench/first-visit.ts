/** From asking for the app, with nothing cached, until its first picture is painted and Play would start it. */
import { type Figure, quantile } from '../../engine/bench/figure';
import { startApp } from './app';
import { startSlowLine } from './slow-line';

const VISITS = 7;
const BITS_PER_SECOND = 10_000_000;
const LATENCY_MILLISECONDS = 40;

/** Runs in the page, whose clock starts when it is asked for. */
function timeToPicture(): Promise<number> {
  return new Promise((resolve) => {
    function look(): void {
      const lab = document.querySelector('main[aria-busy="false"]');
      const play = lab?.querySelector('[aria-label="Player"] [data-primary]:enabled');
      if (play && lab?.querySelector('[aria-label="Stage"] svg text')) setTimeout(() => resolve(performance.now()));
      else requestAnimationFrame(look);
    }
    look();
  });
}

export default async function* (): AsyncIterable<Figure> {
  const app = await startApp();
  const visits: { readonly milliseconds: number; readonly kilobytes: number }[] = [];
  while (visits.length < VISITS) {
    const line = await startSlowLine(app.url, BITS_PER_SECOND, LATENCY_MILLISECONDS);
    const page = await app.browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.addInitScript(`window.pictured = (${timeToPicture})()`);
    await page.goto(line.url, { waitUntil: 'commit' });
    await page.waitForFunction('window.pictured');
    visits.push({ milliseconds: await page.evaluate<number>('window.pictured'), kilobytes: line.carried() / 1000 });
    await page.close();
    line.close();
  }
  await app.close();
  const carried = visits.map(({ kilobytes }) => kilobytes);
  yield {
    work: 'The first playable picture, at 10 Mbit/s with 40 ms latency',
    unit: 'ms',
    samples: visits.map(({ milliseconds }) => milliseconds),
    target: { max: 1500 },
    note: `${quantile(carried, 0.5).toFixed(0)} KB had come by then.`,
  };
}
