// The public interface changes only on purpose, and none of it is left out of the manifest.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { WorkerCanvasElement } from 'worker-canvas-element';
import { projectRoot } from '../support/static-server.js';
import { records } from './records.js';

const read = (path) => readFileSync(join(projectRoot, path), 'utf8');
const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const sorted = (names) => [...new Set(names)].sort();
const namesOf = (items) => sorted(items.map(({ name }) => name));

for (const [path, make] of Object.entries(records)) {
  test(`${path} is current (after a change that you mean, run \`npm run api\`)`, () => {
    assert.deepEqual(make().split('\n'), read(path).split(/\r?\n/));
  });
}

const [element] = JSON.parse(read('custom-elements.json')).modules[0].declarations;

test('the manifest describes every attribute, and so do the template types', () => {
  const attributes = sorted(WorkerCanvasElement.observedAttributes);
  assert.deepEqual(namesOf(element.attributes.filter((item) => item.description)), attributes);
  const [typed] = /interface WorkerCanvasAttributes<.*?> \{.*?^\}/ms.exec(read('src/jsx.ts'));
  assert.deepEqual(sorted(captures(typed, /^ +'?([a-z-]+)'?\?:/gm)), attributes);
});

test('the manifest describes every event that the element makes', () => {
  const source = readdirSync(join(projectRoot, 'src'), { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /^(element\/[\w-]+|features\/[\w-]+\/(page|events))\.ts$/.test(file))
    .map((file) => read(`src/${file}`))
    .join('\n');
  const made = captures(source, /(?:new \w*Event|super)\(\s*'(\w+)'/g);
  assert.deepEqual(namesOf(element.events), sorted(made));
});

test('the manifest names every error code', () => {
  const [union] = /type ErrorCode =[^;]+/.exec(read('src/shared/errors.ts'));
  const { description } = element.events.find(({ name }) => name === 'error');
  assert.deepEqual(
    sorted(captures(description, /`([a-z-]+)`/g)),
    sorted(captures(union, /'(.+?)'/g)),
  );
});
