// Runs other people's build tools and servers, offline and with no telemetry.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { run } from '../../support/packed.js';
import { until } from '../../support/waiting.js';

const env = {
  // Each tool chooses its own mode. A dev server that ran in this process has left one behind.
  NODE_ENV: undefined,
  NODE_TEST_CONTEXT: undefined,
  NODE_OPTIONS: `--import ${new URL('offline.js', import.meta.url)}`,
  NO_COLOR: '1',
  ASTRO_DISABLE_UPDATE_CHECK: 'true',
  ASTRO_TELEMETRY_DISABLED: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NG_CLI_ANALYTICS: 'false',
  npm_config_update_notifier: 'false',
};

/** Bundles the plain app, whose public files it leaves alone. */
export const ESBUILD =
  'esbuild main=esbuild-main.js probe=shared/probe.ts index.html --bundle --loader:.html=copy';

/** Runs a program that the app in `folder` has installed, and returns what it printed. */
export const runTool = (command, folder, options) =>
  run(`npx --no -- ${command}`, folder, { ...options, env: { ...env, ...options?.env } });

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Runs a server until the test ends, with a free port for `$PORT`, and returns its origin. */
export async function startServer(t, command, folder) {
  const PORT = await freePort();
  // A process group of its own lets one signal end the tool with all that it has started.
  const options = { cwd: folder, env: { ...process.env, ...env, PORT }, detached: true };
  const server = spawn(`npx --no -- ${command}`, { ...options, shell: true });
  const closed = once(server, 'close');
  let output = '';
  for (const stream of [server.stdout, server.stderr])
    stream.on('data', (text) => (output += text));
  t.after(async () => {
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
    await closed;
  });

  const origin = `http://127.0.0.1:${PORT}`;
  await until(async () => {
    if (server.exitCode !== null) throw new Error(`${command} ended:\n${output}`);
    const response = await fetch(origin).catch(() => {});
    if (response?.status >= 500) throw new Error(`${command} failed:\n${output}`);
    return response?.ok;
  }, 180_000);
  return origin;
}
