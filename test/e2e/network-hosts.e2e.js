// The server as users set it up: the manual's files in a fresh project, beside Vite, and over TLS.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { cp, mkdir, mkdtemp, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { createSecureServer } from 'node:http2';
import { createServer } from 'node:https';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, before, test } from 'node:test';
import { promisify } from 'node:util';
import * as vite from 'vite';
import { serve } from 'worker-canvas-element/server';
import { freePort, listen, TRANSPORTS } from '../server/fixtures.js';
import { launchChromium } from '../support/chromium.js';
import { projectRoot } from '../support/static-server.js';
import { requireProgram } from '../support/system.js';
import { until } from '../support/waiting.js';

const run = promisify(execFile);
const manual = await readFile(join(projectRoot, 'docs/networking.md'), 'utf8');
/** A block of code whose first line is a comment that names its file. */
const NAMED_BLOCK = /```\w+\n(?:\/\/|<!--) ([\w/.]+).*\n([^]*?)```/g;

const projects = await mkdtemp(join(tmpdir(), 'network-'));
let browser;
before(async () => (browser = await launchChromium()));
after(() => Promise.all([browser?.close(), rm(projects, { recursive: true, force: true })]));

/** A folder with the manual's files, the built package, and only the `packages` named. */
async function project(t, packages) {
  const root = await mkdtemp(join(projects, 'app-'));
  for (const part of ['package.json', 'dist']) {
    const installed = join(root, 'node_modules/worker-canvas-element', part);
    await cp(join(projectRoot, part), installed, { recursive: true });
  }
  for (const name of packages) {
    await symlink(join(projectRoot, 'node_modules', name), join(root, 'node_modules', name));
  }
  const port = await freePort(t);
  async function write(name, text) {
    await mkdir(dirname(join(root, name)), { recursive: true });
    await writeFile(join(root, name), text.replaceAll('3000', port));
  }
  for (const [, name, text] of manual.matchAll(NAMED_BLOCK)) await write(name, text);
  const node = async (...args) =>
    (await run(process.execPath, args, { cwd: root, timeout: 60_000 })).stdout;
  return { root, write, node, origin: `http://127.0.0.1:${port}` };
}

async function open(t, url) {
  const page = await browser.newPage({ ignoreHTTPSErrors: true });
  t.after(() => page.close());
  await page.goto(url);
  return page;
}

/** Calls `add` from the page over each transport, with the router that `module` exports. */
async function addsOverEach(page, module) {
  for (const transport of TRANSPORTS) {
    const outcome = await page.evaluate(
      async ([module, transport]) => {
        const { Router } = await import(module);
        const router = new Router({ order: [transport] });
        const server = await router.connect('/live');
        return [server.transport, await server.call('add', [2, 3]).finally(() => router.close())];
      },
      [module, transport],
    );
    assert.deepEqual(outcome, [transport, 5]);
  }
}

test("the manual's server, pages and scripts do what it says", async (t) => {
  const { root, node, origin } = await project(t, ['ws', 'better-sse', 'express']);
  const server = spawn(process.execPath, ['server.mjs'], { cwd: root, stdio: 'inherit' });
  t.after(() => server.kill());
  await until(async () => (await fetch(`${origin}/live`).catch(() => {}))?.status === 400, 60_000);

  const [mover, watcher] = [await open(t, origin), await open(t, origin)];
  for (const page of [mover, watcher]) await page.getByText('Here: 2').waitFor();
  const picture = () => watcher.locator('worker-canvas').screenshot();
  const empty = await picture();
  await mover.mouse.move(200, 120);
  await until(async () => !empty.equals(await picture()));

  const lenders = [await open(t, `${origin}/lend.html`), await open(t, `${origin}/lend.html`)];
  for (const page of lenders) {
    await page.waitForFunction(
      () => document.querySelector('worker-canvas').state?.transport === 'webrtc',
    );
  }
  assert.match(await node('peers.mjs'), /^5\nHello, [\w-]{16}\n$/);
});

test('with no optional package, what needs none works, and the rest names its own', async (t) => {
  const { node, write } = await project(t, []);
  assert.equal(await node('channel.mjs'), '3\n');
  assert.equal(await node('match.mjs'), 'match-1\n');
  await write(
    'missing.mjs',
    `import { createServer } from 'node:http';
    import { serve } from 'worker-canvas-element/server';
    for (const options of [{}, { transports: ['sse'] }, { redis: 'redis://127.0.0.1:3000' }]) {
      await serve({ server: createServer(), ...options }).catch((e) => console.log(e.message));
    }`,
  );
  assert.deepEqual((await node('missing.mjs')).match(/npm install .*/g), [
    'npm install ws',
    'npm install better-sse',
    'npm install redis',
  ]);
});

test("beside Vite's dev server, whose hot reload goes on working", async (t) => {
  const { root, write } = await project(t, ['ws', 'better-sse']);
  const main = (title) => `
    export { Router } from 'worker-canvas-element/router';
    document.title = '${title}';
    import.meta.hot.accept();`;
  await write('index.html', '<script type="module" src="/main.js"></script>');
  await write('main.js', main('first'));
  const server = await vite.createServer({
    root,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0 },
  });
  t.after(() => server.close());
  await server.listen();

  const page = await open(t, server.resolvedUrls.local[0]);
  await addsOverEach(page, '/main.js');
  await write('main.js', main('second'));
  await page.waitForFunction(() => document.title === 'second');
});

async function certificate() {
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=127.0.0.1 -keyout -';
  const { stdout } = await run(requireProgram(['openssl'], ['openssl']), request.split(' '));
  return { key: stdout, cert: stdout };
}

for (const [protocol, create] of [
  ['http/1.1', createServer],
  ['h2', createSecureServer],
]) {
  test(`over TLS, with ${protocol}`, async (t) => {
    const router = await readFile(join(projectRoot, 'dist/cdn/router.js'));
    const server = create({ ...(await certificate()), allowHTTP1: true }, ({ url }, response) => {
      if (url !== '/router.js') return response.end('A page');
      response.writeHead(200, { 'content-type': 'text/javascript' }).end(router);
    });
    const live = await serve({ server, methods: { add: (a, b) => a + b } });
    t.after(() => live.close());
    const page = await open(t, `https://127.0.0.1:${await listen(t, server)}/`);
    assert.equal(
      await page.evaluate(() => performance.getEntriesByType('navigation')[0].nextHopProtocol),
      protocol,
    );
    await addsOverEach(page, '/router.js');
  });
}
