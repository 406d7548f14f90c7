// A scene's contract reaches its page. Each `@ts-expect-error` is a mistake that must not compile.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from '../support/packed.js';
import { projectRoot } from '../support/static-server.js';

const FLAGS = '--ignoreConfig --noEmit --strict --skipDefaultLibCheck --module nodenext';

for (const [file, globals] of Object.entries({ 'scene.ts': 'webworker', 'page.ts': 'dom' })) {
  test(`${file} compiles, but for its mistakes`, async () => {
    const command = `npx tsc test/types/${file} ${FLAGS} --lib es2023,${globals}`;
    assert.equal(await run(command, projectRoot, { mayFail: true }), '');
  });
}
