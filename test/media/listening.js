// Listens on the page to what scenes play: all that reaches a context's destination is measured.
import { sendMouse } from '@web/test-runner-commands';
import { isWebKit, itWith, until } from '../support/browser.js';
import { mount } from '../support/scenes.js';

// WebKitGTK can deadlock as such a context stops: its page and its worklet each wait for the other.
export const itWithWorklets = itWith('worklets that can stop', !isWebKit);

/** Each context that the page has opened since the test began. */
export const contexts = [];
/** Each media element that the page has played since the test began. */
export const played = new Set();

const taps = new WeakMap();
const { connect } = AudioNode.prototype;

window.AudioContext = class extends AudioContext {
  constructor(options) {
    super(options);
    contexts.push(this);
    taps.set(this, new AnalyserNode(this, { fftSize: 4096, smoothingTimeConstant: 0 }));
  }
};

// A silent branch keeps the analyser running in browsers that work only what is connected.
AudioNode.prototype.connect = function (target, ...rest) {
  const tap = taps.get(this.context);
  if (tap && target === this.context.destination) {
    connect.call(this, tap);
    connect.call(connect.call(tap, new GainNode(this.context, { gain: 0 })), target);
  }
  return connect.call(this, target, ...rest);
};

const { play } = HTMLMediaElement.prototype;
HTMLMediaElement.prototype.play = function () {
  played.add(this);
  return play.call(this);
};

afterEach(() => {
  contexts.length = 0;
  played.clear();
});

/** The height of the loudest sample of the last 85 ms, and the strongest frequency. */
export function measure(context) {
  const tap = taps.get(context);
  const samples = new Float32Array(tap.fftSize);
  const spectrum = new Float32Array(tap.frequencyBinCount);
  tap.getFloatTimeDomainData(samples);
  tap.getFloatFrequencyData(spectrum);
  const pitch = (spectrum.indexOf(Math.max(...spectrum)) * context.sampleRate) / tap.fftSize;
  return { level: Math.max(...samples.map(Math.abs)), pitch };
}

/** Waits until the page plays a tone of this frequency and height. */
export const hear = (pitch, level, margin = 0.02) =>
  until(() =>
    contexts
      .filter(({ state }) => state === 'running')
      .map(measure)
      .some((now) => Math.abs(now.pitch - pitch) < 15 && Math.abs(now.level - level) < margin),
  );

export const hearSilence = () => until(() => contexts.every((one) => measure(one).level < 0.001));

/** Routes a media element that the scene has played to where `hear` listens. */
export async function tapPlayer() {
  const element = await until(() => [...played].at(-1));
  const context = new AudioContext();
  context.createMediaElementSource(element).connect(context.destination);
  await context.resume();
  return element;
}

export const press = (x = 20, y = 20) => sendMouse({ type: 'click', position: [x, y] });

export const shim = (scene, attributes) => mount(scene, { 'dom-shim': '', ...attributes });

/** What `probe` gives in a scene. */
export async function inScene(probe, args = [], attributes = {}) {
  const source = `export default (scene) => scene.expose({ probe: ${probe} })`;
  return (await shim(source, attributes)).call('probe', args);
}
