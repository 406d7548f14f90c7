import { expect } from '@open-wc/testing';
import { mountPage, probing, resultOf } from '../pages/pages.js';
import { serve, until } from '../support/browser.js';
import { hear, inScene, played, press, shim, tapPlayer } from './listening.js';
import { toneUrl } from './tone.js';

const TONE = toneUrl(440, 2);
// WebKitGTK at times fires no `ended` when it replays a much shorter sound, even on a plain page.
const BLIP = toneUrl(440, 0.8);

/** A scene that has `sound`, an `Audio` of `src`, and whose method `run` is `probe`. */
const withSound = (src, probe, attributes) =>
  shim(
    `const sound = new Audio('${src}');
    export default (scene) => scene.expose({ run: ${probe} })`,
    attributes,
  );
/* global sound */

describe('an audio element', () => {
  it('is heard, at its volume, until the element is paused or removed', async () => {
    const element = await withSound(TONE, () => {
      sound.loop = true;
      sound.volume = 0.5;
      return sound.play();
    });
    await press();
    await element.call('run');
    const [player] = played;
    expect(player.volume).to.be.closeTo(0.5, 0.001);
    expect(player.loop).to.equal(true);
    await tapPlayer();
    // Browsers differ on whether the volume comes before a graph.
    player.volume = 1;
    await hear(440, 0.5);
    element.paused = true;
    await until(() => player.paused);
    element.paused = false;
    await until(() => !player.paused);
    element.remove();
    await until(() => player.paused && !player.hasAttribute('src'));
  });

  it("has a page's state and events, from loading to its end and over again", async () => {
    const probe = async (src) => {
      const audio = new Audio(src);
      const next = (type) => new Promise((resolve) => (audio[`on${type}`] = resolve));
      const log = [audio.paused, audio.readyState, audio instanceof HTMLMediaElement];
      await next('canplaythrough');
      log.push(audio.duration.toFixed(1), audio.currentSrc === src);
      for (let round = 0; round < 2; round++) {
        const [playing, ended] = [audio.play(), next('ended')];
        log.push(audio.paused);
        await Promise.all([playing, ended]);
        log.push(audio.ended, audio.currentTime.toFixed(1));
      }
      try {
        audio.volume = 2;
      } catch ({ name }) {
        log.push(name);
      }
      return log;
    };
    await press();
    const ends = [false, true, '0.8'];
    const expected = [true, 0, true, '0.8', true, ...ends, ...ends, 'IndexSizeError'];
    expect(await inScene(probe, [BLIP])).to.eql(expected);
  });

  it('knows the formats that the page knows, as libraries ask about them', async () => {
    const probe = () =>
      [
        'audio/mpeg;',
        'audio/wav; codecs="1"',
        'audio/ogg; codecs="vorbis"',
        'audio/webm; codecs="opus"',
        'video/webm; codecs="vp8, vorbis"',
        'video/mp4; codecs="avc1.42E01E, mp4a.40.2"',
        'video/webm; codecs="unheard"',
        'audio/unheard',
        '',
      ].map((type) => !!document.createElement('video').canPlayType(type));
    expect(await inScene(probe)).to.eql(probe());
  });

  it('tries its sources in turn, and plays a clone', async () => {
    await press();
    const element = await mountPage(
      `<audio id="sound"><source src="a.x" type="audio/unheard"><source src="broken.wav"><source src="${TONE}"></audio>
      ${probing(async () => {
        await sound.play();
        sound.pause();
        await Object.assign(sound.cloneNode(true), { loop: true }).play();
        return sound.currentSrc.slice(0, 14);
      })}`,
      { files: { 'broken.wav': 'This is no sound.' } },
    );
    expect(await resultOf(element)).to.equal('data:audio/wav');
    await tapPlayer();
    await hear(440, 0.5);
  });

  it('fires error for a file that is no sound', async () => {
    const src = await serve('This is no sound.', { name: 'broken.wav' });
    const probe = (src) =>
      new Promise((resolve) => {
        const audio = new Audio(src);
        audio.onerror = () => resolve([audio.error.code, audio.paused]);
      });
    expect(await inScene(probe, [src])).to.eql([4, true]);
  });

  it('feeds a graph', async () => {
    const element = await withSound(TONE, () => {
      const audio = new AudioContext();
      const volume = new GainNode(audio, { gain: 0.5 });
      audio.createMediaElementSource(sound).connect(volume).connect(audio.destination);
      sound.loop = true;
      return sound.play();
    });
    await press();
    await element.call('run');
    await hear(440, 0.25);
  });

  it('leaves the page when many are idle, and comes back to play', async function () {
    // WebKit builds a pipeline for each of the 35 sounds.
    this.timeout(90_000);
    const element = await shim((scene) => {
      const sounds = [];
      const next = (audio, type) => new Promise((resolve) => (audio[`on${type}`] = resolve));
      scene.expose({
        async add(src) {
          sounds.push(new Audio(src));
          await next(sounds.at(-1), 'canplaythrough');
        },
        playFirst: () => Promise.all([sounds[0].play(), next(sounds[0], 'ended')]).then(() => true),
      });
    });
    await press();
    await element.call('add', [BLIP]);
    await element.call('playFirst');
    const [first] = played;
    for (let count = 0; count < 34; count++) await element.call('add', [BLIP]);
    await until(() => !first.hasAttribute('src'));
    // WebKit lets a new element play only soon after a press.
    await press();
    expect(await element.call('playFirst')).to.equal(true);
    expect(played.size).to.equal(2);
  });

  describe('under sandbox', () => {
    const tryToPlay = (loop) => {
      sound.loop = loop;
      return sound.play().catch(({ name }) => name);
    };

    it('is refused until a press on the element, which then starts a loop', async () => {
      const element = await withSound(TONE, tryToPlay, { sandbox: '' });
      await press(700, 500);
      expect(await element.call('run', [true])).to.equal('NotAllowedError');
      expect(played.size).to.equal(0);
      await press();
      const player = await tapPlayer();
      expect(player.src).to.match(/^blob:/);
      await hear(440, 0.5);
    });

    it('never has the page fetch for it, by a URL or through a playlist', async () => {
      const playlist = await serve('#EXTM3U\n#EXTINF:2,\n/private.wav', { name: 'list.m3u8' });
      const probe = (playlist) => {
        // A scene can tamper with the runtime beside it, which then sends the URL itself.
        const failures = [playlist, '/test/media/film.webm'].map((src, isForged) => {
          if (isForged) Object.defineProperty(self, 'origin', { value: location.origin + '!' });
          const audio = new Audio(src);
          audio.pause();
          return new Promise((resolve) => (audio.onerror = audio.oncanplay = resolve));
        });
        return Promise.all(failures).then((events) => events.map(({ type }) => type));
      };
      expect(await inScene(probe, [playlist], { sandbox: '' })).to.eql(['error', 'error']);
    });
  });
});
