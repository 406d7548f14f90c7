// Whole apps with no settings for the library, each in its dev server and as a build.
import assert from 'node:assert/strict';
import { cp, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { before, it } from 'node:test';
import { removeFolder } from '../../support/packed.js';
import { host, running, visit } from '../../support/visit.js';
import { until } from '../../support/waiting.js';
import { expectQuietZone } from './angular.js';
import { expectStripes, expectUnmount, expectWorkerFiles, runBundledParts } from './driver.js';
import { expectNextRecipes, leave } from './next.js';
import { ESBUILD, runTool, startServer } from './tools.js';

const LISTEN = '--host 127.0.0.1 --port $PORT';
const vite = { dev: `vite ${LISTEN}`, build: 'vite build' };

const next = (bundler) => ({
  folder: 'next',
  dev: `next dev ${bundler} --hostname 127.0.0.1`,
  build: `next build ${bundler}`,
  start: 'next start --hostname 127.0.0.1',
  // On a build server, Next warns if this folder is missing.
  install: (folder) => mkdir(join(folder, '.next/cache'), { recursive: true }),
  hydrates: true,
  unmount: leave,
  more: expectNextRecipes,
});

/** Vite 8 says this of a worker that imports `./threads`, as the manual tells. */
const KNOWN_WARNING = /\[EMPTY_IMPORT_META\].*\n.*threads\/source\.js[^]*?╯/;

/** pnpm links the package from elsewhere, and hoists none of its dependencies. */
async function installWithPnpm(folder, { root, tarball }) {
  for (const name of ['index.html', 'main.js'])
    await cp(join(root, 'plain', name), join(folder, name));
  await writeFile(join(folder, 'package.json'), '{ "type": "module" }');
  await runTool(`pnpm add "${tarball}" --store-dir ../pnpm-store`, folder);
}

/** A build is served from `dist/`, unless it has a `start`. `more` adds the app's own tests. */
export const TOOLCHAINS = {
  'Next with Turbopack': next('--turbopack'),
  'Next with webpack': next('--webpack'),
  Angular: { folder: 'angular', dev: `ng serve ${LISTEN}`, build: 'ng build' },
  'Angular with zone.js': {
    folder: 'angular',
    dev: `ng serve --configuration zone ${LISTEN}`,
    build: 'ng build --configuration zone',
    more: expectQuietZone,
  },
  Astro: { folder: 'astro', dev: `astro dev ${LISTEN}`, build: 'astro build' },
  SvelteKit: { folder: 'sveltekit', ...vite, files: 'static', hydrates: true },
  'Solid on Vite 7': { folder: 'solid', ...vite },
  'Vite 6': { folder: 'plain', ...vite },
  'Vite 8, installed by pnpm': { folder: 'pnpm', ...vite, install: installWithPnpm },
  esbuild: {
    folder: 'plain',
    dev: `${ESBUILD} --format=esm --outdir=public --servedir=public --serve=127.0.0.1:$PORT`,
    build: `${ESBUILD} --format=esm --splitting --minify --outdir=dist && cp -r public/. dist`,
  },
};

/** A dev server may reload its first visitor, when it meets packages that only a worker imports. */
async function warmUp(browser, origin) {
  const page = await browser.newPage();
  await page.goto(origin, { waitUntil: 'commit' });
  let failure;
  await until(async () => {
    try {
      await running(page);
      return await page.evaluate(runBundledParts);
    } catch (error) {
      failure = error;
    }
  }, 60_000).catch(() => assert.fail(failure));
  await page.close();
}

export function toolchain(apps, app) {
  const folder = join(apps.root, app.folder);

  async function exercise(t, origin) {
    const open = async (t, path = '/') => {
      const page = await visit(t, apps.browser, origin + path);
      if (app.hydrates) await page.locator('body.hydrated').waitFor({ state: 'attached' });
      return page;
    };
    await t.test('runs the recipe, dom-shim, threads and a compiled scene', async (t) => {
      const page = await open(t);
      await expectStripes(page);
      await expectUnmount(page, app.unmount);
      await expectWorkerFiles(page);
    });
    await app.more?.(t, open);
  }

  before(async () => {
    for (const [from, to] of Object.entries({ public: app.files ?? 'public', shared: 'shared' }))
      await cp(join(apps.root, from), join(folder, to), { recursive: true });
    await removeFolder(join(folder, 'dist'));
    await app.install?.(folder, apps);
  });

  it('in its dev server', async (t) => {
    const origin = await startServer(t, app.dev, folder);
    await warmUp(apps.browser, origin);
    await exercise(t, origin);
  });

  it('as a build', async (t) => {
    const output = await runTool(app.build, folder);
    assert.doesNotMatch(output.replace(KNOWN_WARNING, ''), /warning|⚠|\(!\)/i);
    const origin = app.start
      ? await startServer(t, app.start, folder)
      : await host(t, { root: join(folder, 'dist') });
    await exercise(t, origin);
  });
}
