/** `npm run film`: the README's moving picture. It holds the slider through a few steps of each lab, so no frame is ever dropped. */
import { writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { applyPalette, GIFEncoder, quantize } from 'gifenc';
import { PNG } from 'pngjs';
import { idle, press, startApp } from './app';

const FILE = 'docs/stage.gif';
const SIZE = { width: 1120, height: 700 } as const;
const FRAME_MILLISECONDS = 50;
const REST_MILLISECONDS = { lead: 500, last: 2000 } as const;
const FRAMES = { lead: 16, last: 40 } as const;
/** The last of a GIF's 256 colours stands for "as in the frame before". */
const UNCHANGED = 255;
const KEEP_FRAME = 1;

/** Each ends on the first step whose sentence matches, after `lead` steps before it. */
const SHOTS = [
  { scene: 'pages/first-rows', last: /group splits/, lead: 1 },
  { scene: 'latches/contention', last: /signals/, lead: 1 },
  { scene: 'rwlocks/side-by-side', last: /T3/, lead: 1 },
  { scene: 'events/fold', last: /clocks go back, from/, lead: 1 },
];

async function stepOf(page: Page, sentence: RegExp): Promise<number> {
  const narration = page.getByRole('status', { name: 'Narration' });
  let step = 0;
  do {
    await press(page, 'Step');
    step++;
  } while (!sentence.test(await narration.innerText()));
  return step;
}

const app = await startApp();
const gif = GIFEncoder();
for (const { scene, last, lead } of SHOTS) {
  const page = await app.open(`#/${scene}`, async (fresh) => {
    await fresh.setViewportSize(SIZE);
    await fresh.emulateMedia({ reducedMotion: 'reduce', colorScheme: 'light' });
  });
  await press(page, 'No thanks');
  const [end, slider] = [await stepOf(page, last), page.getByRole('slider', { name: 'Position' })];
  await page.mouse.move(0, 0);
  async function pictureAt(step: number): Promise<Uint8Array> {
    await slider.fill(String(Number(step.toFixed(2))));
    await slider.blur();
    await idle(page);
    return new Uint8Array(PNG.sync.read(await page.screenshot()).data);
  }
  const samples = [await pictureAt(end - lead - 1), await pictureAt(end - 0.5), await pictureAt(end)];
  const palette = quantize(new Uint8Array(Buffer.concat(samples)), UNCHANGED);
  let shown: Uint8Array | null = null;
  for (let step = end - lead; step <= end; step++) {
    const kind = step === end ? 'last' : 'lead';
    for (let frame = 1; frame <= FRAMES[kind]; frame++) {
      const pixels = applyPalette(await pictureAt(step - 1 + frame / FRAMES[kind]), palette);
      const changed = pixels.map((colour, i) => (colour === shown?.[i] ? UNCHANGED : colour));
      const delay = frame === FRAMES[kind] ? REST_MILLISECONDS[kind] : FRAME_MILLISECONDS;
      const padded = Array.from({ length: UNCHANGED + 1 }, (_, i) => palette[i] ?? [0, 0, 0]);
      const options = { palette: padded, delay, transparent: true, transparentIndex: UNCHANGED, dispose: KEEP_FRAME };
      gif.writeFrame(changed, SIZE.width, SIZE.height, options);
      shown = pixels;
    }
  }
  await page.close();
}
await app.close();
gif.finish();
writeFileSync(FILE, gif.bytes());
console.log(`${FILE}: ${(gif.bytes().length / 1e6).toFixed(1)} MB`);
