// Checks the plugin's PHP: its syntax, and then the rules in `phpcs.xml`.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { projectRoot } from '../support/static-server.js';
import { requireProgram } from '../support/system.js';

const phpcs = requireProgram(['phpcs'], ['php-cli', 'php-codesniffer', 'php-xml']);
const files = ['src/wordpress', 'test/wordpress']
  .flatMap((folder) =>
    readdirSync(join(projectRoot, folder), { recursive: true }).map((path) => join(folder, path)),
  )
  .filter((path) => path.endsWith('.php'));

test('the PHP parses, and keeps to its rules', () => {
  const options = { cwd: projectRoot, encoding: 'utf8' };
  const args = ['--standard=test/wordpress/phpcs.xml', '-s', ...files];
  const { status, stdout, stderr } = spawnSync(phpcs, args, options);
  assert.equal(status, 0, stdout + stderr);
});
