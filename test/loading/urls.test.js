// What a scene's relative URLs lead to, and what goes with its requests.
import { expect } from '@open-wc/testing';
import { otherOrigin, rejection, until } from '../support/browser.js';
import { addMaps } from '../libraries/modules.js';
import { add, create, mount, sceneUrl, takeErrors, takeLogged } from '../support/scenes.js';
import { newFolder, preloadWhileWaiting } from './pages.js';

const READER = `const early = fetch('data.txt').then((reply) => reply.text());
  async function read() {
    const xhr = new XMLHttpRequest();
    xhr.open('GET', 'data.txt', false);
    xhr.send();
    return [await early, xhr.responseText, await (await fetch(new Request('./data.txt'))).text()];
  }
  export default async (scene) => {
    const texts = await read();
    scene.expose({ read: () => texts, readAgain: read, location: () => location.href });
  };`;

async function reader(text) {
  const folder = newFolder();
  await folder.write({ 'scene.js': READER, 'data.txt': text });
  return `${folder.path}scene.js`;
}

const PLACES = [{}, { sandbox: '' }, { 'worker-group': 'a' }, { thread: 'main' }];

describe('a src that redirects', () => {
  async function redirectTo(location) {
    const [path] = await newFolder().write(
      { 'latest.js': '' },
      { status: 302, headers: { location } },
    );
    return path;
  }

  for (const attributes of PLACES) {
    it(`has its relative URLs where it led ${JSON.stringify(attributes)}`, async () => {
      const element = add(create({ src: await redirectTo(await reader('moved')), ...attributes }));
      expect(await element.call('read')).to.eql(['moved', 'moved', 'moved']);
    });
  }

  it('on another origin too, and under an import map', async () => {
    const final = await reader('moved');
    const src = otherOrigin + (await redirectTo(final));
    for (const maps of [[], [{}]]) {
      addMaps('', ...maps);
      const element = add(create({ src }));
      expect(await element.call('read')).to.eql(['moved', 'moved', 'moved']);
      expect(await element.call('location')).to.equal(otherOrigin + final);
    }
  });

  it('costs a src that does not redirect no request', async () => {
    const element = await mount((scene) => {
      void new Request('data.txt');
      scene.expose({ requests: () => performance.getEntriesByName(import.meta.url).length });
    });
    expect(await element.call('requests')).to.equal(1);
  });
});

describe('on a shared thread', () => {
  for (const attributes of PLACES.slice(2)) {
    it(`each scene's relative URLs are its own ${JSON.stringify(attributes)}`, async () => {
      const sources = [await reader('one'), otherOrigin + (await reader('two'))];
      const elements = sources.map((src) => add(create({ src, ...attributes })));
      const texts = await Promise.all(elements.map((element) => element.call('read')));
      expect(texts).to.eql([Array(3).fill('one'), Array(3).fill('two')]);
    });
  }

  it('also if its module arrived while a script was waiting', async () => {
    const src = otherOrigin + (await reader('late'));
    await preloadWhileWaiting(src);
    const element = add(create({ src, thread: 'main' }));
    expect(await element.call('read')).to.eql(['late', 'late', 'late']);
  });

  it('and stay so in a group, once the scenes run', async () => {
    const sources = [await reader('one'), await reader('two')];
    const elements = sources.map((src) => add(create({ src, 'worker-group': 'a' })));
    await Promise.all(elements.map(({ ready }) => ready));
    expect(await elements[0].call('readAgain')).to.eql(['one', 'one', 'one']);
    expect(await elements[1].call('readAgain')).to.eql(['two', 'two', 'two']);
  });

  it("the page's own URLs stay the page's while a scene loads on its thread", async () => {
    const src = await sceneUrl(() => new Promise((resolve) => (self.finishSetUp = resolve)));
    const element = add(create({ src, thread: 'main' }));
    await until(() => window.finishSetUp);
    expect(new Request('data.txt').url).to.equal(new URL('data.txt', document.baseURI).href);
    window.finishSetUp();
    await element.ready;
  });

  it('a later one on the main thread is warned of, with the fix', async () => {
    const element = add(create({ src: await reader(''), thread: 'main' }));
    await element.ready;
    await element.call('readAgain');
    expect(await until(() => takeLogged()[0])).to.include("new URL('data.txt', import.meta.url)");
  });

  it("a URL that no scene's code gave is the only scene's, or else names the fix", async () => {
    const folder = newFolder();
    await folder.write({
      'helper.js': `export function later() {
        return new Promise((resolve) => setTimeout(() => {
          try { resolve(new Request('data.txt').url); } catch (error) { resolve(error.message); }
        }));
      }`,
      'scene.js': `import { later } from './helper.js'; export default (scene) => scene.expose({ later });`,
    });
    const group = { 'worker-group': 'a' };
    const element = add(create({ src: `${folder.url}scene.js`, ...group }));
    expect(await element.call('later')).to.equal(`${folder.url}data.txt`);
    await mount(() => {}, group);
    expect(await element.call('later')).to.include('new URL(path, import.meta.url)');
  });
});

describe('a scene on another origin that needs cookies', () => {
  const COOKIE = 'member=yes';
  const headers = {
    'access-control-allow-origin': location.origin,
    'access-control-allow-credentials': 'true',
  };
  let src;

  before(async () => {
    // Cookies do not tell ports apart.
    document.cookie = `${COOKIE}; path=/served`;
    const [path] = await newFolder().write(
      {
        'scene.js': `import part from './part.js'; import data from './data.json' with { type: 'json' };
          export default (scene) => scene.expose({ result: async () => [part, data, (await import('./late.js')).default] });`,
        'part.js': 'export default 1;',
        'data.json': '2',
        'late.js': 'export default 3;',
      },
      { cookie: COOKIE, headers },
    );
    src = otherOrigin + path;
  });
  after(() => (document.cookie = `${COOKIE}; path=/served; max-age=0`));

  for (const attributes of [{}, ...PLACES.slice(2)]) {
    it(`loads with use-credentials, as do its imports ${JSON.stringify(attributes)}`, async () => {
      const element = add(create({ src, crossorigin: 'use-credentials', ...attributes }));
      expect(await element.call('result')).to.eql([1, 2, 3]);
    });
  }

  it('names the attribute without it, and starts again when it is set', async () => {
    const element = add(create({ src }));
    expect((await rejection(element.ready)).message).to.match(/401.*crossorigin="use-credentials"/);
    takeErrors();
    element.crossOrigin = 'use-credentials';
    expect([await element.call('result'), element.getAttribute('crossorigin')]).to.eql([
      [1, 2, 3],
      'use-credentials',
    ]);
  });
});
