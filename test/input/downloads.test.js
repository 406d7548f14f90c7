import { expect } from '@open-wc/testing';
import { nextEvent, serve, until } from '../support/browser.js';
import { add, sceneUrl } from '../support/scenes.js';
import { click, move, resetMouseAfterEach } from './support.js';

/** A page of its own that has the CDN script, and a function that lists what it took from there. */
async function openPage(src) {
  const page = await serve(
    `<script type="module" src="/dist/cdn/worker-canvas.js"></script><worker-canvas src="${src}"></worker-canvas>`,
    { name: 'page.html' },
  );
  const frame = add(`<iframe src="${page}" width="400" height="200"></iframe>`);
  await nextEvent(frame, 'load');
  const element = frame.contentDocument.querySelector('worker-canvas');
  await element.ready;
  const downloads = () => {
    const urls = frame.contentWindow.performance
      .getEntriesByType('resource')
      .map(({ name }) => name);
    return [
      ...new Set(
        urls.flatMap(
          (url) => /cdn\/([a-z]+-[a-z]+)/.exec(url)?.[1] ?? (url.includes('/cdn/') ? url : []),
        ),
      ),
    ];
  };
  return { element, downloads };
}

describe('what a page downloads for input', () => {
  resetMouseAfterEach();

  it('is nothing more for the first example', async () => {
    const { element, downloads } = await openPage('/test/fixtures/ball.js');
    await move(50, 50);
    await click(60, 60);
    await until(() => element.clicks === 1);
    expect(downloads()).to.eql(['worker-canvas']);
  });

  it('is nothing more for keys, drags and rules', async () => {
    const { downloads } = await openPage(
      await sceneUrl(({ canvas, prevent }) => {
        canvas.onkeydown = canvas.onpointerdown = () => {};
        prevent({ type: 'wheel' });
      }),
    );
    expect(downloads()).to.eql(['worker-canvas']);
  });
});
