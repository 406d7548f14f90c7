// Markup as a rich-text editor publishes it. `test/e2e/wordpress.e2e.js` has a real one do the damage.
import { expect } from '@open-wc/testing';
import { until } from '../support/browser.js';
import { add, create, nextError, takeLogged } from '../support/scenes.js';

const inline = (code) => `<script type="worker-canvas">${code}</script>`;
const SCENE = inline('export default () => {};');
const BALL = '<worker-entity type="ball"></worker-entity>';

async function failureOf(code) {
  add(create({ html: inline(code) }));
  return (await nextError()).message;
}

describe('an inline scene that an editor has changed', () => {
  for (const [code, mark] of [
    ['\nif (1 < 2 &#038;&#038; true) {}', 'Line 2 of the inline scene holds &#038;'],
    ['if (1 &amp;&amp; 2) {}', 'holds &amp;&amp;'],
    ['let a = 1;</p>\n<p>let b = 2;', 'holds </p><p>'],
    ['let a = 1;\n<p>let b = 2;', 'holds <p>'],
    ['let a = 1;<br />\nlet b = 2;', 'holds <br />'],
    ['let a = 1 &lt; 2;', 'holds &lt;'],
    ['let a = “2d”;', 'holds a curly quote, “'],
    ['\r\n\r\nlet a = ‘2d’;', 'Line 3 of the inline scene holds a curly quote, ‘'],
    ['let a = &#8216;2d&#8217;;', 'holds &#8216;'],
    ['export default () => { throw new Error(`shader: a &#038;&#038; b`); };', 'holds &#038;'],
  ]) {
    it(`says so: ${JSON.stringify(code)}`, async () => {
      expect(await failureOf(code))
        .to.include(mark)
        .and.include('an editor has changed it')
        .and.include('name that in src');
    });
  }

  it('is not the cause that is given for a fault of its own', async () => {
    for (const code of [
      'let a = ;',
      'export default () => { const label = "<p>It’s “fine” &amp; good</p>"; label.draw(); };',
    ])
      expect(await failureOf(code)).not.to.include('editor');
  });
});

describe('what an editor has left outside the tag', () => {
  const warningsFor = (markup) => {
    add(`<div>${markup}</div>`);
    return until(() => takeLogged().join('\n'));
  };

  for (const [title, markup, named] of [
    [
      'entities after a <p> child',
      `<p><worker-canvas>${SCENE}<p>Score</p>${BALL}</worker-canvas></p>`,
      '<worker-entity>',
    ],
    [
      'entities after a blank line',
      `<p><worker-canvas>${SCENE}${BALL}</p>\n<p>${BALL}</worker-canvas></p>`,
      '<worker-entity>',
    ],
    ['the script', `<p><worker-canvas></p>\n<p>${SCENE}</worker-canvas></p>`, 'an inline scene'],
    ['an entity beside it', `<worker-canvas>${SCENE}</worker-canvas>${BALL}`, '<worker-entity>'],
  ]) {
    it(`is warned of: ${title}`, async () => {
      expect(await warningsFor(markup))
        .to.include(`has ${named} just outside it`)
        .and.include('Put a <div> around');
    });
  }

  it('is warned of once, and never for a tag that is whole', async () => {
    const whole = `<p><worker-canvas>${SCENE}${BALL}</worker-canvas></p><p>Words.</p>`;
    const nested = `<worker-canvas>${SCENE}<worker-canvas>${SCENE}</worker-canvas>${BALL}</worker-canvas>`;
    const warnings = await warningsFor(
      `${whole}${nested}<p><worker-canvas>${SCENE}<p>${BALL}${BALL}</worker-canvas></p>`,
    );
    await Promise.all([...document.querySelectorAll('worker-canvas')].map((each) => each.ready));
    expect(`${warnings}${takeLogged()}`.match(/just outside/g)).to.have.length(1);
  });
});
