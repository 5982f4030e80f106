// What the frame promises of every lab.
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/lab';
import { sceneLink } from './support/links';

const LABS = ['pages', 'latches', 'rwlocks', 'events', 'privileges', 'servers', 'live'];
const SLOW = 'SELECT SUM(LENGTH(UPPER(REPEAT(seq, 9999)))) FROM seq_1_to_40000000;';

const sceneMenu = (page) => page.getByRole('combobox', { name: 'Scene' });

/** The size on screen of the smallest text that can be seen on the stage, and that text. */
function smallestLabel(stage) {
  return stage.evaluate((root) => {
    const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    const labels = [];
    while (texts.nextNode()) {
      const { parentElement: element, data } = texts.currentNode;
      if (data.trim() === '' || !element.checkVisibility({ opacityProperty: true })) continue;
      const matrix = element.getScreenCTM?.();
      const scale = matrix ? Math.hypot(matrix.a, matrix.b) : element.currentCSSZoom;
      labels.push({ text: data, size: Number.parseFloat(getComputedStyle(element).fontSize) * scale });
    }
    return labels.sort((a, b) => a.size - b.size)[0];
  });
}

async function expectLabelsOf(pixels, page, lab) {
  const steps = Number(await page.getByRole('slider', { name: 'Position' }).getAttribute('max'));
  for (const step of new Set([0, 0.25, 0.5, 0.75, 1].map((share) => Math.round(share * steps)))) {
    if (steps > 0) await lab.hold(step);
    const { text, size } = await smallestLabel(lab.stage);
    expect(size, `“${text}” at step ${step}`).toBeGreaterThanOrEqual(pixels);
  }
}

const violationsIn = async (page) =>
  (await new AxeBuilder({ page }).analyze()).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);

for (const name of LABS) {
  test(`${name} fills the stage and reads well on a desk, in a room and on a phone`, async ({ page, lab }) => {
    await lab.open(`/#/${name}`);
    await expect(lab.button('Play')).toBeEnabled();
    const { width, height } = await lab.stage.boundingBox();
    expect((width * height) / (1440 * 900)).toBeGreaterThan(0.55);
    await expectLabelsOf(13, page, lab);

    await page.setViewportSize({ width: 390, height: 844 });
    await page.mouse.wheel(0, 2000);
    await expect(lab.stage).toBeInViewport({ ratio: 1 });
    await expect(lab.narration).toBeInViewport({ ratio: 1 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await expectLabelsOf(13, page, lab);

    await page.setViewportSize({ width: 1280, height: 720 });
    await lab.press('Present');
    await expectLabelsOf(22, page, lab);
  });

  test(`axe is clean in ${name}, in both themes`, async ({ page, lab }) => {
    await lab.open(`/#/${name}`);
    expect(await violationsIn(page)).toEqual([]);
    await lab.press('Dark theme');
    await lab.openDetails();
    const steps = Number(await page.getByRole('slider', { name: 'Position' }).getAttribute('max'));
    if (steps > 0) await lab.hold(Math.ceil(steps / 2));
    expect(await violationsIn(page)).toEqual([]);
  });
}

test('each scene has an address, and Back returns to the last one as it was left', async ({ page, lab }) => {
  await lab.open('/#/servers');
  await lab.hold(4);
  await lab.choose('Scene', 'A clone outlives its original');
  await expect(page).toHaveURL(/#\/servers\/clone$/);
  await lab.hold(2);
  await page.reload();
  await lab.idle();
  expect(await lab.step()).toBe(2);

  await lab.choose('Scene', 'A DROP fails half way');
  await lab.hold(3);
  await page.goBack();
  await expect(sceneMenu(page)).toHaveValue('clone');
  await expect.poll(lab.step).toBe(2);
  await page.goForward();
  await expect(sceneMenu(page)).toHaveValue('half-drop');
  await expect.poll(lab.step).toBe(3);

  await lab.open('/#/latches/nowhere');
  await expect(page.getByRole('alert')).toContainText('no scene called “nowhere”');
  await expect(lab.button('Play')).toBeEnabled();
});

test('Back from a lesson returns to its place in the list', async ({ page, lab }) => {
  await lab.open('/#/lessons');
  const link = page.getByRole('link', { name: 'The sleeping role' });
  await expect(link).not.toBeInViewport();
  await link.click();
  await expect(lab.stage).toBeVisible();
  await page.goBack();
  await expect(link).toBeInViewport();
});

test('the menus, the transport and Details work by keyboard, and Details stays open', async ({ page, lab }) => {
  await lab.open('/');
  await lab.button('Concurrency').press('Enter');
  await expect(page.getByRole('menuitem', { name: 'Latches' })).toBeFocused();
  await page.keyboard.press('ArrowDown');
  await expect(page.getByRole('menuitem', { name: 'RW locks' })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page).toHaveTitle(/RW locks/);
  await lab.idle();
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowLeft', 'd']) await page.keyboard.press(key);
  await expect.poll(lab.step).toBe(1);
  await page.reload();
  await expect(lab.details).toBeVisible();
});

test('Space pauses what a button of the dock has started', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.button('Insert').press('Enter');
  await expect(lab.button('Pause')).toBeFocused();
  await page.keyboard.press('Space');
  await expect(lab.button('Play')).toBeFocused();
});

test('with motion on, a step is acted out over many frames, and Back undoes it', async ({ page, lab }) => {
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await page.clock.install();
  await lab.open('/#/rwlocks');
  await page.clock.pauseAt(Date.now() + 600_000);
  const picture = () => lab.stage.innerHTML();
  async function film(button) {
    await lab.press(button);
    const pictures = new Set();
    for (let tick = 0; tick < 30; tick++) pictures.add(await page.clock.runFor(100).then(picture));
    return pictures.size;
  }
  const atRest = await picture();
  expect(await film('Step')).toBeGreaterThan(4);
  expect(await film('Back')).toBeGreaterThan(3);
  expect(await picture()).toBe(atRest);
});

for (const [chunk, buttons, words] of [
  ['ShareDialog', ['Share'], 'Sharing could not be loaded'],
  ['Editor', ['Share', 'Make a lesson of it'], 'The lesson editor could not be loaded'],
  ['SqlEditor', [], 'The SQL editor could not be loaded'],
]) {
  // The browser logs the failed request, so this does without the fixture that forbids errors.
  test(`the lab stays standing when ${chunk} cannot be fetched`, async ({ page }) => {
    await page.route(`**/assets/${chunk}-*.js`, (route) => route.fulfill({ status: 404 }));
    await page.goto('/#/servers');
    const button = (name) => page.getByRole('button', { name, exact: true });
    await expect(button('Step')).toBeEnabled();
    for (const name of buttons) await button(name).click();
    await expect(page.getByRole('alert')).toContainText(words);
    await page.keyboard.press('Escape');
    await button('Step').click();
    await expect(page.getByRole('slider', { name: 'Position' })).toHaveValue('1');
  });
}

const ENDLESS = {
  pages: {
    kind: 'pages',
    setup: {
      kind: 'engine',
      settings: { rowWidth: 0 },
      actions: [{ kind: 'sql', text: `CREATE DATABASE d; USE d; ${SLOW}` }],
    },
  },
  latches: { kind: 'latches', setup: { scenario: 'mutex', threads: 16, rounds: 3 }, actions: [{ kind: 'explore' }] },
  events: {
    kind: 'events',
    setup: { zone: 'UTC', start: 0, script: { kind: 'sql', text: `CREATE DATABASE d; USE d; ${SLOW}` } },
    view: { window: { from: 0, to: 60 } },
  },
  privileges: {
    kind: 'privileges',
    setup: { script: { kind: 'sql', text: `CREATE DATABASE d; USE d; ${SLOW}` }, logins: {} },
  },
  servers: { kind: 'servers', setup: { text: `CREATE DATABASE d; USE d; ${SLOW}` } },
};

for (const [name, scene] of Object.entries(ENDLESS)) {
  test(`an endless link to ${name} can be stopped, even in an embed`, async ({ page, lab }) => {
    await page.goto(`${sceneLink(name, scene)}&embed`);
    await lab.press('Stop');
    await expect(page.getByRole('alert')).toContainText('This link cannot be opened: it was stopped');
    await lab.press('Step');
    expect(await lab.step()).toBe(1);
  });
}
