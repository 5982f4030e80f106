// What users stored with a release still means the same on today's screen.
import { readFileSync } from 'node:fs';
import { expect, test } from './support/lab';
import { lessonLink } from './support/links';

const fixture = (name) => JSON.parse(readFileSync(new URL(`../web/lessons/fixtures/${name}`, import.meta.url), 'utf8'));
const [POINTS, LINKS] = [fixture('points-1.json'), fixture('ready-links-1.json')];

for (const name of new Set(POINTS.map(({ lab }) => lab))) {
  test(`a lesson can point at every heading that ${name} had in version 1`, async ({ page, lab }) => {
    for (const { scene, headings } of POINTS.filter((each) => each.lab === name)) {
      const steps = headings.map((point) => ({ say: `Here is ${point}.`, point }));
      await page.goto(lessonLink({ title: 'Parts', scene, steps }));
      for (const { say } of steps) {
        await expect(page.getByRole('region', { name: 'Lesson', exact: true })).toContainText(say);
        await lab.idle();
        await expect.soft(page.locator('[data-pointed]'), say).toBeVisible({ timeout: 5000 });
        await page.getByRole('button', { name: /^(Next|Finish)$/ }).click();
      }
    }
  });
}

for (const name of new Set(LINKS.map(({ lab }) => lab))) {
  test(`the links to the middle of every released scene of ${name} are drawn`, async ({ page, lab }) => {
    for (const { link, scene } of LINKS.filter((each) => each.lab === name && each.where === 'middle')) {
      await page.goto(`/${link}`);
      await expect(page).toHaveURL(new RegExp(`#/${name}$`));
      await lab.idle();
      await expect(page.getByRole('combobox', { name: 'Scene' })).toHaveValue(scene);
      await expect(lab.stage.locator('svg text').first()).toBeAttached();
      await expect(page.getByRole('alert')).toHaveCount(0);
      expect(await lab.step()).toBeGreaterThan(0);
    }
  });
}
