// The apps in ./apps, which the manual's recipes quote, built against the packed library.
import assert from 'node:assert/strict';
import { cp, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { launchChromium } from '../support/chromium.js';
import { emptyFolder, pack, QUICKLY, removeFolder, run } from '../support/packed.js';
import { bundlers } from './suites/bundlers.js';
import { frameworks } from './suites/frameworks.js';
import { toolchain, TOOLCHAINS } from './suites/toolchains.js';
import { unitTests } from './suites/unit-tests.js';
import { workerFiles } from './suites/worker-files.js';

const root = await emptyFolder();
const library = 'node_modules/worker-canvas-element';
const apps = { root, tarball: undefined, browser: undefined };

before(async () => {
  await cp(new URL('apps', import.meta.url), root, { recursive: true });
  await cp(new URL('../fixtures/ball.js', import.meta.url), join(root, 'public/ball.js'));
  apps.tarball = await pack(root);
  // This installs all that the lock file names, and the tarball beside it.
  await run(`npm install --no-save --ignore-scripts ${QUICKLY} "${apps.tarball}"`, root);
  // The template types attach to the React that is installed beside the library.
  await cp(join(root, library), join(root, 'react-18', library), { recursive: true });
  apps.browser = await launchChromium();
});
after(() => Promise.all([apps.browser?.close(), removeFolder(root)]));

describe('frameworks', { concurrency: 2 }, () => frameworks(apps));
describe('bundlers', () => bundlers(apps));
describe('worker files', () => workerFiles(apps));
for (const [name, app] of Object.entries(TOOLCHAINS)) describe(name, () => toolchain(apps, app));
describe("an app's unit tests", () => unitTests(apps));

for (const page of ['frameworks.md', 'types.md', 'testing.md']) {
  test(`each recipe in ${page} is the file that it links to`, async () => {
    const url = new URL(`../../docs/${page}`, import.meta.url);
    const text = await readFile(url, 'utf8');
    const recipes = [...text.matchAll(/(?:\]\((\S+)\):\n\n)?^```(?!sh)\w+\n(.*?)^```$/gms)];
    assert.ok(recipes.length > 0);
    for (const [, path, code] of recipes) {
      assert.ok(path, `This recipe links to no file:\n${code}`);
      assert.equal(code, await readFile(new URL(path, url), 'utf8'));
    }
  });
}
