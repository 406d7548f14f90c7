// film.webm is 64×48 and lasts 2 s. Its top half is red, and green from 1 s. Its bottom half is blue.
import { expect } from '@open-wc/testing';
import { itWithWebGl } from '../libraries/worker-webgl.js';
import { mountPage, resultOf, shown } from '../pages/pages.js';
import { isWebKit, otherOrigin, until } from '../support/browser.js';
import { add, nextError } from '../support/scenes.js';
import { shim } from './listening.js';

const FILM = '/test/media/film.webm';

const HELPERS = `
  const next = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve));
  const nameOf = (pixel) => ['red', 'green', 'blue'].filter((_, at) => pixel[at] > 150).join();
  function halvesOf(video) {
    const context = new OffscreenCanvas(64, 48).getContext('2d');
    context.drawImage(video, 0, 0);
    return [10, 40].map((y) => nameOf(context.getImageData(60, y, 1, 1).data));
  }
  async function open(src, fields) {
    const video = Object.assign(document.createElement('video'), { muted: true, src }, fields);
    await next(video, 'loadeddata');
    return video;
  }`;
/* global next, nameOf, halvesOf */

async function inScene(probe, src = FILM, attributes = {}) {
  const source = `${HELPERS} export default (scene) => scene.expose({ probe: ${probe} })`;
  return (await shim(source, attributes)).call('probe', [src]);
}

const watchHalves = async (src) => {
  const video = await open(src, { loop: true });
  const seen = new Set();
  await video.play();
  while (!seen.has('red,blue') || !seen.has('green,blue')) {
    await new Promise((resolve) => video.requestVideoFrameCallback(resolve));
    seen.add(`${halvesOf(video)}`);
  }
  return [video.videoWidth, video.videoHeight, video.duration];
};

describe('a video', () => {
  it('is drawn as it plays', async () => {
    expect(await inScene(watchHalves)).to.eql([64, 48, 2]);
  });

  it('is drawn under sandbox, from a file that the scene may fetch', async () => {
    expect(await inScene(watchHalves, FILM, { sandbox: '' })).to.eql([64, 48, 2]);
  });

  it('has the right frame as soon as it has sought one', async () => {
    const frames = await inScene(async (src) => {
      const video = await open(URL.createObjectURL(await (await fetch(src)).blob()));
      const frames = [];
      for (const time of [1.5, 0.5]) {
        video.currentTime = time;
        await next(video, 'seeked');
        frames.push([video.currentTime, ...halvesOf(video)]);
      }
      return frames;
    });
    expect(frames).to.eql([
      [1.5, 'green', 'blue'],
      [0.5, 'red', 'blue'],
    ]);
  });

  itWithWebGl('is a texture, either way up', async () => {
    const firstRows = await inScene(async (src) => {
      const video = await open(src);
      const gl = new OffscreenCanvas(1, 1).getContext('webgl');
      const texture = gl.createTexture();
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
      return [false, true].map((flip) => {
        const pixel = new Uint8Array(4);
        gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, flip);
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, video);
        gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
        gl.readPixels(60, 5, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
        return nameOf(pixel);
      });
    });
    expect(firstRows).to.eql(['red', 'blue']);
  });

  it('needs CORS from another origin, and says so once', async () => {
    const probe = async (src) => {
      await open(src);
      await open(src);
      return halvesOf(await open(`${src}?shared`, { crossOrigin: 'anonymous' }));
    };
    expect(await inScene(probe, otherOrigin + FILM)).to.eql(['red', 'blue']);
    const { code, message } = await nextError();
    expect([code, message.includes('crossOrigin')]).to.eql(['unsupported', true]);
  });

  it("in a page's markup is the one that is shown, through its controls and a move", async () => {
    const element =
      await mountPage(`<video id="film" src="${FILM}" muted autoplay loop controls></video>
      <script>${HELPERS}
        film.addEventListener('playing', () => done(halvesOf(film)), { once: true });
        film.ontimeupdate = film.onpause = () => workerCanvas.setState({ stopped: film.paused });
      </script>`);
    expect((await resultOf(element))[1]).to.equal('blue');
    const video = await until(() => shown(element).querySelector('video[src]'));
    expect([video.controls, video.clientWidth]).to.eql([true, 64]);

    // In WebKit, scripts hear no more from a shown video after a move, as the manual says.
    if (!isWebKit) add('<div></div>').append(element);
    await until(() => shown(element).contains(video) && !video.paused && video.readyState > 2);
    video.pause();
    await until(() => element.state.stopped);
  });

  it('goes on playing when a script adds it to the page', async () => {
    const element = await mountPage(`<body><script>${HELPERS}
      open('${FILM}', { loop: true }).then((video) => video.play().then(() => document.body.append(video)));
    </script>`);
    const video = await until(() => shown(element).querySelector('video[src]'));
    await until(() => !video.paused && video.currentTime > 0.2);
  });
});
