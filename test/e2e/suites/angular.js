// zone.js runs change detection after every listener and timer that was set up inside Angular's zone.
import assert from 'node:assert/strict';
import { running } from '../../support/visit.js';
import { until } from '../../support/waiting.js';

const MOVES = 50;

export async function expectQuietZone(t, open) {
  await t.test('runs change detection only for events that the app listens for', async (t) => {
    const page = await open(t, '/?moves');
    const element = await running(page);
    const detections = () => page.evaluate(() => globalThis.detections.count);
    const { x, y } = await element.boundingBox();
    const move = async (step) => {
      await page.mouse.move(x + 10 + step, y + 50);
      await until(() => element.evaluate((node, step) => node.state.x >= 10 + step, step));
    };

    const before = await detections();
    for (let step = 0; step < MOVES; step++) await move(step);
    await element.evaluate((node) => (node.style.width = '400px'));
    await until(() => element.evaluate((node) => node.state.width === 400));
    assert.equal(await detections(), before);

    // The app keeps this in a plain field, so only its zone can bring the change to the screen.
    await element.click();
    await page.getByText('Heard: tapped').waitFor();
  });
}
