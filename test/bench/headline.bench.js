// What users come for: the same busy drawing on the page and in the element, and what it costs the page.
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { launchChromium } from '../support/chromium.js';
import { serveFolder } from '../support/static-server.js';
import { interleave, median, printFigures, printTarget } from './measure.js';

const DRAWINGS = {
  'Chart.js': 'chart',
  Konva: 'konva',
  'three.js': 'three',
  'A slow frame': 'slow',
};
const PAGE_SCENE = '/test/bench/workloads/swarm.html';
const BOX = 'style="display: block; width: 640px; height: 360px; border: 0"';

const SECONDS = 2;
const CLICKS = 12;
/** Event Timing reports nothing that took fewer milliseconds. */
const SHORTEST_REPORTED = 16;

/** A page with a button of its own. Its `framesDrawn()` counts the frames of `content`. */
const pageWith = (content) => `<!doctype html>
  <body style="margin: 0">
  <button style="width: 200px; height: 40px" onclick="this.textContent++">0</button>
  ${content}`;

const inElement = (attributes) =>
  pageWith(`<worker-canvas ${attributes} ${BOX}></worker-canvas>
    <script type="module">
      import '/dist/cdn/worker-canvas.js';
      const element = document.querySelector('worker-canvas');
      await element.ready;
      window.framesDrawn = () => element.call('frames');
    </script>`);

/** Runs on either thread. `start` returns what draws one frame. */
function animate(start, canvas) {
  const draw = start(canvas);
  let frames = 0;
  requestAnimationFrame(function tick(time) {
    draw(time);
    frames++;
    requestAnimationFrame(tick);
  });
  return () => frames;
}

async function filesFor(name) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(`workloads/${name}.js`, import.meta.url))],
    bundle: true,
    format: 'esm',
    write: false,
  });
  const prelude = `import start from '/${name}.js'; const animate = ${animate};`;
  return {
    [`/${name}.js`]: outputFiles[0].text,
    [`/${name}-scene.js`]: `${prelude}
      export default (scene) => scene.expose({ frames: animate(start, scene.canvas) });`,
    [`/${name}-element.html`]: inElement(`src="/${name}-scene.js" dom-shim`),
    [`/${name}-page.html`]: pageWith(`<div ${BOX}><canvas width="640" height="360"></canvas></div>
      <script type="module">
        ${prelude} window.framesDrawn = animate(start, document.querySelector('canvas'));
      </script>`),
  };
}

/** The median milliseconds from a click on the page's button to the paint that follows it. */
async function clickDelay(page) {
  await page.evaluate((durationThreshold) => {
    window.clickTimes = [];
    window.observer?.disconnect();
    window.observer = new PerformanceObserver((list) =>
      window.clickTimes.push(...list.getEntriesByName('click').map(({ duration }) => duration)),
    );
    window.observer.observe({ type: 'event', durationThreshold });
  }, SHORTEST_REPORTED);
  for (let click = 0; click < CLICKS; click++) {
    await page.mouse.click(100, 20);
    // Clicks land at every point of a frame.
    await delay(60 + 7 * click);
  }
  await delay(400);
  const reported = await page.evaluate(() => window.clickTimes);
  return median(Array.from({ length: CLICKS }, (_, click) => reported[click] ?? SHORTEST_REPORTED));
}

/** Milliseconds a second of the main thread's time, and frames a second. */
async function measurePace(page, devtools) {
  async function sample() {
    const frames = await page.evaluate(() => window.framesDrawn());
    const { metrics } = await devtools.send('Performance.getMetrics');
    return { frames, ...Object.fromEntries(metrics.map(({ name, value }) => [name, value])) };
  }
  const before = await sample();
  await delay(SECONDS * 1000);
  const after = await sample();
  const rate = (name) => (after[name] - before[name]) / (after.Timestamp - before.Timestamp);
  return { busy: rate('TaskDuration') * 1000, frames: rate('frames') };
}

async function measureClicks(page, devtools) {
  const click = await clickDelay(page);
  await devtools.send('Emulation.setCPUThrottlingRate', { rate: 4 });
  return { click, slowClick: await clickDelay(page) };
}

async function visit(browser, url, measure) {
  const page = await browser.newPage({ viewport: { width: 800, height: 450 } });
  page.on('pageerror', (error) => console.error(error));
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  await page.goto(url);
  await page.waitForFunction(() => window.framesDrawn);
  await delay(1000);
  return measure(page, devtools).finally(() => page.close());
}

function report(title, [pace, clicks], { time, frames }) {
  const page = { ...pace.page, ...clicks.page };
  const element = { ...pace.element, ...clicks.element };
  const column = (key) => ({ page: page[key], element: element[key] });
  const ratio = (key) => element[key] / page[key];
  printFigures(`${title}: main-thread time`, 'ms a second', column('busy'));
  printTarget('element ÷ page', ratio('busy'), { atMost: time });
  printFigures(`${title}: frames`, 'a second', column('frames'));
  printTarget('element ÷ page', ratio('frames'), { atLeast: frames });
  printFigures(`${title}: from a click on the page to its paint`, 'ms', column('click'));
  printFigures(`${title}: the same, on a main thread four times slower`, 'ms', column('slowClick'));
}

export default async function () {
  const files = Object.assign(
    {
      '/swarm-element.html': inElement(`src="${PAGE_SCENE}"`),
      '/swarm-page.html': pageWith(
        `<iframe src="${PAGE_SCENE}" ${BOX} onload="window.framesDrawn = () => this.contentWindow.frameCount"></iframe>`,
      ),
    },
    ...(await Promise.all(Object.values(DRAWINGS).map(filesFor))),
  );
  const site = await serveFolder({ files });
  const browser = await launchChromium();
  const inTurns = (name, measure, rounds) =>
    interleave(
      {
        page: () => visit(browser, `${site.origin}/${name}-page.html`, measure),
        element: () => visit(browser, `${site.origin}/${name}-element.html`, measure),
      },
      rounds,
      { warmUp: false },
    );
  // A shared machine's speed changes by the second, and the frames' target leaves room for little.
  const compare = async (name) => [
    await inTurns(name, measurePace, 9),
    await inTurns(name, measureClicks, 3),
  ];
  try {
    for (const [title, name] of Object.entries(DRAWINGS))
      report(title, await compare(name), { time: 0.1, frames: 0.97 });
    report('A page scene', await compare('swarm'), { time: 0.15, frames: 0.95 });
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}
