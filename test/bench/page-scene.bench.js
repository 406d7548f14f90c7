import { launchChromium } from '../support/chromium.js';
import { serveFolder } from '../support/static-server.js';
import { interleave, printFigures, printTarget } from './measure.js';

const MILLISECONDS = 2000;
const BOX = 'display: block; border: 0; width: 640px; height: 400px';

/** A game's frame: a few milliseconds of physics, 1,500 sprites, and a score in HTML. */
const BUSY_PAGE = `<!doctype html><body style="margin: 0">
<p id="score" style="position: absolute; color: white"></p><canvas id="view" width="640" height="400" style="display: block"></canvas>
<script>
  const context = view.getContext('2d');
  const bodies = Array.from({ length: 1500 }, (_, at) => ({ x: (at * 37) % 640, y: (at * 91) % 400 }));
  let frames = 0;
  requestAnimationFrame(function frame() {
    context.fillStyle = 'black';
    context.fillRect(0, 0, view.clientWidth, view.clientHeight);
    context.fillStyle = 'gold';
    for (const body of bodies) {
      let pull = 0;
      for (const other of bodies) pull += 1 / Math.sqrt(1 + (body.x - other.x) ** 2 + (body.y - other.y) ** 2);
      body.x = (body.x + pull / 10) % 640;
      context.fillRect(body.x, body.y, 3, 3);
    }
    score.textContent = 'Frame ' + ++frames;
    requestAnimationFrame(frame);
  });
</script>`;

const files = {
  '/busy.html': BUSY_PAGE,
  '/frame.html': `<!doctype html><iframe src="busy.html" style="${BOX}"></iframe>`,
  '/element.html': `<!doctype html><script type="module" src="/dist/cdn/worker-canvas.js"></script>
    <worker-canvas src="busy.html" style="${BOX}"></worker-canvas>`,
};

/** Frames are counted from the score as the page shows it. Time is that of the main thread's tasks. */
async function measure(browser, url) {
  const page = await browser.newPage();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  await page.goto(url);
  const score = page.frameLocator('iframe').locator('#score');
  await score.filter({ hasText: /\d\d/ }).waitFor();

  async function read() {
    const [frames, at] = await score.evaluate((node) => [
      Number(node.textContent.split(' ')[1]),
      performance.now(),
    ]);
    const { metrics } = await devtools.send('Performance.getMetrics');
    return { frames, at, busy: metrics.find(({ name }) => name === 'TaskDuration').value * 1000 };
  }
  const before = await read();
  await page.waitForTimeout(MILLISECONDS);
  const after = await read();
  await page.close();
  const perSecond = (key) => ((after[key] - before[key]) * 1000) / (after.at - before.at);
  return { rate: perSecond('frames'), busy: perSecond('busy') };
}

export default async function () {
  const server = await serveFolder({ files });
  const browser = await launchChromium();
  try {
    const contender = (name) => () => measure(browser, `${server.origin}/${name}.html`);
    const { own, scene } = await interleave(
      { own: contender('frame'), scene: contender('element') },
      5,
    );
    const both = (key) => ({ 'its own page': own[key], 'a page scene': scene[key] });
    printFigures('Frame rate of a busy page', 'frames/s', both('rate'));
    printTarget('page scene / own page', scene.rate / own.rate, { atLeast: 0.95 });
    printFigures("The host's main thread", 'ms/s', both('busy'));
    printTarget('page scene / own page', scene.busy / own.busy, { atMost: 0.15 });
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}
