import { expect } from '@open-wc/testing';
import { until } from '../support/browser.js';
import { add, nextError, pageFrames, sceneUrl, takeErrors } from '../support/scenes.js';
import { readManual } from '../docs/snippets.js';
import { clickOn, mountPage } from '../pages/pages.js';
import {
  contexts,
  hear,
  hearSilence,
  inScene,
  itWithWorklets,
  measure,
  press,
  shim,
} from './listening.js';
import { toneUrl } from './tone.js';

const HUM = `
  const audio = new AudioContext();
  const tone = new OscillatorNode(audio, { frequency: 660 });
  const volume = new GainNode(audio, { gain: 0.25 });
  tone.connect(volume).connect(audio.destination);
  tone.start();`;
/* global audio, volume, tone */

/** A scene that hums, and whose method `run` is `probe`. */
const humming = (probe = () => {}, attributes) =>
  shim(`${HUM} export default (scene) => scene.expose({ run: ${probe} })`, attributes);

/** The page is the reference. */
async function expectAsOnPage(probe, ...args) {
  const expected = await probe(...args);
  expect(await inScene(probe, args)).to.eql(expected);
  return expected;
}

describe('Web Audio', () => {
  it('starts with the first press, in a page scene that never asks to resume', async () => {
    const element = await mountPage(`<p>Press</p><script>${HUM}</script>`);
    await until(() => contexts.length);
    await clickOn(element, 'p');
    await hear(660, 0.25);
  });

  it("rings the manual's bell, and counts", async () => {
    const { html, text } = await readManual('/docs/media.md');
    const element = add(
      html[0].replace('bell.js', await sceneUrl(text.match(/```js([^]*?)```/)[1])),
    );
    await element.ready;
    await until(async () => {
      await press();
      return contexts.length > 0 && Math.abs(measure(contexts[0]).pitch - 880) < 15;
    });
    await until(() => localStorage.rings > 0);
    element.remove();
    localStorage.clear();
  });

  it('follows automation, and keeps time', async () => {
    const element = await humming(async () => {
      await audio.resume();
      const start = audio.currentTime;
      volume.gain.setValueAtTime(0.25, start).linearRampToValueAtTime(0.5, start + 0.1);
      tone.frequency.setTargetAtTime(880, start, 0.01);
      const beep = new ConstantSourceNode(audio, { offset: 0 });
      beep.connect(audio.destination);
      beep.start();
      beep.stop(start + 0.3);
      await new Promise((resolve) => (beep.onended = resolve));
      return [audio.state, audio.currentTime - start, volume.gain.value, tone.frequency.value];
    });
    await press();
    const [state, passed, ...values] = await element.call('run');
    expect([state, ...values]).to.eql(['running', 0.5, 880]);
    expect(passed).to.be.above(0.2);
    await hear(880, 0.5);
  });

  it('renders every kind of node sample for sample as the page does', async () => {
    const heights = await expectAsOnPage(async () => {
      const makers = {
        filter: (audio) => Object.assign(audio.createBiquadFilter(), { type: 'highpass' }),
        iir: (audio) => audio.createIIRFilter([0.5, 0.2], [1, -0.3]),
        delay: (audio) => new DelayNode(audio, { delayTime: 0.01, maxDelayTime: 2 }),
        compressor: (audio) => audio.createDynamicsCompressor(),
        shaper: (audio) => new WaveShaperNode(audio, { curve: [-0.2, 0, 0.7] }),
        stereo: (audio) => new StereoPannerNode(audio, { pan: -0.5 }),
        merger: (audio) => audio.createChannelMerger(2),
        splitter: (audio) => audio.createChannelSplitter(2),
        panner(audio) {
          const node = audio.createPanner();
          node.setPosition(3, 0, 1);
          audio.listener.setPosition(1, 0, 0);
          return node;
        },
        convolver(audio) {
          const buffer = audio.createBuffer(1, 64, audio.sampleRate);
          buffer.getChannelData(0).set([1, 0, 0.5]);
          return new ConvolverNode(audio, { buffer });
        },
        automation(audio) {
          const node = audio.createGain();
          node.gain.setValueCurveAtTime([0, 1, 0.5], 0, 0.02).setValueAtTime(0.5, 0.03);
          node.gain.exponentialRampToValueAtTime(0.1, 0.05).setValueAtTime(9, 0.06);
          node.gain.cancelScheduledValues(0.055);
          return node;
        },
        modulation(audio) {
          const [node, wobble] = [audio.createGain(), new OscillatorNode(audio, { frequency: 30 })];
          wobble.setPeriodicWave(audio.createPeriodicWave([0, 0, 1], [0, 1, 0]));
          wobble.connect(node.gain);
          wobble.start();
          return node;
        },
      };
      const heights = {};
      for (const [name, make] of Object.entries(makers)) {
        const audio = new OfflineAudioContext(2, 4410, 44_100);
        const source = new OscillatorNode(audio, { type: 'sawtooth' });
        source.connect(make(audio)).connect(audio.destination);
        source.start();
        const samples = (await audio.startRendering()).getChannelData(0);
        heights[name] = [1000, 2000, 4000].map((at) => samples[at]);
      }
      return heights;
    });
    for (const [name, values] of Object.entries(heights))
      expect(values.some(Boolean), name).to.equal(true);
  });

  it('decodes a file, gives its samples, and plays what is done to them', async () => {
    const element = await shim((scene) => {
      const audio = new AudioContext();
      let buffer, samples, source;
      function play() {
        source?.stop();
        source = new AudioBufferSourceNode(audio, { buffer, loop: true });
        source.connect(audio.destination);
        source.start();
      }
      scene.expose({
        async load(url) {
          const file = await (await fetch(url)).arrayBuffer();
          buffer = await new Promise((resolve) => audio.decodeAudioData(file, resolve));
          samples = buffer.getChannelData(0);
          play();
          return [buffer.duration, buffer.numberOfChannels, Math.max(...samples.slice(900, 2000))];
        },
        soften() {
          samples.forEach((value, at) => (samples[at] = value / 2));
          play();
        },
      });
    });
    await press();
    const facts = await element.call('load', [toneUrl(440)]);
    expect(facts.map((value) => Number(value.toFixed(2)))).to.eql([1, 1, 0.5]);
    await hear(440, 0.5);
    await element.call('soften');
    await hear(440, 0.25);
  });

  it('refuses at once what the page would', async () => {
    const names = await expectAsOnPage(async () => {
      const [audio, other] = [0, 1].map(() => new OfflineAudioContext(1, 128, 8000));
      const started = audio.createOscillator();
      started.start();
      const mistakes = [
        () => started.start(),
        () => audio.createOscillator().stop(),
        () => started.connect(other.destination),
        () => started.connect(undefined),
        () => started.connect(audio.destination, 3),
        () => (started.frequency.value = NaN),
        () => started.frequency.exponentialRampToValueAtTime(0, 1),
        () => started.frequency.setValueAtTime(1, -1),
        () => audio.createBuffer(1, 0, 8000),
        () => audio.createBuffer(1, 1, 8000).getChannelData(1),
        () => audio.decodeAudioData(new ArrayBuffer(16)),
      ];
      const outcomes = await Promise.allSettled(mistakes.map(async (mistake) => mistake()));
      return outcomes.map(({ reason }) => reason?.name);
    });
    expect(names).not.to.include(undefined);
  });

  it("gives an analyser's readings", async () => {
    const element = await humming(async () => {
      const analyser = volume.connect(new AnalyserNode(audio, { fftSize: 1024 }));
      const bins = new Uint8Array(analyser.frequencyBinCount);
      while (Math.max(...bins) < 200) {
        await new Promise((resolve) => setTimeout(resolve, 10));
        analyser.getByteFrequencyData(bins);
      }
      return (bins.indexOf(Math.max(...bins)) * audio.sampleRate) / analyser.fftSize;
    });
    await press();
    expect(await element.call('run')).to.be.closeTo(660, 60);
  });

  itWithWorklets('runs a worklet, with its parameters and its port', async () => {
    const element = await humming(async () => {
      const code = `registerProcessor('scale', class extends AudioWorkletProcessor {
        static parameterDescriptors = [{ name: 'by', defaultValue: 1 }];
        constructor() { super(); this.port.onmessage = ({ data }) => this.port.postMessage(data + 1); }
        process([[input]], [[output]], { by }) {
          input?.forEach((sample, at) => (output[at] = sample * by[0]));
          return true;
        }
      })`;
      await audio.audioWorklet.addModule(
        URL.createObjectURL(new Blob([code], { type: 'text/javascript' })),
      );
      const node = new AudioWorkletNode(audio, 'scale');
      node.parameters.get('by').value = 3;
      volume.disconnect();
      volume.connect(node).connect(audio.destination);
      node.port.postMessage(1);
      return new Promise((resolve) => (node.port.onmessage = ({ data }) => resolve(data)));
    });
    await press();
    expect(await element.call('run')).to.equal(2);
    await hear(660, 0.75);
  });

  it('is silent while the element is paused, stays suspended if asked, and ends with the scene', async () => {
    const element = await humming((change) => audio[change]().then(() => audio.state));
    await press();
    await hear(660, 0.25);
    const [context] = contexts;
    element.paused = true;
    await until(() => context.state === 'suspended');
    element.paused = false;
    await until(() => context.state === 'running');
    expect(await element.call('run', ['suspend'])).to.equal('suspended');
    await press();
    await pageFrames();
    expect(context.state).to.equal('suspended');
    expect(await element.call('run', ['resume'])).to.equal('running');
    element.remove();
    await until(() => context.state === 'closed');
  });

  it('reports once, by name, what cannot work and what the page refuses', async () => {
    const element = await humming(async () => {
      for (let time = 0; time < 2; time++) {
        audio.createScriptProcessor().onaudioprocess = () => {};
        audio.createBiquadFilter().getFrequencyResponse();
        audio.createAnalyser().fftSize = 3;
        await Promise.allSettled([(async () => audio.createMediaStreamDestination())()]);
      }
      await audio.suspend();
    });
    await element.call('run');
    const messages = takeErrors()
      .map(({ code, message }) => `${code}: ${message}`)
      .sort();
    expect(messages).to.have.length(4);
    expect(messages[0]).to.match(/^scene-error: .*IndexSizeError/);
    ['ScriptProcessorNode', 'createMediaStreamDestination', 'getFrequencyResponse'].forEach(
      (name, at) => expect(messages[at + 1]).to.include(`unsupported: ${name}`),
    );
  });

  it('keeps the scene through a burst of commands', async () => {
    const element = await humming(() => {
      for (let count = 0; count < 12_000; count++) audio.createGain().gain.value = 0;
      volume.gain.value = 0;
    });
    await press();
    await hear(660, 0.25);
    await element.call('run');
    await hearSilence();
  });

  describe('under sandbox', () => {
    it('is silent until the user presses on the element itself', async () => {
      await humming(undefined, { sandbox: '' });
      const [context] = await until(() => contexts.length && contexts);
      await press(700, 500);
      await until(() => context.state === 'suspended');
      // Even a context that runs is cut off.
      await context.resume();
      const { currentTime } = context;
      await until(() => context.currentTime > currentTime + 0.2);
      expect(measure(context).level).to.equal(0);
      await press();
      await hear(660, 0.25);
    });

    it('has few contexts, little memory and no worklet', async () => {
      const element = await humming(
        (what) => {
          if (what === 'contexts') for (let count = 0; count < 6; count++) new AudioContext();
          if (what === 'samples') new OfflineAudioContext(32, 2 ** 22, 8000);
          if (what === 'worklet') return audio.audioWorklet.addModule('/any.js').catch(() => {});
        },
        { sandbox: '' },
      );
      for (const [what, code] of [
        ['contexts', 'limit'],
        ['samples', 'limit'],
        ['worklet', 'unsupported'],
      ]) {
        await element.call('run', [what]);
        const error = await nextError();
        expect([what, error.code]).to.eql([what, code]);
      }
      expect(contexts).to.have.length(4);
    });
  });
});
