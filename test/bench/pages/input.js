import { until } from '../../support/waiting.js';
import { interleave, median } from '../measure.js';
import { startForwarders } from './forwarders.js';
import { COST, HANDLED_AT, SEEN } from './handler.js';
import { mountScene } from './workers.js';

const FRAME = 1000 / 60;
const pause = (
  (wait) => (ms) =>
    new Promise((resolve) => wait(resolve, ms))
)(setTimeout);

/** What runs on the page besides dispatching. Listeners are charged to the forwarder in turn. */
const page = { messages: 0, messageTime: 0, callbacks: 0 };

function watchPage() {
  const { addEventListener } = EventTarget.prototype;
  for (const { prototype } of [MessagePort, Worker]) {
    prototype.addEventListener = function (type, listener, options) {
      const timed = (event) => {
        const began = performance.now();
        listener.call(this, event);
        page.messageTime += performance.now() - began;
        page.messages++;
      };
      addEventListener.call(this, type, type === 'message' ? timed : listener, options);
    };
  }
  for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame']) {
    const schedule = window[name];
    window[name] = (callback, ...rest) => schedule(() => (page.callbacks++, callback()), ...rest);
  }
}

let lastX = 1;
const nextMove = (more) =>
  new PointerEvent('pointermove', {
    clientX: ++lastX,
    clientY: 50,
    movementX: 1,
    pointerId: 1,
    pointerType: 'mouse',
    button: -1,
    bubbles: true,
    cancelable: true,
    composed: true,
    view: window,
    ...more,
  });

/** What a 1,000 Hz mouse gives in one frame. */
function nextStroke() {
  const coalescedEvents = Array.from({ length: 16 }, () => nextMove({ bubbles: false }));
  return nextMove({ coalescedEvents });
}

const caughtUp = (shared) => until(() => shared[SEEN] === lastX);

/** Microseconds of page time for each of 5,000 moves, until the worker has seen the last. */
async function burst({ canvas, shared }) {
  const moves = Array.from({ length: 5000 }, () => nextMove());
  await pause(30);
  page.messageTime = 0;
  const began = performance.now();
  for (const move of moves) canvas.dispatchEvent(move);
  const elapsed = performance.now() - began;
  await caughtUp(shared);
  await pause(30);
  return ((elapsed + page.messageTime) * 1000) / moves.length;
}

/** Sends `count` moves at 60 Hz, and gives the page time and delay of each, in milliseconds. */
async function steady({ canvas, shared, lead }, count, makeMove = nextMove) {
  const [times, delays] = [[], []];
  const start = performance.now();
  let sentAt;
  while (times.length < count) {
    const move = makeMove();
    page.messageTime = 0;
    sentAt = performance.now();
    canvas.dispatchEvent(move);
    const elapsed = performance.now() - sentAt;
    await pause(start + (times.length + 1) * FRAME - performance.now());
    times.push(elapsed + page.messageTime);
    if (shared[SEEN] === lastX) delays.push(shared[HANDLED_AT] - lead - sentAt);
  }
  await caughtUp(shared);
  return { times, delays, lastDelay: shared[HANDLED_AT] - lead - sentAt };
}

/** A mean over 32 moves holds exactly one acknowledgement, which a median would leave out. */
async function atRest(forwarder, makeMove) {
  const { times, delays } = await steady(forwarder, 32, makeMove);
  const mean = times.reduce((sum, time) => sum + time) / times.length;
  return { time: mean * 1000, delay: median(delays) * 1000 };
}

/** Milliseconds from the last of two seconds of moves until a 40 ms handler has finished with it. */
async function behindSlowHandler(forwarder) {
  forwarder.shared[COST] = 40;
  const { lastDelay } = await steady(forwarder, 120);
  forwarder.shared[COST] = 0;
  return lastDelay + 40;
}

async function whileAnimating() {
  const element = await mountScene((scene) => {
    const context = scene.canvas.getContext('2d');
    let frames = 0;
    scene.canvas.addEventListener('pointermove', () => {});
    scene.onFrame(() => context.fillRect(frames++ % 300, 0, 1, 150));
    scene.expose({ frames: () => frames });
  });
  await pause(200);
  const before = await element.call('frames');
  await pause(0);
  page.messages = page.callbacks = 0;
  await pause(1000);
  const { messages, callbacks } = page;
  const frames = (await element.call('frames')) - before;
  element.remove();
  return { frames, messages, callbacks };
}

export default async function () {
  watchPage();
  const animating = await whileAnimating();
  const [wholePoints, ...forwarders] = await startForwarders();
  const peers = forwarders.slice(0, 2);
  const compare = (measure, rounds, entrants = forwarders) =>
    interleave(Object.fromEntries(entrants.map((one) => [one.name, () => measure(one)])), rounds);
  return {
    animating,
    burst: await compare(burst, 7),
    atRest: await compare(atRest, 7),
    strokes: await compare((one) => atRest(one, nextStroke), 5, [...peers, wholePoints]),
    behind: {
      ...(await compare(behindSlowHandler, 5, peers.slice(0, 1))),
      ...(await compare(behindSlowHandler, 1, peers.slice(1))),
    },
  };
}
