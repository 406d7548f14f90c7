import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromiumOptions } from '../support/chromium.js';

/**
 * Shows `url` in Chromium until `finished` resolves, and returns its value. No driver is attached,
 * since a debugger holds up each new worker and so would flatter a ratio.
 */
export async function showWithoutDriver(url, finished) {
  const profile = await mkdtemp(join(tmpdir(), 'startup-'));
  const { executablePath, args } = chromiumOptions(
    '--headless',
    // As root, Chromium will not start otherwise.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    `--user-data-dir=${profile}`,
    '--remote-debugging-port=0',
    url,
  );
  const browser = spawn(executablePath, args, { stdio: 'ignore', timeout: 300_000 });
  const exited = once(browser, 'exit');
  const result = await Promise.race([finished, exited.then(() => undefined)]);
  browser.kill();
  await exited;
  await rm(profile, { recursive: true, force: true, maxRetries: 5 });
  if (!result) throw new Error('The browser ended before it had measured.');
  return result;
}
