import { expect } from '@open-wc/testing';
import { resetMouse, sendKeys, sendMouse } from '@web/test-runner-commands';
import { until } from '../support/browser.js';
import { add, GREEN, nextError, pageFrames, picture, RED } from '../support/scenes.js';
import { clickOn, expectAsInFrame, mountPage, pointAt, probing, resultOf, shown } from './pages.js';

describe("a page scene's HTML", () => {
  afterEach(() => resetMouse());

  it("has its own styles, and none of the host's", async () => {
    add('<style>p { color: rgb(1, 1, 1); margin: 77px }</style>');
    const outside = add('<b>Outside</b>');
    const element = await mountPage(
      `<link rel="stylesheet" href="page.css"><p>Inside</p><b>Bold</b>`,
      { files: { 'page.css': 'b { color: rgb(2, 2, 2); display: block; width: 50vw }' } },
    );
    const inside = (tag) => getComputedStyle(shown(element).querySelector(tag));
    expect([inside('p').color, inside('p').marginTop]).to.eql(['rgb(0, 0, 0)', '16px']);
    expect([inside('b').color, inside('b').width]).to.eql(['rgb(2, 2, 2)', '200px']);
    expect(getComputedStyle(outside).color).to.equal('rgb(0, 0, 0)');
  });

  it('shows what scripts add, move, change and remove', async () => {
    const element = await mountPage(`<ul id="list"><li>a</li><li>b</li></ul>
      <form id="form"><input name="remove"></form><script>
      workerCanvas.expose({
        edit() {
          list.append(list.firstChild, 'text');
          list.insertAdjacentHTML('afterbegin', '<li class="new">&lt;c&gt;<svg><circle r="1"/></svg></li>');
          list.children[1].firstChild.data = 'B';
          list.lastElementChild.style.color = 'red';
          document.body.removeChild(form);
          return list.outerHTML;
        },
      });</script>`);
    const expected = await element.call('edit');
    await until(() => !shown(element).querySelector('form'));
    expect(shown(element).querySelector('ul').outerHTML).to.equal(expected);
  });

  it('has buttons, fields, sliders, selects and boxes that work both ways', async () => {
    const element = await mountPage(`<form id="form" onsubmit="tell(); return false">
      <input name="text"><input name="box" type="checkbox"><input name="slider" type="range">
      <select name="pick"><option>a<option>b<option>c</select><button>Go</button></form><script>
      const tell = () => done([form.text.value, form.box.checked, +form.slider.value > 80, form.pick.value]);
      workerCanvas.expose({ set() { form.text.value = 'set'; form.pick.value = 'c'; form.box.checked = false } });
    </script>`);
    await clickOn(element, '[name=text]');
    await sendKeys({ type: 'a b' });
    await clickOn(element, '[name=box]');
    await clickOn(element, '[name=slider]', 0.9);
    shown(element).querySelector('select').focus();
    await sendKeys({ press: 'b' });
    await clickOn(element, 'button');
    expect(await resultOf(element)).to.eql(['a b', true, true, 'b']);

    await element.call('set');
    const { text, pick, box } = shown(element).forms[0];
    await until(() => text.value === 'set');
    expect([pick.value, box.checked]).to.eql(['c', false]);
  });

  it('loses no typing to a slow script that rewrites the field', async () => {
    const element = await mountPage(`<input oninput="shout(this)" onkeydown="send(event)"><script>
      function shout(field) {
        for (const end = performance.now() + 60; performance.now() < end; );
        field.value = field.value.toUpperCase();
      }
      function send({ key, target }) {
        if (key !== 'Enter') return;
        done(target.value);
        target.value = '';
      }
    </script>`);
    await clickOn(element, 'input');
    await sendKeys({ type: 'many letters' });
    await sendKeys({ press: 'Enter' });
    expect(await resultOf(element)).to.equal('MANY LETTERS');
    await until(() => shown(element).querySelector('input').value === '');
  });

  it('has boxes that can be read at once, even straight after a change', () =>
    expectAsInFrame(`<style>
        body { margin: 10px }
        #panel { width: 50%; height: 80px; padding: 5px; border: 2px solid; position: relative }
        .pinned { position: absolute; left: 20px; top: 4px; width: 30px; height: 10px }
      </style><div id="panel"></div><canvas id="first" style="display: block"></canvas><script>
        const box = (element) => {
          const { x, y, width, height } = element.getBoundingClientRect();
          return [x, y, width, height, element.clientWidth, element.offsetLeft, element.offsetTop];
        };
        const boxes = [box(panel), box(first), innerWidth, innerHeight];
        first.width = 120;
        panel.style.width = '100px';
        const added = panel.appendChild(document.createElement('div'));
        added.className = 'pinned';
        done([...boxes, box(first), box(panel), box(added), getComputedStyle(added).position]);
      </script>`));

  it('keeps a measured box through a change of class that does not touch it', () =>
    expectAsInFrame(`<style>.shrunk { width: 100% } .active { color: red } .tall { height: 40px }</style>
      <div style="display: flex; align-items: start"><p class="shrunk" id="first">a</p><p class="shrunk">b</p></div>
      <script>
        first.classList.add('active', 'tall');
        done([first.offsetWidth, first.offsetHeight, getComputedStyle(first).color]);
      </script>`));

  it('estimates a box that lies deep in the document', () =>
    expectAsInFrame(`${'<div style="padding-left: 1px">'.repeat(60)}<p id="deep"></p><script>
      document.body.style.width = '200px';
      done(deep.offsetWidth);
    </script>`));

  it('follows layout when the element is resized', async () => {
    const element = await mountPage(`<body style="margin: 0; display: flex">
      <p style="flex: 1"></p><p style="flex: 3" id="wide"></p><script>
      new ResizeObserver(([{ contentRect }]) => workerCanvas.setState({ observed: contentRect.width })).observe(wide);
      matchMedia('(min-width: 500px)').onchange = ({ matches }) => workerCanvas.setState({ matches });
      onresize = () => done([innerWidth, wide.clientWidth]);
    </script>`);
    element.style.width = '600px';
    expect(await resultOf(element)).to.eql([600, 450]);
    await until(() => element.state.observed === 450 && element.state.matches);
  });

  it('gives the pointer to the element under it, with its offsets', async () => {
    const element = await mountPage(`<body style="margin: 20px" onclick="done(heard)">
      <canvas id="target" width="100" height="100"></canvas><script>
      var heard = [];
      for (const type of ['pointerdown', 'mouseup'])
        target.addEventListener(type, (event) => heard.push([event.constructor.name, event.offsetX, event.pageY]));
    </script>`);
    await sendMouse({ type: 'click', position: await pointAt(element, 'canvas') });
    expect(await resultOf(element)).to.eql([
      ['PointerEvent', 50, 70],
      ['MouseEvent', 50, 70],
    ]);
  });

  it('gives a whole drag to a busy script that listens for moves only after the press', async () => {
    const element = await mountPage(`<canvas></canvas><script>
      onmousedown = () => {
        for (const end = performance.now() + 1000; performance.now() < end; );
        let reached;
        onmousemove = ({ clientX }) => (reached = clientX);
        onmouseup = () => done({ reached });
      };
    </script>`);
    await sendMouse({ type: 'move', position: [20, 20] });
    await sendMouse({ type: 'down' });
    await sendMouse({ type: 'move', position: [90, 20] });
    await sendMouse({ type: 'up' });
    expect(await resultOf(element)).to.eql({ reached: 90 });
  });

  it("keeps a game's keys from scrolling the host page", async () => {
    const element = await mountPage(`<canvas></canvas><script>
      let count = 0;
      onkeyup = ({ keyCode }) => workerCanvas.setState({ count: ++count, keyCode });
    </script>`);
    add('<div style="height: 5000px"></div>');
    await clickOn(element, 'canvas');
    for (const press of ['ArrowDown', 'Space', 'PageDown']) await sendKeys({ press });
    await until(() => element.state.count === 3);
    await pageFrames(10);
    expect([scrollY, element.state.keyCode]).to.eql([0, 34]);
  });

  it("gets the keys after the element's focus()", async () => {
    const element = await mountPage(`<script>onkeydown = ({ key }) => done(key)</script>`);
    element.focus();
    await sendKeys({ press: 'a' });
    expect(await resultOf(element)).to.equal('a');
  });

  it('has the focus from the first press, which games check before they take input', async () => {
    const element = await mountPage(`<canvas onmouseup="done([document.hasFocus()])"></canvas>`);
    await clickOn(element, 'canvas');
    expect(await resultOf(element)).to.eql([true]);
  });

  it('is never left for a form or a new location', async () => {
    const element = await mountPage(`<form action="other.html"><button>Send</button></form>
      <a href="#part">Part</a><script>
      onhashchange = () => { done(location.hash); location.href = 'other.html' };
    </script>`);
    const before = shown(element);
    await clickOn(element, 'button');
    expect((await nextError()).message).to.contain('Submitting a form');
    await clickOn(element, 'a');
    expect(await resultOf(element)).to.equal('#part');
    expect((await nextError()).message).to.contain('Going to another page');
    expect(shown(element)).to.equal(before);
  });

  it('shows any number of canvases, from markup or from scripts', async () => {
    const element = await mountPage(`<body style="margin: 0; display: flex">
      <canvas width="10" height="10"></canvas><script>
      const paint = (canvas, fillStyle) => Object.assign(canvas.getContext('2d'), { fillStyle }).fillRect(0, 0, 10, 10);
      paint(document.querySelector('canvas'), '#f00');
      for (let count = 0; count < 30; count++) {
        const canvas = Object.assign(document.createElement('canvas'), { width: 10, height: 10 });
        paint(canvas, '#0f0');
        document.body.append(canvas);
      }</script>`);
    await until(async () => `${(await picture(element)).at(305, 5)}` === `${GREEN}`);
    const { at, width } = await picture(element);
    expect([at(5, 5), at(15, 5), width]).to.eql([RED, GREEN, 400]);
  });

  it("draws with the fonts of the page's style sheets", async () => {
    const font = '/node_modules/@fontsource/lobster/files/lobster-latin-400-normal.woff2';
    const [own, plain] = await expectAsInFrame(
      `<style>@font-face { font-family: Own; src: url(${font}) }</style>` +
        probing(async () => {
          await document.fonts.load('40px Own');
          const context = document.createElement('canvas').getContext('2d');
          const widthIn = (font) => Object.assign(context, { font }).measureText('Lobster').width;
          return ['40px Own', '40px monospace'].map((font) => Math.round(widthIn(font) / 4));
        }),
    );
    expect(own).not.to.equal(plain);
  });
});
