// The library's worker files on sites that are unkind to them. esbuild copies none, and Vite all.
import assert from 'node:assert/strict';
import { cp, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { before, it } from 'node:test';
import { host, running, visit } from '../../support/visit.js';
import { expectStripes, expectWorkerFiles } from './driver.js';
import { ESBUILD, runTool } from './tools.js';

const STRICT = "default-src 'self'; img-src data:";
/** What another program of the site's does, if it is run. */
const STRANGER = 'globalThis.strangerRan = true;';

const policy = (text) => (_, response) => response.setHeader('content-security-policy', text);

export function workerFiles(apps) {
  const folder = join(apps.root, 'plain');
  const library = join(apps.root, 'node_modules/worker-canvas-element/dist');
  const [split, iife, copied] = ['split', 'iife', 'copied'].map((name) => join(folder, name));
  let html;
  let names;

  before(async () => {
    for (const part of ['public', 'shared'])
      await cp(join(apps.root, part), join(folder, part), { recursive: true });
    await runTool(`${ESBUILD} --format=esm --splitting --outdir=split`, folder);
    await runTool(`${ESBUILD} --format=iife --outdir=iife`, folder);
    for (const site of [split, iife]) await cp(join(folder, 'public'), site, { recursive: true });
    await runTool('vite build --outDir copied', folder);
    await cp(join(library, 'cdn'), join(split, 'vendor'), { recursive: true });
    html = await readFile(join(split, 'index.html'), 'utf8');
    names = (await readdir(join(library, 'text'))).filter((name) => name.endsWith('.js'));
  });

  /** A page on which the browser is bound to log what it could not load. */
  async function open(t, site) {
    const page = await apps.browser.newPage();
    t.after(() => page.close());
    await page.goto(await host(t, site));
    return page;
  }

  async function expectAll(page) {
    await expectStripes(page);
    await expectWorkerFiles(page);
  }

  it('draws with nothing copied, and asks for no missing file twice', async (t) => {
    const asked = [];
    const page = await open(t, { root: split, before: ({ url }) => asked.push(url.slice(1)) });
    await expectAll(page);
    const missing = asked.filter((url) => names.includes(url.split('?')[0]));
    // The page and the compiled scene each try the threads' file.
    assert.deepEqual(missing, ['runtime.js', 'thread-worker.js', 'thread-worker.js']);
  });

  it('draws in a sandbox with nothing copied', async (t) => {
    const files = { '/index.html': html.replace('<worker-canvas', '$& sandbox') };
    const before = (_, response) => response.setHeader('access-control-allow-origin', '*');
    await expectStripes(await open(t, { root: split, files, before }));
  });

  it('draws from a classic script', async (t) => {
    const files = { '/index.html': html.replace('type="module" ', '') };
    await expectAll(await visit(t, apps.browser, await host(t, { root: iife, files })));
  });

  it('draws on a server that answers every path with index.html', async (t) => {
    const built = await readdir(split);
    const before = (request) => {
      if (!built.includes(request.url.slice(1))) request.url = '/';
    };
    await expectAll(await open(t, { root: split, before }));
  });

  for (const [does, code] of Object.entries({
    'says nothing': STRANGER,
    throws: 'document.title',
    talks: 'postMessage("started"); export default () => {};',
  })) {
    it(`draws where the site's own runtime.js, and each other such file, ${does}`, async (t) => {
      const files = Object.fromEntries(names.map((name) => [`/${name}`, code]));
      await expectAll(await open(t, { root: split, files }));
    });
  }

  it("never runs the site's own runtime.js on the page", async (t) => {
    const files = Object.fromEntries(names.map((name) => [`/${name}`, STRANGER]));
    files['/index.html'] = html.replace('<worker-canvas', '$& thread="main"');
    const page = await open(t, { root: split, files });
    await running(page);
    assert.equal(await page.evaluate(() => globalThis.strangerRan), undefined);
  });

  it('names runtimeUrl under a policy without blob:, and draws once that is set', async (t) => {
    const page = await open(t, { root: split, before: policy(STRICT) });
    await assert.rejects(running(page), /policy \(worker-src\) blocks the worker.* set runtimeUrl/);
    const element = page.locator('worker-canvas');
    assert.equal(await element.evaluate((node) => node.error.code), 'blocked');

    await element.evaluate((node) => {
      node.constructor.runtimeUrl = '/vendor/runtime.js';
      return node.reload();
    });
    await expectStripes(page);
  });

  it('names runtimeUrl where a policy allows blob: for workers, and not for modules', async (t) => {
    const page = await open(t, { root: split, before: policy(`${STRICT}; worker-src blob:`) });
    await assert.rejects(running(page), /policy \(script-src\S*\) blocks .* set runtimeUrl/);
  });

  it("names the threads' file under a policy without blob:", async (t) => {
    const page = await open(t, { root: split, before: policy(STRICT) });
    await assert.rejects(
      page.evaluate(() => globalThis.checks.runOnce(new URL('/stripes.js', location.href))),
      /policy \(worker-src\) blocks a thread\. Allow blob:.*thread-worker\.js/,
    );
  });

  it('needs no blob: where the bundler has copied the files', async (t) => {
    const origin = await host(t, { root: copied, before: policy(STRICT) });
    await expectStripes(await visit(t, apps.browser, origin));
  });

  it('downloads no text where the bundler has copied the files', async (t) => {
    const asked = new Set();
    const origin = await host(t, { root: copied, before: ({ url }) => asked.add(url) });
    await expectAll(await visit(t, apps.browser, origin));

    const holdsText = /^(const|var) \w+=['"`].*WorkerCanvasError.*export\{\w+ as default\};$/s;
    const texts = [];
    for (const name of await readdir(join(copied, 'assets'))) {
      const code = await readFile(join(copied, 'assets', name), 'utf8');
      if (holdsText.test(code.trim())) texts.push(`/assets/${name}`);
    }
    assert.ok(texts.some((path) => path.startsWith('/assets/runtime-')));
    assert.deepEqual(
      texts.filter((path) => asked.has(path)),
      [],
    );
  });
}
