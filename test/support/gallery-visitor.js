import { createRequire } from 'node:module';
import { until } from './waiting.js';

const axe = createRequire(import.meta.url)('axe-core');

export const DESKTOP = { name: 'a desktop', viewport: { width: 1400, height: 900 } };
export const PHONE = {
  name: 'a phone, in the dark',
  viewport: { width: 360, height: 740 },
  deviceScaleFactor: 2,
  colorScheme: 'dark',
  isMobile: true,
  hasTouch: true,
};

/** What the software renderer says of itself on a machine with no GPU. */
const RENDERER_NOTES = /GPU stall due to ReadPixels|KHR_parallel_shader_compile/;

/** Leaves on the screen only what the scene draws. */
const CANVAS_ALONE = `
  worker-canvas { background: gray !important; border-radius: 0 !important }
  worker-canvas > * { visibility: hidden !important }`;

/** Runs in the page. Decodes a PNG, given as base64 or captured from `element`. */
async function decode(element, base64) {
  const bytes = base64 && Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const image = await createImageBitmap(bytes ? new Blob([bytes]) : await element.toBlob());
  const { width, height } = image;
  const context = new OffscreenCanvas(width, height).getContext('2d');
  context.drawImage(image, 0, 0);
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([context.getImageData(0, 0, width, height).data]));
  await new Promise((resolve) => (reader.onload = resolve));
  return { width, height, pixels: reader.result.split(',')[1] };
}

/** Someone at the gallery, with a mouse or a finger. Places are shares of the example's canvas. */
export class Visitor {
  /** Errors and warnings, from the page and its workers. */
  complaints = [];

  static async arrive(browser, origin, device) {
    const page = await browser.newPage({ ...device, baseURL: origin });
    const devtools = await page.context().newCDPSession(page);
    const visitor = Object.assign(new Visitor(), { page, device, devtools });
    page.on('pageerror', (error) => visitor.complaints.push(`${error}`));
    page.on('console', (message) => {
      if (/error|warning/.test(message.type()) && !RENDERER_NOTES.test(message.text()))
        visitor.complaints.push(message.text());
    });
    return visitor;
  }

  leave = () => this.page.close();

  async open(name) {
    await this.page.goto(`/#${name}`);
    await this.loaded(name);
  }

  async loaded(name) {
    this.frame = await until(() =>
      this.page.frames().find((frame, index) => index > 0 && frame.url().endsWith(`${name}/`)),
    );
    await this.frame.waitForLoadState();
    this.element = this.frame.locator('worker-canvas').first();
    await this.element.evaluate((element) => element.ready);
  }

  state = () => this.element.evaluate((element) => element.state);
  text = async () => (await this.frame.locator('body').innerText()).replace(/\s+/g, ' ');
  click = (name) => this.frame.getByRole('button', { name }).click();
  step = (count) =>
    this.element.evaluate(
      (element, length) => Promise.all(Array.from({ length }, () => element.step())),
      count,
    );

  async sees(wanted) {
    let text;
    const matches = () => (wanted.test ? wanted.test(text) : text.includes(wanted));
    await until(async () => (text = await this.text()) && matches(), 30_000).catch(() => {
      throw new Error(`Never saw ${wanted} in: ${text}`);
    });
  }

  /** Whether the screen itself shows the canvas as one flat colour. */
  async seesBlank() {
    const shot = await this.element.screenshot({ style: CANVAS_ALONE, scale: 'css' });
    const { width, height, at } = await this.#picture(shot.toString('base64'));
    const counts = new Map();
    let total = 0;
    // The edge may hold a sliver of the page.
    for (let y = 4; y < height - 4; y += 2) {
      for (let x = 4; x < width - 4; x += 2, total++)
        counts.set(`${at(x, y)}`, (counts.get(`${at(x, y)}`) ?? 0) + 1);
    }
    return [...counts.values()].some((count) => count >= total * 0.995);
  }

  seesDrawing = () => until(async () => !(await this.seesBlank()), 30_000);

  /** Whether the picture comes to stay the same while the page draws half a second of frames. */
  holdsStill() {
    return until(async () => {
      const { bytes } = await this.#picture();
      await this.frame.evaluate(async () => {
        for (let count = 0; count < 30; count++) await new Promise(requestAnimationFrame);
      });
      return bytes.equals((await this.#picture()).bytes);
    });
  }

  /** Whether the gallery, and the example, are wider than their windows. */
  overflows() {
    const tooWide = () =>
      document.documentElement.scrollWidth > document.documentElement.clientWidth;
    return Promise.all([this.page.evaluate(tooWide), this.frame.evaluate(tooWide)]);
  }

  /** The WCAG rules that the gallery or the example breaks. */
  async audit() {
    for (const frame of this.page.frames()) await frame.evaluate(axe.source);
    const { violations } = await this.page.evaluate(() =>
      globalThis.axe.run({ runOnly: ['wcag2a', 'wcag2aa'] }),
    );
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  }

  bytes = async () => (await this.#picture()).bytes;

  /** Taps the example's sound. Returns a function that gives the height of its latest samples. */
  async listen() {
    const taps = await this.frame.evaluateHandle(() => {
      const { connect } = AudioNode.prototype;
      const taps = [];
      AudioNode.prototype.connect = function (target, ...rest) {
        if (target === this.context.destination)
          taps.push(connect.call(this, new AnalyserNode(this.context, { fftSize: 32_768 })));
        return connect.call(this, target, ...rest);
      };
      return taps;
    });
    const loudest = (taps) => {
      const samples = new Float32Array(32_768);
      taps.at(-1)?.getFloatTimeDomainData(samples);
      return Math.max(...samples);
    };
    return () => taps.evaluate(loudest);
  }

  async pixel(x, y) {
    const { width, height, at } = await this.#picture();
    return at(Math.floor(x * width), Math.floor(y * height));
  }

  /** The middle of the lowest patch of the buffer whose colour passes `test`. */
  async find(test) {
    const { width, height, at } = await this.#picture();
    const reach = Math.ceil(width / 70);
    const around = [-reach, 0, reach];
    for (let y = height - 1 - reach; y >= reach; y -= 3) {
      for (let x = reach; x < width - reach; x += 3) {
        if (around.every((dx) => around.every((dy) => test(at(x + dx, y + dy)))))
          return [x / width, y / height];
      }
    }
  }

  async press(...place) {
    const [{ x, y }] = await this.#path(place, place);
    await (this.device.hasTouch ? this.page.touchscreen.tap(x, y) : this.page.mouse.click(x, y));
  }

  async pointAt(...place) {
    const [{ x, y }] = await this.#path(place, place);
    await this.page.mouse.move(x, y);
  }

  async drag(from, to) {
    if (!this.device.hasTouch) return this.#stroke(from, to, { pointerType: 'mouse' });
    const touch = (type, ...touchPoints) =>
      this.devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
    const [first, ...rest] = await this.#path(from, to);
    await touch('touchStart', first);
    for (const point of rest) await touch('touchMove', point);
    await touch('touchEnd');
  }

  pen = (from, to, force) => this.#stroke(from, to, { pointerType: 'pen', force });

  async #stroke(from, to, pointer) {
    const send = (type, point, buttons) =>
      this.devtools.send('Input.dispatchMouseEvent', {
        type,
        buttons,
        button: 'left',
        clickCount: 1,
        ...point,
        ...pointer,
      });
    const [first, ...rest] = await this.#path(from, to);
    await send('mousePressed', first, 1);
    for (const point of rest) await send('mouseMoved', point, 1);
    await send('mouseReleased', rest.at(-1), 0);
  }

  async #path([fromX, fromY], [toX, toY]) {
    await this.element.evaluate((element) => element.scrollIntoView({ block: 'center' }));
    await this.element.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await this.element.boundingBox();
    return Array.from({ length: 9 }, (_, step) => ({
      x: x + width * (fromX + ((toX - fromX) * step) / 8),
      y: y + height * (fromY + ((toY - fromY) * step) / 8),
    }));
  }

  async #picture(base64) {
    const { width, height, pixels } = await this.element.evaluate(decode, base64);
    const bytes = Buffer.from(pixels, 'base64');
    const at = (x, y) => [0, 1, 2, 3].map((channel) => bytes[(y * width + x) * 4 + channel]);
    return { width, height, bytes, at };
  }
}
