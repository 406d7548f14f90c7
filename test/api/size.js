// `test/input/downloads.test.js` shows that a scene with presses and keys takes this one file from `dist/cdn/`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';

const CEILING = 30_000;

test(`a scene with presses and keys downloads at most ${CEILING} bytes, gzipped`, (t) => {
  const script = readFileSync(new URL('../../dist/cdn/worker-canvas.js', import.meta.url));
  const { length } = gzipSync(script, { level: 9 });
  t.diagnostic(`${length} bytes`);
  assert.ok(length <= CEILING, `It is ${length} bytes. Move what few pages need to a lazy file.`);
});
