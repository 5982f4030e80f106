import { readFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';

/** What a user can do in any lab. Every action waits for the app's own idle signal. */
export function labOn(page) {
  // A dialog hides the rest of the page from roles.
  const idle = () => expect(page.locator('main:visible')).toHaveAttribute('aria-busy', 'false');
  const button = (name) => page.getByRole('button', { name, exact: true });
  const narration = page.getByRole('status', { name: 'Narration' });
  async function press(name) {
    await button(name).click();
    await idle();
  }
  /** Stops the playing, wherever it has got to, by moving the playhead. */
  async function seek(position) {
    const slider = page.getByRole('slider', { name: 'Position' });
    await slider.focus();
    await slider.press(position === 'end' ? 'End' : 'Home');
    await slider.blur();
    await idle();
  }
  return {
    idle,
    button,
    press,
    seek,
    narration,
    stage: page.getByRole('region', { name: 'Stage', exact: true }),
    details: page.getByRole('region', { name: 'Details', exact: true }),
    async open(route) {
      await page.goto(route);
      await idle();
    },
    /** Goes to a lab by the top bar's menus. */
    async goTo(group, name) {
      await button(group).click();
      await page.getByRole('menuitem', { name }).click();
      await expect(page).toHaveTitle(`${name} · Latchwork`);
      await idle();
    },
    async choose(label, option) {
      await page.getByRole('combobox', { name: label, exact: true }).selectOption({ label: option });
      await idle();
    },
    /** Steps from the start of the recording until the sentence matches. */
    async stepTo(sentence) {
      await seek('end');
      await seek('start');
      while (!sentence.test(await narration.innerText())) await press('Step');
    },
    /** Holds the picture part of the way through a step: 10.5 is halfway through step 11. */
    async hold(step) {
      await page.getByRole('slider', { name: 'Position' }).fill(String(step));
      await idle();
    },
    /** The number of the step on screen. */
    step: async () => Number(await page.getByRole('slider', { name: 'Position' }).inputValue()),
    async openDetails() {
      if ((await button('Details').getAttribute('aria-pressed')) !== 'true') await press('Details');
    },
    async runSql(text) {
      await page.getByRole('textbox', { name: 'SQL' }).fill(text);
      await press('Run');
    },
    /** The link in the Share dialog, which is left open. */
    async share(name = 'Share') {
      await press(name);
      return page.getByRole('textbox', { name: 'Link' }).inputValue();
    },
    async download(name) {
      const [saved] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      return readFileSync(await saved.path(), 'utf8');
    },
    async drop(name, bytes) {
      const dataTransfer = await page.evaluateHandle(
        ([fileName, base64]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], fileName));
          return transfer;
        },
        [name, Buffer.from(bytes).toString('base64')],
      );
      await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
    },
  };
}

/** Any console error or uncaught exception fails the journey. */
export const test = base.extend({
  lab: async ({ page }, use) => {
    const errors = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    await use(labOn(page));
    expect(errors).toEqual([]);
  },
});

export { expect };
