// What only Next's app has: client navigation, and hydration that sets nothing on a custom element.
import assert from 'node:assert/strict';
import { running } from '../../support/visit.js';
import { expectStripes, expectUnmount } from './driver.js';

export const leave = (page) => page.getByRole('link', { name: 'Leave' }).click();

export async function expectNextRecipes(t, open) {
  await t.test('runs the recipe after each client navigation', async (t) => {
    const page = await open(t, '/away');
    await page.evaluate(() => (globalThis.isFirstDocument = true));
    for (let visits = 0; visits < 2; visits++) {
      await page.getByRole('link', { name: 'Stripes' }).click();
      await expectStripes(page);
      await expectUnmount(page, leave);
    }
    assert.ok(await page.evaluate(() => globalThis.isFirstDocument));
  });

  await t.test('keeps createWorker, and state text that is there before hydration', async (t) => {
    const page = await open(t, '/more');
    const compiled = page.locator('worker-canvas').last();
    await compiled.evaluate((node) => node.ready);
    assert.equal(await compiled.evaluate((node) => node.call('double', [4])), 8);

    const element = await running(page);
    await element.getByText('0').waitFor();
    assert.equal(await page.locator('.hydrated-late').count(), 0);
    await page.evaluate(() => dispatchEvent(new Event('hydrate')));
    await page.locator('.hydrated-late').waitFor();
    await element.click();
    await element.getByText('1').waitFor();
  });
}
