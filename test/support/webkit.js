import { once } from 'node:events';
import { createServer } from 'node:net';
import { startHelper, virtualDisplay } from './display.js';
import { virtualSpeaker } from './speaker.js';
import { requireProgram } from './system.js';
import { until } from './waiting.js';
import { webdriverPage } from './webdriver-page.js';

/** The size that the other launchers give a page. */
const VIEWPORT = { width: 800, height: 600 };

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts WebKitGTK's driver, and returns a function that sends it a command. */
async function startDriver() {
  const program = requireProgram(['WebKitWebDriver'], ['webkit2gtk-driver']);
  const port = await freePort();
  // With no GPU, accelerated 2D canvases are slow, and come out blank after a few hundred workers.
  const env = {
    ...(await virtualDisplay()),
    ...(await virtualSpeaker()),
    WEBKIT_SKIA_ENABLE_CPU_RENDERING: '1',
  };
  startHelper(program, [`--port=${port}`], { env });

  async function send(method, path, body) {
    const url = `http://127.0.0.1:${port}${path}`;
    const response = await fetch(url, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (response.ok) return value;
    throw new Error(`WebKit refused ${method} ${path}: ${value.error}. ${value.message}`);
  }
  await until(() => send('GET', '/status').catch(() => false));
  return send;
}

/** The runner's own WebDriver launcher cannot hold a key or size the page, which tests need. */
export async function webkitLauncher() {
  const send = await startDriver();
  const capabilities = { alwaysMatch: { browserName: 'MiniBrowser' } };
  const openBrowser = async () => (await send('POST', '/session', { capabilities })).sessionId;
  let sessionId = await openBrowser();
  const inSession = (method, path, body) => send(method, `/session/${sessionId}${path}`, body);
  const page = webdriverPage(inSession);
  const urls = new Map();

  return {
    name: 'WebKit',
    // This has the runner's input commands go through `getPage`.
    type: 'puppeteer',
    getPage: () => page,
    isActive: (id) => urls.has(id),
    getBrowserUrl: (id) => urls.get(id),
    async startSession(id, url) {
      urls.set(id, url);
      await page.setViewport(VIEWPORT);
      await page.mouse.reset();
      await page.goto(url);
    },
    async stopSession(id) {
      // A file may crash the page, or lose its window the focus, and should fail only itself.
      const script = { script: 'return document.hasFocus()', args: [] };
      const isSound = await page
        .goto('about:blank')
        .then(() => inSession('POST', '/execute/sync', script))
        .catch(() => false);
      if (!isSound) {
        await inSession('DELETE', '').catch(() => {});
        sessionId = await openBrowser();
      }
      urls.delete(id);
      return {};
    },
    stop: () => inSession('DELETE', ''),
  };
}
