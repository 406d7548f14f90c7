// The manual's deployment, as it is written: its server twice, a real Redis, and nginx in front.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { freePort, member, record, TRANSPORTS } from '../server/fixtures.js';
import { kill, startRedis } from '../server/redis.js';
import { projectRoot } from '../support/static-server.js';
import { requireProgram } from '../support/system.js';
import { until } from '../support/waiting.js';

const manual = await readFile(join(projectRoot, 'docs/deploying.md'), 'utf8');
const block = (language) => RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(manual)[1];
const answers = (port) =>
  until(
    async () => (await fetch(`http://127.0.0.1:${port}/live`).catch(() => {}))?.status === 400,
    60_000,
  );

async function startServer(t, redis) {
  const port = await freePort(t);
  const source = `${block('js')} live.expose({ pid: () => process.pid, echo: (value) => value });`;
  const child = spawn(process.execPath, ['--input-type=module', '--eval', source], {
    cwd: projectRoot,
    env: { ...process.env, PORT: port, REDIS_URL: redis.url },
    stdio: 'inherit',
  });
  t.after(() => kill(child));
  await answers(port);
  return { child, port };
}

async function startNginx(t, servers) {
  // Debian puts it where only root's PATH looks.
  process.env.PATH += ':/usr/sbin';
  const program = requireProgram(['nginx'], ['nginx']);
  const folder = await mkdtemp(join(tmpdir(), 'nginx-'));
  const port = await freePort(t);
  const site = block('nginx')
    .replace('listen 80', `listen 127.0.0.1:${port}`)
    .replace(/:300(\d);/g, (_, number) => `:${servers[number - 1].port};`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  await writeFile(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log error.log; events {}
    http { access_log off; ${temporary.join(' ')} ${site} }`,
  );
  const child = spawn(program, ['-p', folder, '-c', 'nginx.conf'], { stdio: 'inherit' });
  t.after(() => kill(child).then(() => rm(folder, { recursive: true })));
  await answers(port);
  return `http://127.0.0.1:${port}`;
}

test("behind the manual's nginx", async (t) => {
  const redis = await startRedis(t);
  const servers = [await startServer(t, redis), await startServer(t, redis)];
  const origin = await startNginx(t, servers);
  const enter = (t, room, transport) =>
    member(t, `${origin}/live?room=${room}`, undefined, { room, transport });

  await t.test("a page's own origin is let in", async () => {
    const { status } = await fetch(`${origin}/live`, { method: 'OPTIONS', headers: { origin } });
    assert.equal(status, 204);
  });

  for (const transport of TRANSPORTS) {
    await t.test(`${transport}: the largest messages pass its default limits`, async (t) => {
      const { server } = await enter(t, 'large', transport);
      const log = record(server, 'disconnect');
      const values = [
        new Uint8Array(800_000).fill(7),
        new Uint8Array(1_040_000),
        '☃'.repeat(340_000),
      ];
      assert.deepEqual(
        await Promise.all(values.map((value) => server.call('echo', [value]))),
        values,
      );
      assert.deepEqual([server.transport, log], [transport, []]);
    });
  }

  await t.test(
    "a room's members meet on one process, and rooms are spread over both",
    async (t) => {
      const used = new Set();
      for (let number = 0; number < 4 || used.size < 2; number++) {
        const members = await Promise.all(TRANSPORTS.map((one) => enter(t, `room-${number}`, one)));
        const [first, second] = await Promise.all(members.map(({ server }) => server.call('pid')));
        assert.equal(first, second);
        assert.ok(number < 40, 'every room went to one process');
        used.add(first);
      }
    },
  );

  await t.test('when a process is stopped, its room goes on at the other', async (t) => {
    const [ada, bo] = [await enter(t, 'match', 'websocket'), await enter(t, 'match', 'sse')];
    ada.room.setShared({ level: 7 });
    await until(() => bo.room.shared.level);
    const pid = await ada.server.call('pid');
    const { child } = servers.find((server) => server.child.pid === pid);
    const moved = [ada, bo].map(({ server }) => once(server, 'reconnect'));
    child.kill('SIGTERM');
    assert.deepEqual(await once(child, 'exit'), [0, null]);
    await Promise.all(moved);
    await until(() => ada.room.members.size === 2);
    assert.deepEqual((await enter(t, 'match')).room.shared, { level: 7 });
  });
});
