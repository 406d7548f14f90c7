import { expect } from '@open-wc/testing';
import { otherOrigin, serve, until } from '../support/browser.js';
import { nextError, takeErrors } from '../support/scenes.js';
import { clickOn, expectAsInFrame, mountPage, resultOf, shown } from './pages.js';

describe("a page scene's scripts", () => {
  it('run in a worker', async () => {
    const element = await mountPage(`<script>done(typeof FileReaderSync)</script>`);
    expect([await resultOf(element), element.activeThread]).to.eql(['function', 'worker']);
  });

  it('run in the order of a page, and find the markup that precedes them', async () => {
    const log = await expectAsInFrame(
      `<script>
        var log = [];
        document.addEventListener('DOMContentLoaded', () => log.push('ready ' + document.readyState));
      </script>
      <script type="module">log.push('module ' + !!document.querySelector('#late'))</script>
      <script defer src="deferred.js"></script>
      <body onload="log.push('load ' + document.readyState); done(log)">
      <p id="early"></p>
      <script src="classic.js"></script>
      <script type="x-shader">not JavaScript</script>
      <script nomodule>log.push('nomodule')</script>
      <script>
        log.push([declared, shared, early.id, !!document.querySelector('#late')].join());
        document.write('<b>written</b><script>log.push("written")<\\/script>');
        const added = document.createElement('script');
        added.text = 'log.push("added")';
        document.head.append(added);
      </script>
      <script type="module" src="module.js"></script>
      <p id="late"></p>`,
      {
        'classic.js': `var declared = this === window; let shared = 1; sloppy = 2;
          log.push(document.currentScript.getAttribute('src'))`,
        'deferred.js': `log.push('deferred ' + document.querySelector('b').textContent)`,
        'module.js': `log.push(import.meta.url.split('/').pop())`,
      },
    );
    expect(log).to.have.length(9);
  });

  it("heed the page's import map, in modules and in a classic script's import()", () =>
    expectAsInFrame(
      `<script type="importmap">{ "imports": { "one": "./one.js", "two": "./two.js" } }</script>
      <script>var later = import('two')</script>
      <script type="module">
        import one from 'one';
        done([one, (await later).default, await (await fetch('data.json')).json()]);
      </script>`,
      {
        'one.js': `import two from 'two'; export default two - 1`,
        'two.js': 'export default 2',
        'data.json': '3',
      },
    ));

  it('load when they are added later, and from another origin without CORS', async () => {
    const headers = { 'access-control-allow-origin': '' };
    const foreign = otherOrigin + (await serve('var foreign = 7', { headers }));
    const result = await expectAsInFrame(
      `<script src="${foreign}"></script><script>
        const load = (src) => new Promise((resolve) => {
          const script = Object.assign(document.createElement('script'), { src });
          script.onload = script.onerror = ({ type }) => resolve(type);
          document.head.append(script);
        });
        Promise.all(['later.js', 'missing.js'].map(load)).then((ends) => done([...ends, later, foreign]));
      </script>`,
      { 'later.js': 'var later = 5' },
    );
    expect(result).to.eql(['load', 'error', 5, 7]);
  });

  it('include on… attributes and javascript: links', async () => {
    const element = await mountPage(`
      <button value="own" onclick="textContent = [value, event.type, typeof FileReaderSync]">a</button>
      <a href="javascript:done(typeof FileReaderSync)">link</a>`);
    await clickOn(element, 'button');
    await until(() => shown(element).querySelector('button').textContent === 'own,click,function');
    await clickOn(element, 'a');
    expect(await resultOf(element)).to.equal('function');
  });

  it("may declare globals that have the names of the browser's own", async () => {
    const element = await mountPage(`<script>
        function Map() {} function Set() {} var Event = 1, Promise = 2, fonts = [], URL = 3;
        let origin = { x: 0 };
        self = {};
      </script><body><script>
        const button = document.body.appendChild(document.createElement('button'));
        button.style.width = '50px';
        button.textContent = 'Press';
        button.onclick = () => workerCanvas.setState({ result: [button.offsetWidth, typeof document.fonts.add] });
      </script>`);
    await clickOn(element, 'button');
    expect(await resultOf(element)).to.eql([50, 'function']);
  });

  it('may hand a canvas to a worker of their own', async () => {
    const element = await mountPage(
      `<body style="margin: 0"><canvas id="view" width="80"></canvas><script>
        const buffer = view.transferControlToOffscreen();
        const painter = new Worker('painter.js');
        painter.postMessage(buffer, [buffer]);
        painter.onmessage = ({ data }) => done([data, view.clientWidth]);
      </script>`,
      {
        files: {
          'painter.js': `onmessage = ({ data }) => postMessage(data.getContext('2d').canvas.width)`,
        },
      },
    );
    expect(await resultOf(element)).to.eql([80, 80]);
  });

  it('go on after one throws or is missing, and the element tells of each', async () => {
    const element = await mountPage(`<script>throw new Error('first')</script>
      <script src="missing.js"></script><script>done('went on')</script>`);
    const [thrown, missing] = [await nextError(), await nextError()];
    expect([thrown.code, missing.code]).to.eql(['scene-error', 'load-failed']);
    expect(thrown.message).to.contain('first');
    expect(missing.message).to.match(/missing\.js.*404/);
    expect([await resultOf(element), element.readyState]).to.eql(['went on', 'running']);
  });

  it('are told once, by name, of what a worker cannot do', async () => {
    const element = await mountPage(`<iframe></iframe><script>
      done([confirm('a'), confirm('b'), document.querySelector('iframe').contentDocument]);
    </script>`);
    expect(await resultOf(element)).to.eql([false, false, null]);
    expect(takeErrors().map(({ code, message }) => [code, message.split(' cannot')[0]])).to.eql([
      ['unsupported', 'confirm()'],
      ['unsupported', "A nested frame's document"],
    ]);
  });
});
