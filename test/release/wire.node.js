// Version 1 of the network protocol still works. The files in `wire/` hold what release 0.1.0 said
// to itself. Each test plays one side of them to today's code, which must hold up the other side.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { createClient } from 'redis';
import { Router } from 'worker-canvas-element/router';
import { serve } from 'worker-canvas-element/server';
import { listen, TRANSPORTS } from '../server/fixtures.js';
import { startRedis } from '../server/redis.js';
import { until } from '../support/waiting.js';
import { clientProgram, processPrograms, serverProgram } from './wire/programs.js';
import { Replay } from './wire/replay.js';
import { answer, dial } from './wire/routes.js';

const library = { Router, serve };

function recording(name) {
  const text = readFileSync(new URL(`wire/${name}.txt`, import.meta.url), 'utf8');
  return Array.from(text.matchAll(/(\S+) (\S+) ([^\r\n]*)/g), ([, ...row]) => row);
}

/** The strings that stand in a recording's fields of these names. */
const valuesOf = (names, rows) => String(rows).match(RegExp(`(?<="(${names})":")[^"]+`, 'g'));

for (const transport of TRANSPORTS) {
  test(`${transport}: today's server serves a released client`, async (t) => {
    const http = createServer();
    const live = await serverProgram(library, http);
    t.after(() => live.close());
    const url = `http://127.0.0.1:${await listen(t, http)}/live`;
    const replay = new Replay();
    const wires = [];
    t.after(() => wires.forEach((wire) => wire.close()));
    for (const [speaker, wire, line] of recording(transport)) {
      wires[wire] ??= await dial[transport](url, (heard) => replay.hear(wire, heard));
      if (speaker === 'client') wires[wire].send(line);
      else await replay.expect(wire, line);
    }
  });

  test(`${transport}: today's client is served by a released server`, async (t) => {
    const replay = new Replay(valuesOf('secret', recording(transport)));
    const wires = [];
    t.after(() => wires.forEach((wire) => wire.close()));
    const server = answer((wire) => {
      const name = String(wires.push(wire) - 1);
      return (line) => replay.hear(name, line);
    });
    const url = `http://127.0.0.1:${await listen(t, server)}/live`;
    async function play() {
      for (const [speaker, wire, line] of recording(transport)) {
        if (speaker === 'server') wires[wire].send(line);
        else await replay.expect(wire, line);
      }
    }
    await Promise.all([clientProgram(library, url, transport), play()]);
  });
}

/** A line on Redis: its kind, its sender, the number of a channel and perhaps a message. */
const parse = (line) => /^(\w+) (\w+) (\d+) (.*)$/s.exec(line).slice(1);

for (const [today, released, releasedId] of [
  ['first', 'second', 'f'.repeat(32)],
  ['second', 'first', '0'.repeat(32)],
]) {
  test(`redis: today's process, as the ${today}, works with a released one`, async (t) => {
    const stops = [];
    t.after(() => Promise.all(stops.map((stop) => stop())));
    const { url } = await startRedis(t);
    const [speaker, listener] = await Promise.all(
      [0, 1].map(() => createClient({ url }).connect()),
    );
    stops.push(() => [speaker, listener].forEach((client) => client.destroy()));

    const rows = recording('redis');
    const replay = new Replay(valuesOf('id|endpoint', rows));
    const prefix = rows[0][1].replace(/all$/, '');
    const said = [];
    await listener.subscribe([`${prefix}all`, prefix + releasedId], (line) => {
      const [kind, sender, , message] = parse(line);
      if (kind === 'data') replay.hear('redis', message);
      else if (sender !== releasedId) said.push({ kind, sender });
    });

    let isWaiting = today === 'second';
    const run = () =>
      processPrograms[today](
        library,
        url,
        (stop) => stops.push(stop),
        () => (isWaiting = true),
      );
    async function play() {
      for (const [who, channel, line] of rows) {
        const [kind, , number, message] = parse(line);
        if (who === released) {
          await until(() => isWaiting);
          const to = channel.endsWith(':all') ? channel : prefix + said[0].sender;
          await speaker.publish(to, `${kind} ${releasedId} ${number} ${replay.refresh(message)}`);
        } else if (kind === 'data') await replay.expect('redis', message);
        else assert.ok(await until(() => said.some((one) => one.kind === kind)));
      }
    }
    // A released process that came first has said its hello before today's one listens.
    if (today === 'second') rows.shift();
    await Promise.all([run(), play()]);
  });
}
