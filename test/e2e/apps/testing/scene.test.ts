import { expect, onTestFinished, test } from 'vitest';
import { userEvent } from 'vitest/browser';
import 'worker-canvas-element';

test('paints its colours, and counts clicks', async () => {
  const element = document.createElement('worker-canvas');
  element.src = '/stripes.js';
  element.props = { colors: ['red', 'blue'] };
  document.body.append(element);
  onTestFinished(() => element.remove());
  await element.ready;

  const picture = await createImageBitmap(await element.toBlob());
  const ctx = new OffscreenCanvas(picture.width, picture.height).getContext('2d')!;
  ctx.drawImage(picture, 0, 0);
  expect([...ctx.getImageData(0, 0, 1, 1).data]).toEqual([255, 0, 0, 255]);

  await userEvent.click(element);
  await expect.poll(() => element.state.clicks).toBe(1);
});
