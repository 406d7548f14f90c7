// What a developer is told when something does not load, or throws.
import { expect } from '@open-wc/testing';
import { addMaps } from '../libraries/modules.js';
import { isChromium, isWebKit, otherOrigin, rejection } from '../support/browser.js';
import { add, create, mount, nextError, takeErrors } from '../support/scenes.js';
import { addElement, newFolder, openPage, preloadWhileWaiting } from './pages.js';

const firstFrame = ({ stack }) =>
  stack
    .split('\n')
    .find((line) => /:\d+:\d+\)?$/.test(line) && !line.startsWith('WorkerCanvasError'));

describe('the first frame of the error that is logged', () => {
  const faults = {
    'a throw at top level': ['scene.js:3', '\n\nnull.boom;'],
    'a throw in set-up': ['scene.js:2', 'export default () => {\nnull.boom; };'],
    'a throw in a frame': [
      'scene.js:2',
      'export default (scene) => scene.onFrame(() => {\nnull.boom; });',
    ],
    'a throw in a timer': [
      'scene.js:2',
      'export default () => void setTimeout(() => {\nnull.boom; });',
      'uncaught',
    ],
    'a call that the library refuses': [
      'scene.js:2',
      `export default (scene) => {\nscene.setState({ draw() {} }); };`,
    ],
    'a missing document': ['scene.js:2', '\ndocument.body.absent.boom; export default () => {};'],
    'a syntax error': ['scene.js:3', '\n\nexport default (;'],
    'a syntax error in an import': ['broken.js:2', `import './broken.js';`],
  };
  const places = {
    'in a worker': {},
    'on the main thread': { thread: 'main' },
    'under a map': {},
    'in a sandbox': { sandbox: '' },
  };

  for (const [where, attributes] of Object.entries(places)) {
    it(`is the scene's own file and line ${where}`, async function () {
      this.timeout(60_000);
      const isMapped = where === 'under a map';
      if (isMapped) addMaps('', { imports: { lib: 'data:text/javascript,' } });
      for (const [what, [place, code, isUncaught]] of Object.entries(faults)) {
        // On the main thread, what nothing catches is the page's own.
        if (isUncaught && attributes.thread) continue;
        // The others hide from a sandbox what a script of another origin has left uncaught.
        if (isUncaught && !isChromium && 'sandbox' in attributes) continue;
        const folder = newFolder();
        await folder.write({
          'scene.js': isMapped ? `import 'lib';${code}` : code,
          'broken.js': '\nexport let let;',
        });
        const element = add(create({ src: `${folder.url}scene.js`, ...attributes }));
        const error = await nextError();
        expect(firstFrame(error), `${what}: ${error.stack}`).to.include(`${folder.url}${place}:`);
        if (what.includes('syntax')) expect(error.message).to.include(place);
        element.remove();
        takeErrors();
      }
    });
  }

  it("is an inline scene's own line", async () => {
    for (const code of ['\n\nnull.boom; export {};', '\n\nexport default (;']) {
      add(create({ html: `<script type="worker-canvas">${code}</script>` }));
      const error = await nextError();
      expect(firstFrame(error), error.stack).to.include(isWebKit ? ':3:' : '#inline-scene:3:');
    }
  });

  it('is so too in a module that arrived while a script was waiting', async () => {
    for (const code of ['\nnull.boom;', faults['a throw in a frame'][1]]) {
      const [path] = await newFolder().write({ 'scene.js': code });
      await preloadWhileWaiting(otherOrigin + path);
      const element = add(create({ src: otherOrigin + path, thread: 'main' }));
      expect(firstFrame(await nextError()), code).to.include(`${path}:2:`);
      element.remove();
      takeErrors();
    }
  });
});

describe('a failure names its real cause:', () => {
  it('COEP on the page alone', async () => {
    const folder = newFolder();
    await folder.write({ 'scene.js': 'export default () => {};' });
    const headers = { 'cross-origin-embedder-policy': 'require-corp' };
    const element = await addElement(await openPage(folder, '', { headers }), {
      src: 'scene.js',
      thread: 'worker',
    });
    const { code, message } = await rejection(element.ready);
    expect(message).to.match(/worker-canvas\.js with Cross-Origin-Embedder-Policy: require-corp/);
    expect(code).to.equal('blocked');
  });

  it('a file: URL', async () => {
    for (const src of ['file:///site/scene.js', 'file:///site/index.html']) {
      const { message } = await rejection(add(create({ src })).ready);
      expect(message).to.include('from a file: URL').and.not.include('Access-Control');
    }
    takeErrors();
  });
});

describe('a font', () => {
  const LOBSTER = '/node_modules/@fontsource/lobster/files/lobster-latin-400-normal.woff2';

  it('is used once it has arrived, by text that was first drawn without it', async () => {
    const element = await mount(({ canvas, loadFont, expose }) =>
      expose({
        async widths(url) {
          const font = '40px Sample, monospace';
          const [again, once] = [canvas, new OffscreenCanvas(9, 9)].map((each) =>
            Object.assign(each.getContext('2d'), { font }),
          );
          const measure = (context) => context.measureText('iiii').width;
          const before = [again, once].map(measure);
          await loadFont('Sample', url);
          again.font = font;
          return { before, after: [again, once].map(measure), font: again.font };
        },
      }),
    );
    document.fonts.add(await new FontFace('OnPage', `url(${LOBSTER})`).load());
    const context = Object.assign(document.createElement('canvas').getContext('2d'), {
      font: '40px OnPage',
    });
    const { width } = context.measureText('iiii');
    const { before, after, font } = await element.call('widths', [LOBSTER]);
    expect(before).not.to.include(width);
    expect([after, font]).to.eql([[width, width], '40px Sample, monospace']);
  });

  it('that does not load is told from one that is no font', async () => {
    const element = await mount(({ loadFont, expose }) =>
      expose({ load: (url) => loadFont('Sample', url) }),
    );
    const folder = newFolder();
    await folder.write({
      'index.html': '<!doctype html>',
      'font.css': 'a {}',
      'broken.woff2': 'text',
    });
    await folder.write({ 'private.woff2': '' }, { headers: { 'access-control-allow-origin': '' } });
    for (const [url, cause] of [
      [`${otherOrigin}/absent.woff2`, 'answered 404'],
      [`${folder.url}index.html`, 'a page, not a font'],
      [`${folder.url}font.css`, 'style sheet'],
      [`${folder.url}broken.woff2`, 'not one that this browser can read'],
      [`${otherOrigin}${folder.path}private.woff2`, 'CORS'],
    ]) {
      const { code, message } = await rejection(element.call('load', [url]));
      expect(message).to.include(url).and.include(cause);
      expect(code).to.equal('load-failed');
    }
  });
});
