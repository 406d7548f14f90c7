// Records the traffic of a built release: node test/release/wire/record.js path/to/its/dist
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { resolve } from 'node:path';
import { test } from 'node:test';
import { createClient } from 'redis';
import { listen, TRANSPORTS } from '../../server/fixtures.js';
import { startRedis } from '../../server/redis.js';
import { clientProgram, processPrograms, serverProgram } from './programs.js';
import { answer, dial } from './routes.js';

const entry = (name) => import(resolve(process.argv[2], name, 'index.js'));
const library = { ...(await entry('router')), ...(await entry('server')) };

/** One message a line: who said it, where, and what. */
const save = (name, rows) =>
  writeFile(
    new URL(`${name}.txt`, import.meta.url),
    rows.map((row) => `${row.join(' ')}\n`).join(''),
  );

for (const transport of TRANSPORTS) {
  test(transport, async (t) => {
    const http = createServer();
    const live = await serverProgram(library, http);
    t.after(() => live.close());
    const url = `http://127.0.0.1:${await listen(t, http)}/live`;
    const rows = [];
    let wires = 0;
    const tap = answer((near) => {
      const wire = wires++;
      const far = dial[transport](url, (line) => {
        rows.push(['server', wire, line]);
        near.send(line);
      });
      t.after(async () => [near, await far].forEach((end) => end.close()));
      return async (line) => {
        rows.push(['client', wire, line]);
        (await far).send(line);
      };
    });
    await clientProgram(library, `http://127.0.0.1:${await listen(t, tap)}/live`, transport);
    await save(transport, rows);
  });
}

test('redis', async (t) => {
  const { url } = await startRedis(t);
  const tap = await createClient({ url }).connect();
  let lines;
  await tap.pSubscribe('*', (line, channel) => lines.push([channel, line]));
  const senderOf = ([, line]) => line.split(' ')[1];
  // Of two processes, the one with the lower id opens the channel. That is to be the first.
  do {
    lines = [];
    const stops = [];
    const run = (name, waiting) =>
      processPrograms[name](library, url, (stop) => stops.push(stop), waiting);
    let second;
    await run('first', () => (second = run('second')));
    await second;
    await tap.ping();
    const kept = [...lines];
    for (const stop of stops) await stop();
    await tap.ping();
    lines = kept;
  } while (lines.some((line) => senderOf(line) < senderOf(lines[0])));
  tap.destroy();
  const rows = lines
    .filter(([, line]) => !line.startsWith('here') && !line.startsWith('poke'))
    .map((line) => [senderOf(line) === senderOf(lines[0]) ? 'first' : 'second', ...line]);
  await save('redis', rows);
});
