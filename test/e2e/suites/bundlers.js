// One TypeScript scene and one plain one, through each bundler.
import assert from 'node:assert/strict';
import { cp } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { before, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { removeFolder, run } from '../../support/packed.js';
import {
  ballMarkup,
  BLUE,
  expectBall,
  expectColor,
  expectLazyParts,
  host,
  RED,
  running,
  visit,
} from '../../support/visit.js';

const SHELL = '<!doctype html><script type="module" src="main.js"></script>';

export function bundlers(apps) {
  const folder = join(apps.root, 'bundlers');
  const dist = join(folder, 'dist');
  const copyPublic = (to) => cp(join(apps.root, 'public'), to, { recursive: true });
  before(() => copyPublic(join(folder, 'public')));

  async function build(command) {
    await removeFolder(dist);
    // The dev server leaves NODE_ENV set in this process.
    const output = await run(command, folder, { env: { NODE_ENV: 'production' } });
    assert.doesNotMatch(output, /warning|\(!\)/i);
  }

  async function exercise(t, url) {
    const page = await visit(t, apps.browser, url);
    const element = await running(page);
    await expectColor(element, [10, 10], RED);
    await element.click();
    await expectColor(element, [10, 10], BLUE);
    assert.equal(await element.evaluate((node) => node.activeThread), 'worker');

    await page.evaluate((markup) => (document.body.innerHTML = markup), ballMarkup());
    await expectBall(page);
    await expectLazyParts(page);
  }

  /** Serves the build under a sub-path, with nothing else in reach. */
  async function deploy(t, files) {
    const root = join(folder, 'site');
    await removeFolder(root);
    await cp(dist, join(root, 'sub/path'), { recursive: true });
    await copyPublic(join(root, 'sub/path'));
    return `${await host(t, { root, files })}/sub/path/`;
  }

  it('the scene compiles with the types of a page and with those of a worker', async () => {
    await run('npx tsc --noEmit', folder);
    const flags = '--ignoreConfig --noEmit --strict --skipDefaultLibCheck --module preserve';
    await run(`npx tsc src/scene.ts ${flags} --lib es2023,webworker`, folder);
  });

  it("Vite's dev server", async (t) => {
    const vite = await import(pathToFileURL(createRequire(`${folder}/`).resolve('vite')));
    const server = await vite.createServer({
      root: folder,
      logLevel: 'error',
      server: { host: '127.0.0.1', port: 0 },
    });
    t.after(() => server.close());
    const [url] = (await server.listen()).resolvedUrls.local;
    // Vite reloads the page once, when it first meets the packages that a worker imports.
    const first = await apps.browser.newPage();
    await first.goto(url);
    await first.waitForFunction(() => document.querySelector('worker-canvas:state(running)'));
    await first.close();
    await t.test('createWorker', (t) => exercise(t, url));
    await t.test('?worker&url', (t) => exercise(t, `${url}url.html`));
  });

  it('a Vite build', async (t) => {
    await build('npx vite build');
    const origin = await host(t, { root: dist });
    await t.test('createWorker', (t) => exercise(t, origin));
    await t.test('a typed scene', async (t) => {
      const page = await visit(t, apps.browser, `${origin}/counter.html`);
      await page.getByText('2 over at 5').waitFor();
      assert.equal(await page.title(), '5');
    });
  });

  it('a Vite build under a sub-path', async (t) => {
    await build('npx vite build --base /sub/path/');
    const url = await deploy(t);
    await t.test('createWorker', (t) => exercise(t, url));
    await t.test('?worker&url', (t) => exercise(t, `${url}url.html`));
  });

  it('a webpack build under a sub-path', async (t) => {
    await build('npx webpack');
    await exercise(t, await deploy(t, { '/sub/path/index.html': SHELL }));
  });

  it('an esbuild build under a sub-path, with the worker files beside it', async (t) => {
    await build('node esbuild.js');
    // The release's manual said to do this.
    const cdn = join(apps.root, 'node_modules/worker-canvas-element/dist/cdn');
    await cp(cdn, dist, { recursive: true });
    await exercise(t, await deploy(t, { '/sub/path/index.html': SHELL }));
  });

  it('a build that left the worker files behind', async (t) => {
    await build('node esbuild.js');
    await exercise(t, await deploy(t, { '/sub/path/index.html': SHELL }));
  });
}
