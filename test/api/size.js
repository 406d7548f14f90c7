// `test/input/downloads.test.js` shows that a scene with presses and keys takes this one file from `dist/cdn/`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';

const TARGET = 30_000;
/** Just above today's size, to catch accidents while the target is missed. */
const CEILING = 36_000;

const script = readFileSync(new URL('../../dist/cdn/worker-canvas.js', import.meta.url));
const { length } = gzipSync(script, { level: 9 });

test(`a scene with presses and keys downloads at most ${CEILING} bytes, gzipped`, (t) => {
  t.diagnostic(
    `${length} bytes. The target of ${TARGET} is ${length > TARGET ? 'MISSED' : 'met'}.`,
  );
  assert.ok(length <= CEILING, `It is ${length} bytes. Move what few pages need to a lazy file.`);
});
