// Someone who uses the site, in a browser of their own.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { selectAll, selectOne } from 'css-select';
import { DomUtils, parseDocument } from 'htmlparser2';
import { launchChromium } from '../support/chromium.js';
import { PASSWORD, PLUGIN_ZIP } from './site.js';

export const SCENES = '/wp-admin/admin.php?page=worker-canvas';

/** WordPress's screens name fonts and icons on other hosts, which must never be asked for. */
export const launchOffline = () =>
  launchChromium('--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1');

/** A scene that fills itself with `props.colour`, and tells its props. */
export const swatch = (
  colour,
) => `export default function ({ canvas, declareProps, onFrame, expose }) {
  const context = canvas.getContext('2d');
  const props = declareProps({ colour: '${colour}' });

  expose({ props: () => ({ ...props }) });
  onFrame(() => {
    if (0 < canvas.width && canvas.height > 0) context.fillStyle = props.colour;
    context.fillRect(0, 0, canvas.width, canvas.height);
  });
}
`;

export const file = (name, contents) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(contents),
});

const manual = readFileSync(new URL('../../docs/cms.md', import.meta.url), 'utf8');

/** The manual's first block of code in a language. */
export const example = (language) =>
  manual.match(new RegExp('```' + language + '\\n([^]*?)```'))[1];

/** The attributes of the first tag in some HTML, and the text of the plugin's notices. */
function read(html) {
  const page = parseDocument(html);
  const notices = selectAll('.wrap > .notice, .worker-canvas-notice', page);
  return {
    element: selectOne('worker-canvas', page)?.attribs,
    notices: DomUtils.textContent(notices),
  };
}

export class Person {
  #nonce;

  /** With no role, a visitor. */
  static async arrive(browser, site, role) {
    const viewport = { width: 1280, height: 900 };
    const context = await browser.newContext({
      baseURL: site.origin,
      viewport,
      reducedMotion: 'reduce',
    });
    if (role) {
      const form = { log: role, pwd: PASSWORD };
      await context.request.post('/wp-login.php', { form, maxRedirects: 0 });
    }
    return Object.assign(new Person(), { page: await context.newPage(), request: context.request });
  }

  /** Saves a picture of the screen, if SCREENSHOTS names a folder. */
  async look(name) {
    const folder = process.env.SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: join(folder, `${name}.png`) });
  }

  async installPlugin() {
    const { page } = this;
    await page.goto('/wp-admin/plugin-install.php?tab=upload');
    await page.locator('#pluginzip').setInputFiles(PLUGIN_ZIP);
    await page.getByRole('button', { name: 'Install Now' }).click();
    await page.getByRole('link', { name: 'Activate Plugin' }).click();
    await page.getByText('Plugin activated.').waitFor();
  }

  /** Fills in the scene form that is on the screen, and returns the notice that answers it. */
  async submitScene({ name, code, upload, entry, domShim }) {
    const { page } = this;
    // The form's own `load`, if it came late, would be taken for the answer's.
    await page.waitForLoadState();
    if (name) await page.getByLabel('Name', { exact: true }).fill(name);
    if (code !== undefined) await page.getByLabel('Code').fill(code);
    if (upload) await page.getByLabel('Or a file').setInputFiles(upload);
    if (entry) await page.getByLabel('Starting file').fill(entry);
    if (domShim) await page.getByLabel('dom-shim').check();
    const loaded = page.waitForEvent('load');
    await page.getByRole('button', { name: /^(Add|Save) scene$/ }).click();
    await loaded;
    return (await page.locator('.wrap > .notice:not(.inline) p').allInnerTexts()).join('\n');
  }

  async addScene(fields) {
    await this.page.goto(SCENES);
    return this.submitScene(fields);
  }

  /** Sends a form without drawing the screen that answers. */
  async post(url, multipart) {
    const response = await this.request.post(url, { multipart });
    return { status: response.status(), url: response.url(), ...read(await response.text()) };
  }

  /** Calls the REST API as the editor does, so that WordPress filters the content for this role. */
  async rest(route, options) {
    this.#nonce ??= await this.request.get('/wp-admin/admin-ajax.php?action=rest-nonce');
    const headers = { 'x-wp-nonce': await this.#nonce.text() };
    const response = await this.request.post(`/?rest_route=${route}`, { ...options, headers });
    if (!response.ok()) throw new Error(await response.text());
    return response.json();
  }

  /** Returns the post's URL. */
  async publish(content) {
    const data = { title: 'A post', content, status: 'publish' };
    return (await this.rest('/wp/v2/posts', { data })).link;
  }

  /** Saves a draft, and reads it as its writer sees it. */
  async render(content) {
    const post = await this.rest('/wp/v2/posts', { data: { content } });
    return { ...read(post.content.rendered), excerpt: post.excerpt.rendered };
  }

  /** Puts a picture in the media library, and returns its record. */
  async uploadImage(title) {
    const png = await this.page.screenshot({ clip: { x: 0, y: 0, width: 160, height: 90 } });
    return this.rest('/wp/v2/media', { multipart: { title, file: file(`${title}.png`, png) } });
  }
}
