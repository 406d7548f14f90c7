// No script of a page scene may run on the page's thread, whatever markup it has or makes.
import { expect } from '@open-wc/testing';
import { resetMouse, sendMouse } from '@web/test-runner-commands';
import { serve, until } from '../support/browser.js';
import { add, pageFrames, takeErrors } from '../support/scenes.js';
import { mountPage, shown } from './pages.js';

/** On the page's thread, `top` is this window. In the worker it is the worker's own. */
const mark = (name) => `top.ranOnPage?.push('${name}')`;
const marking = (name) => serve(`<script>${mark(name)}</script>`, { name: 'a.html' });

const script = await serve(mark('external script'));
const page = await marking('other page');
const drawing = await serve(
  `<svg xmlns="http://www.w3.org/2000/svg" id="x"><script>${mark('svg file')}</script></svg>`,
  { name: 'a.svg' },
);

const MARKUP = `
  <style>.press { display: inline-block; width: 30px; height: 30px; vertical-align: top }
    iframe, object, embed, img { width: 5px; height: 5px }</style>
  <a class="press" href="javascript:void ${mark('link')}">a</a>
  <a class="press" target="_top" href="javascript:void ${mark('top link')}">a</a>
  <a class="press" href="${page}" onclick="return false">a</a>
  <button class="press" onclick="${mark('onclick')}" ONMOUSEDOWN="${mark('capitals')}"></button>
  <form action="javascript:void ${mark('action')}"><button class="press"></button></form>
  <form method="dialog"><button class="press" formmethod="get" formaction="${page}"></button></form>
  <svg class="press" onload="${mark('svg onload')}"><script>${mark('svg script')}</script>
    <a><set attributeName="href" to="javascript:void ${mark('animated link')}"/><rect width="30" height="30"/></a>
    <use href="${drawing}#x"/><set attributeName="onclick" to="${mark('set')}" onbegin="${mark('onbegin')}"/></svg>
  <math class="press" href="${page}"><mi href="${page}">xxxx</mi></math>
  <script>${mark('inline script')}</script><script src="${script}"></script>
  <script type="module" src="${script}"></script>
  <img src="data:," onerror="${mark('onerror')}">
  <details open ontoggle="${mark('ontoggle')}"></details>
  <input autofocus onfocus="${mark('onfocus')}">
  <iframe src="${page}"></iframe><iframe src="javascript:${mark('frame link')}"></iframe>
  <iframe srcdoc="<script>${mark('srcdoc')}</script>" onload="${mark('frame onload')}"></iframe>
  <object data="${page}"></object><embed src="${drawing}">
  <meta http-equiv="refresh" content="0; url=${page}">
  <template shadowrootmode="open"><script>${mark('shadow root')}</script></template>`;

/** Builds by hand the tags that a parser would not. */
const BY_HAND = `
  for (const [namespace, name] of [
    ['http://www.w3.org/1999/xhtml', 'SCRIPT'], ['http://www.w3.org/1999/xhtml', 'x:script'],
    ['http://www.w3.org/2000/svg', 'x:script'], ['http://www.w3.org/1999/xhtml', 'x:iframe'],
    ['http://www.w3.org/1999/xhtml', 'IFRAME'],
  ]) {
    const element = document.createElementNS(namespace, name);
    element.append(${JSON.stringify(mark('built by hand'))});
    if (/iframe/i.test(name)) element.setAttributeNS(null, 'SRC', '${page}');
    document.body.append(element);
  }`;

const literal = (text) => JSON.stringify(text).replaceAll('</', '<\\/');

async function pressAll(element) {
  const before = shown(element);
  const targets = await until(() => {
    const found = before.querySelectorAll('.press');
    return found.length === 8 && found;
  });
  for (const target of targets) {
    const { x, y } = target.getBoundingClientRect();
    await sendMouse({ type: 'click', position: [x + 8, y + 8].map(Math.round) });
  }
  await fetch(page);
  await pageFrames(5);
  expect(shown(element)).to.equal(before);
  takeErrors();
}

describe("no script of a page scene runs on the page's thread", () => {
  beforeEach(() => (window.ranOnPage = []));
  afterEach(() => resetMouse());

  it('though this markup does run in an ordinary frame', async () => {
    const src = await serve(MARKUP.replace(/<meta.*/, ''), { name: 'a.html' });
    add(`<iframe src="${src}"></iframe>`);
    await until(() => new Set(window.ranOnPage).size >= 10);
  });

  it('from its markup', async () => {
    await pressAll(await mountPage(MARKUP));
    expect(window.ranOnPage).to.eql([]);
  });

  it('from markup and elements that its scripts make', async () => {
    const html = `<body><script>document.body.innerHTML = ${literal(MARKUP)}; ${BY_HAND}</script>`;
    await pressAll(await mountPage(html));
    expect(window.ranOnPage).to.eql([]);
  });

  it('after the element has been moved', async () => {
    const element = await mountPage(MARKUP);
    const first = shown(element);
    document.body.prepend(element);
    await until(() => shown(element) !== first && shown(element).querySelector('.press'));
    await pressAll(element);
    expect(window.ranOnPage).to.eql([]);
  });

  it("even if it got past the filter, since the frame's policy stops it", async () => {
    const frame = shown(await mountPage('<body>'));
    const blocked = [];
    frame.addEventListener('securitypolicyviolation', (event) => blocked.push(event));
    frame.body.append(Object.assign(frame.createElement('script'), { text: mark('inline') }));
    frame.body.setAttribute('onclick', mark('handler'));
    frame.body.click();
    await until(() => blocked.length > 0);
    expect(window.ranOnPage).to.eql([]);
  });
});
