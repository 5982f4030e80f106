import { readFileSync } from 'node:fs';
import { expect, labOn, test } from './support/lab';
import { contentOf, linkTo } from './support/links';
import { record } from './support/pages';

// Repainting a part of a tile smooths curves differently, so a picture's pixels would depend on what came before it.
test.use({
  launchOptions: ({ launchOptions }, use) =>
    use({ ...launchOptions, args: [...launchOptions.args, '--disable-partial-raster'] }),
});

async function pictureOf(page) {
  await page.mouse.move(0, 0);
  await page.evaluate(() => document.fonts.ready);
  const texts = await page.locator('[data-area]:not([data-area="controls"])').allInnerTexts();
  return { texts, image: (await labOn(page).stage.screenshot()).toString('base64') };
}

/** Edges are smoothed a shade differently from one painting to the next, which no eye sees. */
function pixelsThatDiffer(page, images) {
  return page.evaluate(async (both) => {
    const [a, b] = await Promise.all(
      both.map(async (base64) => {
        const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.drawImage(image, 0, 0);
        return context.getImageData(0, 0, image.width, image.height).data;
      }),
    );
    return a.filter((shade, i) => !(Math.abs(shade - b[i]) < 48)).length;
  }, images);
}

const MID_ANIMATION = {
  pages: /now owns 9/,
  latches: /asleep|sleeps/,
  rwlocks: /T3/,
  events: /clocks go back/,
  privileges: /status/,
  servers: /1477/,
};

for (const [name, sentence] of Object.entries(MID_ANIMATION)) {
  test(`a link from the middle of ${name} gives the same picture in a fresh browser`, async ({
    page,
    lab,
    browser,
  }) => {
    await lab.open(`/#/${name}`);
    await lab.press('No thanks');
    await lab.openDetails();
    await lab.stepTo(sentence);
    const link = await lab.share();
    await lab.press('Close');
    const before = await pictureOf(page);

    const context = await browser.newContext({ timezoneId: 'Asia/Tokyo' });
    const fresh = await context.newPage();
    await labOn(fresh).open(link);
    await labOn(fresh).press('No thanks');
    await labOn(fresh).openDetails();
    expect((await pictureOf(fresh)).texts).toEqual(before.texts);
    await expect.poll(async () => pixelsThatDiffer(page, [before.image, (await pictureOf(fresh)).image])).toBe(0);
    await fresh.reload();
    await labOn(fresh).idle();
    expect((await pictureOf(fresh)).texts).toEqual(before.texts);
    await context.close();
  });
}

test('a scene survives a reload, saves to a file, and outlasts broken and newer links', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.runSql("INSERT INTO t VALUES (7, 'mine');");
  await lab.seek('end');
  const link = await lab.share();
  const saved = await lab.download('Save as a file');
  await page.reload();
  await expect(record(page, 'record 7')).toBeVisible();

  const document = JSON.parse(saved);
  const refusals = [
    [link.slice(0, -9), 'cut short or damaged'],
    [linkTo('pages', { ...document, version: 3 }), 'made by a newer Latchwork'],
    [
      linkTo('pages', { ...document, scene: { ...document.scene, actions: [{ kind: 'sql' }] } }),
      'scene.actions[0].text is missing',
    ],
  ];
  for (const [address, cause] of refusals) {
    await page.goto(address);
    await page.reload();
    await expect(page.getByRole('alert')).toContainText(cause);
    await expect(record(page, 'record 7')).toBeVisible();
  }

  await lab.choose('Scene', 'Three rows');
  await lab.goTo('Server', 'Events');
  await lab.drop('mine.scene.json', saved);
  await expect(record(page, 'record 7')).toBeVisible();
});

test('Share that is pressed before the engine has started gives the scene when it comes', async ({ page, lab }) => {
  let release = () => {};
  const released = new Promise((resolve) => (release = resolve));
  await page.route(/assets\/worker-/, (route) => released.then(() => route.continue()));
  await page.goto('/#/servers');
  await lab.button('Share').click();
  await expect(page.getByRole('dialog')).toContainText('no scene to share yet');
  release();
  await expect(page.getByRole('region', { name: 'What it holds' })).toContainText('It exists, and it does not');
});

test('a scene that the engine refuses leaves the lab working', async ({ page, lab }) => {
  const scene = { kind: 'latches', setup: { scenario: 'mutex', faults: ['gremlins'], threads: 2 } };
  await lab.open(linkTo('latches', { format: 'latchwork-scene', version: 1, scene }));
  await expect(page.getByRole('alert')).toContainText('no fault called gremlins');
  await lab.press('Step T0');
  await expect(lab.narration).toContainText('The lock word was 0, so it gets in');
});

test('sharing leaves out passwords and opened files, and says so', async ({ page, lab }) => {
  const holds = page.getByRole('region', { name: 'What it holds' });
  await lab.open('/#/servers');
  await lab.runSql("ALTER SERVER sales OPTIONS (PASSWORD 'hunter2');");
  expect(contentOf(await lab.share())).not.toMatch(/hunter2|tulip/);
  await expect(holds).toContainText('replaced by stars');
  await lab.press('Close');

  const files = [
    ['private.sql', 'CREATE TABLE salaries (id INT PRIMARY KEY);', 'Pages'],
    ['events.sql', 'USE d; CREATE EVENT salaries ON SCHEDULE EVERY 1 DAY DO SELECT 1;', 'Events'],
    ['grants.txt', 'GRANT SELECT ON salaries.* TO `a`@`h`;', 'Privileges'],
    [
      'salaries.txt',
      readFileSync(new URL('../engine/files/reports/fixtures/percona55-named-quoted.txt', import.meta.url)),
      'Latches',
    ],
  ];
  for (const [name, text, title] of files) {
    await lab.open(`/#/${title.toLowerCase()}`);
    await expect(page).toHaveTitle(new RegExp(title));
    await lab.drop(name, text);
    await expect(page.getByRole('main')).toContainText('salaries');
    await lab.idle();
    expect(contentOf(await lab.share())).not.toContain('salaries');
    await expect(holds).toContainText(`${name} is left out`);
    await lab.press('Close');
  }
  await page.reload();
  expect(await page.evaluate(() => JSON.stringify([{ ...sessionStorage }, { ...localStorage }]))).not.toMatch(
    /hunter2|salaries/,
  );
});
