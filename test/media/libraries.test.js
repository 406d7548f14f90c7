// Libraries as npm installs them, heard on the page.
import { expect } from '@open-wc/testing';
import { hasWorkerWebGl } from '../libraries/worker-webgl.js';
import { clickOn, mountPage, resultOf } from '../pages/pages.js';
import { isFirefox, otherOrigin, until } from '../support/browser.js';
import { nextError } from '../support/scenes.js';
import { hear, hearSilence, itWithWorklets, press, shim, tapPlayer } from './listening.js';
import { toneUrl } from './tone.js';

const TONE = toneUrl(440);

/** The runner's own origin would rewrite a script. */
const library = (path) => `${otherOrigin}/node_modules/${path}`;
const script = (path) => `<script src="${library(path)}"></script>`;

describe('sound from', () => {
  it('Howler, with a fade', async () => {
    const element = await mountPage(`${script('howler/dist/howler.js')}
      <button onclick="sound.play()">Play</button> <a onclick="sound.fade(0.5, 0, 100)">Fade</a>
      <script>
        const sound = new Howl({ src: '${TONE}', loop: true, volume: 0.5 });
        sound.once('load', () => done([Howler.usingWebAudio, Math.round(sound.duration())]));
      </script>`);
    expect(await resultOf(element)).to.eql([true, 1]);
    await clickOn(element, 'button');
    await hear(440, 0.25);
    await clickOn(element, 'a');
    await hearSilence();
  });

  it('Howler, through an audio element', async () => {
    const element = await mountPage(`${script('howler/dist/howler.js')}
      <button onclick="new Howl({ src: '${TONE}', loop: true, html5: true }).play()">Play</button>`);
    await clickOn(element, 'button');
    await tapPlayer();
    await hear(440, 0.5);
  });

  it("three's Audio and PositionalAudio, under dom-shim", async () => {
    const element = await shim(`
      import * as THREE from '${library('three/build/three.core.js')}';
      export default async (scene) => {
        const listener = new THREE.AudioListener();
        const buffer = await new THREE.AudioLoader().loadAsync('${TONE}');
        const [flat, placed] = [new THREE.Audio(listener), new THREE.PositionalAudio(listener)];
        for (const sound of [flat, placed]) sound.setBuffer(buffer).setLoop(true);
        placed.panner.panningModel = 'equalpower';
        flat.setVolume(0.5).play();
        scene.expose({
          volume: () => flat.getVolume(),
          walkAway() {
            flat.stop();
            placed.play();
            listener.position.z = 4;
            for (const object of [listener, placed]) object.updateMatrixWorld();
          },
        });
      }`);
    await press();
    await hear(440, 0.25);
    await until(async () => Math.abs((await element.call('volume')) - 0.5) < 0.001);
    await element.call('walkAway');
    await hear(440, 0.5 / 4 / Math.SQRT2, 0.01);
  });

  it('Phaser, which unlocks at the first press', async () => {
    const element = await mountPage(`${script('phaser/dist/phaser.min.js')}<body><script>
      const scene = {
        preload() { this.load.audio('tone', '${TONE}'); },
        create() {
          const tone = this.sound.add('tone', { loop: true, volume: 0.5 });
          this.input.once('pointerdown', () => {
            tone.play();
            this.input.once('pointerdown', () => tone.setRate(2));
          });
          done(this.sound instanceof Phaser.Sound.WebAudioSoundManager && 'Web Audio');
        },
      };
      new Phaser.Game({ type: Phaser.CANVAS, width: 300, height: 200, banner: false, scene });
    </script>`);
    expect(await resultOf(element)).to.equal('Web Audio');
    // Phaser asks for WebGL whichever renderer it is given.
    if (!hasWorkerWebGl) expect((await nextError()).code).to.equal('unsupported');
    await clickOn(element, 'canvas');
    // Phaser plays through panners, which in Firefox take a mono sound down by 3 dB.
    const level = isFirefox ? 0.25 / Math.SQRT2 : 0.25;
    await hear(440, level);
    await clickOn(element, 'canvas');
    await hear(880, level);
  });

  itWithWorklets('p5.sound, whose worklets measure it', async () => {
    const element =
      await mountPage(`${script('p5/lib/p5.min.js')}${script('p5/lib/addons/p5.sound.min.js')}
      <body><script>
        let meter;
        function setup() {
          createCanvas(100, 100);
          meter = new p5.Amplitude();
        }
        function draw() {
          if (meter.getLevel() > 0.1) done('measured');
        }
        function mousePressed() {
          new p5.Oscillator(550).start();
        }
      </script>`);
    await clickOn(element, 'canvas');
    await hear(550, 0.45, 0.2);
    expect(await resultOf(element)).to.equal('measured');
  });
});
