import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { it } from 'node:test';

const read = (path) => readFileSync(new URL(`../../dist/${path}`, import.meta.url), 'utf8');

for (const [file, text, source] of [
  ['cdn/worker-canvas.js', 'The worker did not answer.', 'worker-host.ts'],
  ['cdn/threads.js', 'The connection is closed.', 'endpoint.ts'],
  ['runtime.js', 'The scene closed its worker.', 'serve.ts'],
  ['element/placement/worker-host.js', 'The worker did not answer.', 'worker-host.ts'],
]) {
  it(`${file} has a map that leads back to the right line of its source`, () => {
    const payload = JSON.parse(read(`${file}.map`));
    const lines = read(file).split('\n');
    const line = lines.findIndex((code) => code.includes(text));
    const entry = new SourceMap(payload).findEntry(line, lines[line].indexOf(text));
    assert.ok(entry.originalSource?.endsWith(source), entry.originalSource);
    const original = payload.sourcesContent[payload.sources.indexOf(entry.originalSource)];
    assert.ok(original.split('\n')[entry.originalLine].includes(text));
  });
}
