// Time to the first drawn frame, beside a hand-written module worker.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { projectRoot, serveFolder } from '../support/static-server.js';
import { showWithoutDriver } from './driverless.js';
import { printFigures, printTarget } from './measure.js';

const NETWORKS = {
  loopback: { latency: 0 },
  distant: { latency: 50 },
  uncached: { latency: 50, forbidsCaching: true },
  slow: { latency: 50, bitsPerSecond: 1_600_000 },
};

function draw(canvas) {
  const context = canvas.getContext('2d');
  context.arc(150, 75, 30, 0, 2 * Math.PI);
  context.fill();
  return performance.timeOrigin + performance.now();
}

/** Each adds a canvas, and resolves to the moment of its first frame. These run in the browser. */
function addByHand(url) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  const offscreen = canvas.transferControlToOffscreen();
  const worker = new Worker(url, { type: 'module' });
  worker.postMessage(offscreen, [offscreen]);
  return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
}

function addElement(element = document.createElement('worker-canvas')) {
  element.src = './scene.js';
  if (element.isConnected) element.loading = 'eager';
  else document.body.append(element);
  return new Promise((resolve) => element.addEventListener('message', ({ data }) => resolve(data)));
}

/** A page that runs `before`, lets the browser settle, and then times `add`. */
const timing = (add, before = '') => `<body><script type="module">
  ${addByHand} ${addElement} ${before}
  for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  const began = performance.timeOrigin + performance.now();
  parent.postMessage((await ${add}) - began);
</script>`;

const LIBRARY = `const { WorkerCanvasElement } = await import('./dist/cdn/worker-canvas.js');`;
const SEPARATE = `${LIBRARY} WorkerCanvasElement.runtimeUrl = './dist/cdn/runtime.js';`;
const BY_HAND = `addByHand('./worker.js')`;
const WAITING = `${LIBRARY}
  document.body.insertAdjacentHTML('beforeend',
    '<worker-canvas src="./scene.js" loading="lazy" style="margin-top: 5000px"></worker-canvas>');`;
const QUIET = `await new Promise((resolve) => setTimeout(resolve, 250));`;
const FROM_NAVIGATION = `({ data }) => parent.postMessage(data - performance.timeOrigin)`;

const FILES = {
  '/worker.js': `onmessage = ({ data }) => postMessage((${draw})(data));`,
  // The least that any loader costs: a first file that imports the drawing.
  '/loader.js': `onmessage = async ({ data }) => postMessage((await import('./draw.js')).default(data));`,
  '/draw.js': `export default ${draw}`,
  '/scene.js': `export default (scene) => { const stop = scene.onFrame(() => { stop(); scene.postMessage((${draw})(scene.canvas)); }); }`,

  '/hand.html': timing(BY_HAND),
  '/loader.html': timing(`addByHand('./loader.js')`),
  '/cdn.html': timing('addElement()', LIBRARY),
  '/separate.html': timing('addElement()', SEPARATE),

  '/hand-again.html': timing(BY_HAND, `await ${BY_HAND}; ${QUIET}`),
  '/cdn-again.html': timing('addElement()', `${LIBRARY} await addElement(); ${QUIET}`),
  '/separate-again.html': timing('addElement()', `${SEPARATE} await addElement(); ${QUIET}`),

  '/hand-late.html': timing(BY_HAND, QUIET),
  '/lazy.html': timing(`addElement(document.querySelector('worker-canvas'))`, WAITING + QUIET),

  '/hand-page.html': `<body><script type="module">
    (${addByHand})('./worker.js').then((data) => (${FROM_NAVIGATION})({ data }));</script>`,
  '/element-page.html': `<script type="module" src="./dist/cdn/worker-canvas.js"></script>
    <worker-canvas src="./scene.js"></worker-canvas>
    <script>document.querySelector('worker-canvas').addEventListener('message', ${FROM_NAVIGATION});</script>`,
};

const FIRST = {
  'hand-written': 'hand.html',
  'hand-written, two files': 'loader.html',
  'CDN script': 'cdn.html',
  'separate runtime': 'separate.html',
};

/** `atMost` is the target for the CDN script, as a ratio to the hand-written worker. */
const COMPARISONS = {
  "A page's first element, on loopback": {
    network: 'loopback',
    pages: FIRST,
    rounds: 21,
    atMost: 1.5,
  },
  'A later element, with its files cached': {
    network: 'loopback',
    pages: {
      'hand-written': 'hand-again.html',
      'CDN script': 'cdn-again.html',
      'separate runtime': 'separate-again.html',
    },
    rounds: 15,
    atMost: 1.5,
  },
  'A lazy element, from being wanted': {
    network: 'loopback',
    pages: { 'hand-written': 'hand-late.html', 'CDN script': 'lazy.html' },
    rounds: 15,
    atMost: 0.8,
  },
  'A first element, at 50 ms a request': {
    network: 'distant',
    pages: FIRST,
    rounds: 7,
    atMost: 1.3,
  },
  'The same, from a server that forbids caching': { network: 'uncached', pages: FIRST, rounds: 5 },
  'From navigation, at 50 ms a request and 1.6 Mbit/s': {
    network: 'slow',
    pages: { 'hand-written': 'hand-page.html', 'CDN script': 'element-page.html' },
    rounds: 7,
  },
};

/** Holds a reply back for as long as its gzipped body would take to arrive. */
async function slowDown(path, { latency, bitsPerSecond }) {
  let transfer = 0;
  if (bitsPerSecond) {
    const body = FILES[path] ?? (await readFile(join(projectRoot, path)));
    transfer = (gzipSync(body).length * 8000) / bitsPerSecond;
  }
  if (latency) await delay(latency + transfer);
}

export default async function () {
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  const site = await serveFolder({
    files: {
      ...FILES,
      '/index.html': `<body><script type="module">
        import compare from '/test/bench/pages/startup.js';
        compare(${JSON.stringify(COMPARISONS)});</script>`,
    },
    async before(request, response) {
      if (request.url === '/results') return finish(JSON.parse(await text(request)));
      const [prefix, name] = /^\/(\w+)-[^/]+(?=\/)/.exec(request.url) ?? [];
      const network = NETWORKS[name];
      if (!network) return;
      request.url = request.url.slice(prefix.length);
      response.setHeader('cache-control', network.forbidsCaching ? 'no-store' : 'max-age=600');
      await slowDown(request.url, network);
    },
  });
  const results = await showWithoutDriver(site.origin, finished).finally(site.close);

  for (const [title, { atMost }] of Object.entries(COMPARISONS)) {
    const times = results[title];
    const ratio = times['CDN script'] / times['hand-written'];
    printFigures(title, 'ms', times);
    if (atMost) printTarget('CDN script ÷ hand-written', ratio, { atMost });
    else console.log(`       CDN script ÷ hand-written: ${ratio.toFixed(2)}`);
  }
}
