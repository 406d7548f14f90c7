import { expect } from '@open-wc/testing';
import { rejection } from '../support/browser.js';
import { resultOf, sceneOf, start } from '../libraries/modules.js';
import { nextError } from '../support/scenes.js';
import { addElement, importOn, mapTag, newFolder, openPage } from './pages.js';

const value = (text) => `export default ${JSON.stringify(text)};`;

async function hashOf(text) {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return `sha256-${btoa(String.fromCharCode(...new Uint8Array(digest)))}`;
}

describe('the base of an import map', () => {
  const scene = sceneOf(`import dep from 'dep'`, 'dep');

  it('stays where the page was loaded from', async () => {
    const folder = newFolder();
    await folder.write({ 'scene.js': scene, 'dep.js': value('beside the page') });
    const page = await openPage(folder, mapTag({ imports: { dep: './dep.js' } }));
    page.history.pushState(null, '', '/products/42');
    const element = await addElement(page, { src: `${folder.url}scene.js` });
    expect(await element.call('result')).to.equal('beside the page');
  });

  it('is where the page was when a script added the map', async () => {
    const folder = newFolder();
    await folder.write({ 'scene.js': scene, 'a/lib/dep.js': value('in a') });
    const page = await openPage(folder, '');
    page.history.pushState(null, '', 'a/b/');
    const text = JSON.stringify({ imports: { dep: '../lib/dep.js' } });
    page.document.head.append(
      Object.assign(page.document.createElement('script'), { type: 'importmap', text }),
    );
    page.history.pushState(null, '', '/products/42');
    const element = await addElement(page, { src: `${folder.url}scene.js` });
    expect([await element.call('result'), (await importOn(page, 'dep')).default]).to.eql([
      'in a',
      'in a',
    ]);
  });
});

describe('a map', () => {
  const files = {
    'scene.js': sceneOf(`import v from './v.js'`, 'v'),
    'v.js': value('unmapped'),
    '1.js': value(1),
    '2.js': value(2),
  };

  it('lets the last of two keys for one URL win', async () => {
    expect(
      await resultOf(files, { imports: { '@/v.js': '@/1.js', '@/x/../v.js': '@/2.js' } }),
    ).to.equal(2);
  });

  it('is skipped whole if a part has the wrong shape', async () => {
    const imports = { '@/v.js': '@/1.js' };
    const maps = [{ scopes: [] }, { scopes: { '/': null } }, { integrity: 'x' }];
    expect(
      await resultOf(
        files,
        maps.map((map) => ({ imports, ...map })),
      ),
    ).to.equal('unmapped');
  });
});

describe('the integrity of a JSON module', () => {
  const json = '{ "n": 1 }';
  const scenes = {
    static: sceneOf(`import data from './data.json' with { type: 'json' }`, 'data'),
    dynamic: sceneOf('', `(await import('./data.json', { with: { type: 'json' } })).default`),
  };
  for (const [kind, scene] of Object.entries(scenes)) {
    const files = { 'scene.js': scene, 'data.json': json };
    it(`is checked on a ${kind} import`, async () => {
      const map = async (text) => ({ integrity: { '@/data.json': await hashOf(text) } });
      expect(await resultOf(files, await map(json))).to.eql({ n: 1 });
      expect(await resultOf(files, await map(json), { sandbox: '' })).to.eql({ n: 1 });
      const { message } = await rejection(resultOf(files, await map('other')));
      expect(message).to.match(/data\.json.*integrity/);
      if (kind === 'static') await nextError();
    });
  }
});

describe('a cycle under a map', () => {
  const MAP = { imports: { '~/': '@/' } };

  it('may pass names on in both directions', async () => {
    const files = {
      'scene.js': sceneOf(
        `import { Mesh, Vector, Point } from '~/index.js'`,
        '[Mesh, Vector, Point]',
      ),
      'index.js': `export { Vector } from '~/vector.js'; export * from '~/mesh.js';`,
      'mesh.js': `export { Vector as Point } from '~/index.js'; export const Mesh = 'mesh';`,
      'vector.js': `export const Vector = 'vector';`,
    };
    expect(await resultOf(files, MAP)).to.eql(['mesh', 'vector', 'vector']);
  });

  it('runs a library after the member that sets it up, and lets that library import later', async () => {
    const files = {
      'scene.js': sceneOf(`import { seen } from '~/index.js'`, 'seen'),
      'index.js': `import '~/settings.js'; import '~/early.js'; export { seen } from '~/library.js';`,
      'settings.js': `import '~/index.js'; globalThis.setting = 'set';`,
      'early.js': 'export default class {}',
      'library.js': `export const seen = [globalThis.setting, (await import('~/early.js')).default.name];`,
    };
    expect(await resultOf(files, MAP)).to.eql(['set', 'default']);
  });

  it('names an export that only goes round', async () => {
    await start(
      {
        'scene.js': `export { lost } from '~/a.js';`,
        'a.js': `export { lost } from '~/scene.js';`,
      },
      MAP,
    );
    const { code, message } = await nextError();
    expect([code, message.includes('"lost"')]).to.eql(['load-failed', true]);
  });
});
