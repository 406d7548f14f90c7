// Pages of their own, for tests that need a real import map, header or history.
import { nextEvent, serve } from '../support/browser.js';
import { add } from '../support/scenes.js';

/** A new folder. `write(files)` serves texts in it, and `url` is its address. */
export function newFolder() {
  const folder = crypto.randomUUID();
  const write = (files, reply) =>
    Promise.all(
      Object.entries(files).map(([name, body]) => serve(body, { name, folder, ...reply })),
    );
  const path = `/served/${folder}/`;
  return { write, path, url: location.origin + path };
}

/** Opens `html` as `page.html` of the folder, and gives its window. */
export async function openPage({ write, url }, html, reply) {
  await write(
    { 'page.html': `<!doctype html><script>onerror = () => true</script>${html}<body>` },
    reply,
  );
  const frame = add(Object.assign(document.createElement('iframe'), { src: `${url}page.html` }));
  await nextEvent(frame, 'load');
  return frame.contentWindow;
}

/** `import()`, as the page's own scripts have it. */
export const importOn = (page, url) => page.eval(`import(${JSON.stringify(url)})`);

/** Loads the library in `page`, and adds an element there. */
export async function addElement(page, attributes) {
  await importOn(page, `${location.origin}/dist/cdn/worker-canvas.js`);
  const element = page.document.createElement('worker-canvas');
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.addEventListener('error', (event) => event.preventDefault());
  return page.document.body.appendChild(element);
}

/** Fetches a module while a script waits for the server, when Firefox gives its file another name. */
export async function preloadWhileWaiting(href) {
  const link = add(Object.assign(document.createElement('link'), { rel: 'modulepreload', href }));
  const settled = new Promise((resolve) => (link.onload = link.onerror = resolve));
  for (let count = 0; count < 20; count++) {
    const request = new XMLHttpRequest();
    request.open('GET', `/package.json?${crypto.randomUUID()}`, false);
    request.send();
  }
  await settled;
}

export const mapTag = (map) =>
  `<script type="importmap">${typeof map === 'string' ? map : JSON.stringify(map)}</script>`;
