// Each framework's component: mounted, hydrated, and checked against the template types.
import assert from 'node:assert/strict';
import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { run } from '../../support/packed.js';
import { host, running, visit } from '../../support/visit.js';
import { until } from '../../support/waiting.js';
import { expectStripes, expectUnmount } from './driver.js';

/** `server` is the entry that renders an app, and `adapt` the change that the manual asks for then. */
const APPS = {
  react: {
    check: 'tsc',
    server: 'server.tsx',
    adapt: (folder) => cp(join(folder, '../react-18/Stripes.tsx'), join(folder, 'Stripes.tsx')),
  },
  'react-18': { check: 'tsc' },
  vue: { check: 'vue-tsc', server: 'server.ts' },
  svelte: {
    check: 'svelte-check --output machine',
    server: 'server.ts',
    async adapt(folder) {
      const path = join(folder, 'Stripes.svelte');
      const code = await readFile(path, 'utf8');
      await writeFile(path, code.replace(/props=\{.*\}/, 'props={JSON.stringify({ colors })}'));
    },
  },
  solid: { check: 'tsc' },
  lit: { check: 'tsc && npx lit-analyzer --strict --format list "*.ts"' },
};

/** StrictMode's second mount and the warnings of a bad hydration exist only in development. */
const development = { env: { NODE_ENV: 'development' } };

/** Each `file:line` that a checker objects to, but for faults within other people's packages. */
function faultsIn(output) {
  const faults = new Set();
  let heading;
  for (const text of output.split('\n')) {
    heading = /^\.\/(\S+)$/.exec(text)?.[1] ?? heading;
    const [, file, line] =
      /^(\S+)\((\d+),\d+\): error/.exec(text) ?? // tsc and vue-tsc
      /^\d+ (?:ERROR|WARNING) "(.+?)" (\d+):/.exec(text) ?? // svelte-check
      /^ +()(\d+):\d+ +(?:error|warning)/.exec(text) ?? // lit-analyzer, under a heading
      [];
    if (line && !/node_modules\/(?!worker-canvas)/.test(file))
      faults.add(`${file || heading}:${line}`);
  }
  return [...faults];
}

async function exercise(page, options) {
  await expectStripes(page, options);
  await expectUnmount(page);
}

/** Builds an app with its server, and returns the site's folder and the page that was rendered. */
async function render(folder, { server, adapt }) {
  if (adapt) {
    await cp(folder, (folder += '-rendered'), { recursive: true });
    await adapt(folder);
    await run('npx vite build', folder, development);
  }
  const root = join(folder, 'dist');
  await run(`npx vite build --ssr ${server} --outDir dist/server`, folder, development);
  const markup = (await run('node server/server.js', root, development)).trim();
  assert.match(markup, /^(<!--.*?-->)*<worker-canvas [^>]*src="\/stripes.js"/);
  const shell = await readFile(join(root, 'index.html'), 'utf8');
  return { root, html: shell.replace('<div id="app">', (tag) => tag + markup) };
}

export function frameworks(apps) {
  for (const [name, app] of Object.entries(APPS)) {
    describe(name, { concurrency: 1 }, () => {
      const folder = join(apps.root, name);
      let rendered;

      before(async () => {
        for (const part of ['public', 'shared'])
          await cp(join(apps.root, part), join(folder, part), { recursive: true });
        await run('npx vite build', folder, development);
        if (app.server) rendered = await render(folder, app);
      });

      it('passes objects in and events out, and ends the worker on unmount', async (t) => {
        await exercise(await visit(t, apps.browser, await host(t, { root: join(folder, 'dist') })));
      });

      it('has template types that pass the app and catch each mistake', async () => {
        const file = (await readdir(folder)).find((entry) => entry.startsWith('Mistakes'));
        const mistakes = (await readFile(join(folder, file), 'utf8'))
          .split('\n')
          .flatMap((text, index) => (text.includes('<worker-c') ? `${file}:${index + 1}` : []));
        const output = await run(`npx ${app.check}`, folder, { mayFail: true });
        assert.deepEqual(faultsIn(output), mistakes, output);
      });

      if (!app.server) return;

      it('hydrates what the server rendered', async (t) => {
        const { root, html } = rendered;
        const origin = await host(t, { root, files: { '/index.html': html } });
        await exercise(await visit(t, apps.browser, origin));
      });

      it('hydrates around a scene that is already running, and keeps it', async (t) => {
        const { root, html } = rendered;
        const cdn = join(apps.root, 'node_modules/worker-canvas-element/dist/cdn');
        await cp(cdn, join(root, 'cdn'), { recursive: true });
        const [, script] = /<script [^>]*src="(.+?)"/.exec(html);
        const files = { '/index.html': html.replace(script, '/cdn/worker-canvas.js') };
        const page = await visit(t, apps.browser, await host(t, { root, files }));
        const element = await running(page);
        await element.click();
        await until(() => element.evaluate((node) => node.clicks === 1));

        await page.evaluate((script) => import(script).then(() => {}), script);
        await exercise(page, { earlierClicks: 1 });
      });
    });
  }
}
