import { expect } from '@open-wc/testing';
import { isChromium, otherOrigin, serve } from '../support/browser.js';
import { add, create, mount, nextError } from '../support/scenes.js';
import { addMaps, resultOf, sceneOf, serveFiles, start } from './modules.js';

const LIB = { imports: { lib: '@/lib.js' } };
const value = (text) => `export default ${JSON.stringify(text)};`;

describe('import maps', () => {
  for (const attributes of [{}, { sandbox: '' }]) {
    it(`resolve names, folders, URLs and scopes ${Object.keys(attributes)}`, async () => {
      const files = {
        'scene.js': sceneOf(
          `import a from 'lib'; import b from 'lib/b.js'; import c from 'lib/deep/c.js';
           import d from './old.js'; import e from './scoped/e.js'; import data from 'data' with { type: 'json' }`,
          `[a, b, c, d, e, data, (await import('li' + 'b')).default, (await import('./late.js')).default, 'é 100% #?\\\\']`,
        ),
        'lib.js': value('a'),
        'parts/b.js': value('b'),
        'deeper/c.js': value('c'),
        'new.js': value('d'),
        'scoped/e.js': `import e from 'lib'; import b from 'lib/b.js'; export default e + b;`,
        'other.js': value('e'),
        'late.js': `#!/usr/bin/env node\nexport { default } from 'lib';`,
        'data.json': '{ "n": 1 }',
      };
      const imports = {
        lib: '@/lib.js',
        'lib/': '@/parts/',
        'lib/deep/': '@/deeper/',
        '@/old.js': '@/new.js',
        data: '@/data.json',
      };
      const scopes = { '@/scoped/': { lib: '@/other.js' } };
      expect(await resultOf(files, { imports, scopes }, attributes)).to.eql([
        'a',
        'b',
        'c',
        'd',
        'eb',
        { n: 1 },
        'a',
        'a',
        'é 100% #?\\',
      ]);
    });
  }

  it('merge, with the earlier map winning and a broken one skipped', async () => {
    const files = {
      'scene.js': sceneOf(`import a from 'lib'; import b from 'more'`, 'a + b'),
      'lib.js': value('first'),
      'second.js': value('second'),
    };
    const later = { imports: { lib: '@/second.js', more: '@/second.js' } };
    expect(await resultOf(files, [LIB, '{ "imports": {},', later])).to.equal('firstsecond');
  });

  it('keep import.meta and stack traces true', async () => {
    const scene = `import 'lib';\nconst { url, resolve } = import.meta;\n  const { stack } = new Error();\n${sceneOf(
      '',
      `[url, resolve('lib'), import.meta.resolve('./x.png'), stack]`,
    )}`;
    const { folder, element } = await start({ 'scene.js': scene, 'lib.js': '' }, LIB);
    const [url, lib, image, stack] = await element.call('result');
    expect([url, lib, image]).to.eql(['scene.js', 'lib.js', 'x.png'].map((name) => folder + name));
    // Only V8 promises to name a script by its `sourceURL`.
    expect(stack).to.include(isChromium ? `${folder}scene.js:3:21` : ':3:');
  });

  it('reach another origin, with one instance by name and by URL', async () => {
    const lib = otherOrigin + (await serve('export default import.meta.url;'));
    const scene = sceneOf(
      `import * as a from 'lib'; import * as b from '${lib}'`,
      '[a === b, a.default]',
    );
    expect(await resultOf({ 'scene.js': scene }, { imports: { lib } })).to.eql([true, lib]);
  });

  it('give a group one instance of each module, and leave no object URL', async () => {
    const group = { 'worker-group': 'shared' };
    const spy = await mount((scene) => {
      const open = new Set();
      const { createObjectURL, revokeObjectURL } = URL;
      let made = 0;
      URL.createObjectURL = (blob) => (made++, [...open.add(createObjectURL(blob))].pop());
      URL.revokeObjectURL = (url) => (open.delete(url), revokeObjectURL(url));
      scene.expose({ counts: () => ({ made, open: open.size }) });
    }, group);
    const counting = sceneOf(`import { next } from 'lib'`, 'next()');
    const folder = await serveFiles({
      'broken.js': `import { absent } from 'lib';`,
      'a.js': counting,
      'b.js': counting,
      'c.js': counting,
      'lib.js': `import 'leaf'; let count = 0; export const next = () => ++count;`,
      'leaf.js': '',
    });
    addMaps(folder, { imports: { lib: '@/lib.js', leaf: '@/leaf.js' } });
    const run = (name) => add(create({ src: folder + name, ...group }));

    run('broken.js');
    expect((await nextError()).message)
      .to.include('absent')
      .and.not.include('blob:');
    const together = await Promise.all(['a.js', 'b.js'].map((name) => run(name).call('result')));
    expect([...together.sort(), await run('c.js').call('result')]).to.eql([1, 2, 3]);
    // The probe of the policy, `broken` and `lib`, then `lib` anew and three scenes. Never `leaf`.
    expect(await spy.call('counts')).to.eql({ made: 7, open: 0 });
  });

  it('check integrity', async () => {
    const code = value('checked');
    const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(code));
    const hash = `sha256-${btoa(String.fromCharCode(...new Uint8Array(digest)))}`;
    const map = { ...LIB, integrity: { '@/lib.js': hash } };
    const scene = sceneOf(`import lib from 'lib'`, 'lib');
    const { folder, element } = await start({ 'scene.js': scene, 'lib.js': code }, map);
    expect(await element.call('result')).to.equal('checked');

    await serve(value('changed'), { name: 'lib.js', folder: folder.split('/').at(-2) });
    element.reload().catch(() => {});
    expect((await nextError()).message)
      .to.include(`${folder}lib.js`)
      .and.include('integrity');
  });

  const failures = {
    'a name that is not mapped': [`import 'absent';`, /"absent" in \S+lib\.js.*import map/],
    'a file that is not there': [`import './absent.js';`, /absent\.js was answered with 404/],
    'a file that is not JavaScript': [
      `import './page.html';`,
      /page\.html has the MIME type text\/html/,
    ],
    'a syntax error': [`\nexport default {;`, /lib\.js has a SyntaxError/],
    'a way out of a mapped folder': [`import 'parts/../page.html';`, /leads out of/],
    'a name that is mapped to nothing': [`import 'barred';`, /"barred".*not a valid URL/],
  };
  for (const [title, [lib, message]] of Object.entries(failures)) {
    it(`name ${title}`, async () => {
      const files = { 'scene.js': sceneOf(`import 'lib'`, 0), 'lib.js': lib, 'page.html': '1' };
      await start(files, { imports: { ...LIB.imports, 'parts/': '@/parts/', barred: null } });
      const error = await nextError();
      expect(error.message).to.match(message).and.not.include('blob:');
      expect(error.code).to.equal('load-failed');
    });
  }

  it('reject a dynamic import as the browser would, and go on', async () => {
    const scene = sceneOf('', `import('absent').catch((error) => error instanceof TypeError)`);
    expect(await resultOf({ 'scene.js': scene }, LIB)).to.equal(true);
  });

  it('report what a module throws as the scene’s error', async () => {
    await start(
      { 'scene.js': `import 'lib'; throw new RangeError('too far');`, 'lib.js': '' },
      LIB,
    );
    const { code, cause } = await nextError();
    expect([code, cause.name, cause.message]).to.eql(['scene-error', 'RangeError', 'too far']);
  });

  it('are not there: the error names the specifier', async () => {
    await start({ 'scene.js': `import 'three';` }, []);
    const { code, message } = await nextError();
    expect(code).to.equal('load-failed');
    expect(message).to.include('three').and.include('import map');
  });
});

describe('an inline scene', () => {
  const inline = (code, attributes) =>
    add(create({ html: `<script type="worker-canvas">${code}</script>`, ...attributes }));

  for (const attributes of [{}, { sandbox: '' }, { thread: 'main' }]) {
    it(`imports relative to the page ${JSON.stringify(attributes)}`, async () => {
      const path = new URL(await serveFiles({ 'a.js': value('a'), 'b.js': value('b') })).pathname;
      const code = sceneOf(
        `import a from '.${path}a.js'`,
        `[a, (await import('${path}' + 'b.js')).default, import.meta.url]`,
      );
      expect(await inline(code, attributes).call('result')).to.eql(['a', 'b', document.baseURI]);
    });
  }

  it('uses the map, and may only pass a scene on', async () => {
    const files = { 'scene.js': sceneOf(`import lib from 'lib'`, 'lib'), 'lib.js': value('lib') };
    addMaps(await serveFiles(files), { imports: { ...LIB.imports, scene: '@/scene.js' } });
    expect(await inline(`export { default } from 'scene';`).call('result')).to.equal('lib');
  });
});
