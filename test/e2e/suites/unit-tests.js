// An app's own tests, with no mock of the library.
import assert from 'node:assert/strict';
import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { before, it } from 'node:test';
import { chromiumOptions } from '../../support/chromium.js';
import { runTool } from './tools.js';

export function unitTests(apps) {
  const folder = join(apps.root, 'testing');
  before(async () => {
    await cp(join(apps.root, 'public'), join(folder, 'public'), { recursive: true });
    await cp(join(apps.root, 'next/app/Stripes.tsx'), join(folder, 'Stripes.tsx'));
  });

  for (const project of ['jsdom', 'happy-dom', 'browser']) {
    it(`pass under Vitest: ${project}`, async () => {
      const env = { LAUNCH_OPTIONS: JSON.stringify(chromiumOptions()) };
      const output = await runTool(`vitest run --project ${project}`, folder, { env });
      assert.match(output, /Tests +\d+ passed/);
    });
  }

  it('pass under Jest: jsdom', async () => {
    const env = { NODE_OPTIONS: '--experimental-vm-modules' };
    const output = await runTool('jest --env jsdom --no-watchman --no-cache inert', folder, {
      env,
    });
    assert.match(output, /Tests: +\d+ passed/);
  });
}
