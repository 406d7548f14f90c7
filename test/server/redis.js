// A real Redis on loopback, which ends with the test that started it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { requireProgram } from '../support/system.js';
import { until } from '../support/waiting.js';
import { freePort } from './fixtures.js';

export async function kill(child) {
  if (child.kill('SIGKILL')) await once(child, 'exit');
}

/** It saves nothing, so it comes back empty. */
export async function startRedis(t, port) {
  const program = requireProgram(['redis-server'], ['redis-server']);
  port ??= await freePort(t);
  const child = spawn(program, ['--bind', '127.0.0.1', '--port', port, '--save', '']);
  t.after(() => kill(child));
  let log = '';
  child.stdout.on('data', (text) => (log += text));
  await until(() => log.includes('Ready to accept'));
  return { child, port, url: `redis://127.0.0.1:${port}` };
}
