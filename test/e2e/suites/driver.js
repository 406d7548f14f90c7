// Every app shows the same stripes, button and output, so these steps drive them all.
import assert from 'node:assert/strict';
import { BLUE, expectColor, expectLazyParts, RED, running, WHITE } from '../../support/visit.js';
import { until } from '../../support/waiting.js';

/** The recipe: a worker, its first and later props and entity, a click, a key, state and an event. */
export async function expectStripes(page, { earlierClicks = 0 } = {}) {
  const element = await running(page);
  assert.equal(await element.evaluate((node) => node.activeThread), 'worker');
  await expectColor(element, [250, 50], RED);
  await expectColor(element, [105, 15], WHITE);

  await page.getByRole('button', { name: 'Add blue' }).click();
  await expectColor(element, [250, 50], BLUE);
  await expectColor(element, [50, 50], RED);
  await expectColor(element, [205, 15], WHITE);

  await element.click({ position: { x: 250, y: 50 } });
  await page.getByText(`${earlierClicks + 1} blue`).waitFor();
  await page.keyboard.press('Home');
  await page.getByText(`${earlierClicks + 1} red`).waitFor();
}

const sendUnmount = (page) => page.evaluate(() => dispatchEvent(new Event('unmount')));

/** The stripes have had one worker, and it ends when the app takes them away. */
export async function expectUnmount(page, unmount = sendUnmount) {
  assert.equal(page.workers().length, 1);
  await unmount(page);
  await until(() => page.workers().length === 0);
}

/** Runs in the page, with what `apps/shared/checks.ts` has put there. */
export async function runBundledParts() {
  const { runOnce, createWorker } = globalThis.checks;
  const element = Object.assign(document.createElement('worker-canvas'), { createWorker });
  document.body.append(element);
  const pageScene = Object.assign(document.createElement('worker-canvas'), { src: '/page.html' });
  document.body.append(pageScene);
  await pageScene.ready;
  return {
    pageScene: pageScene.state.heading,
    threadOfPage: await runOnce((n) => n + 1, [1]),
    threadOfScene: await element.call('double', [21]),
    compiledScene: element.activeThread,
  };
}

/** All that the library loads later or elsewhere: `dom-shim`, threads, a page scene and a compiled one. */
export async function expectWorkerFiles(page) {
  await expectLazyParts(page);
  assert.deepEqual(await page.evaluate(runBundledParts), {
    pageScene: 'Heading',
    threadOfPage: 2,
    threadOfScene: 42,
    compiledScene: 'worker',
  });
}
