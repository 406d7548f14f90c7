import { expect } from '@open-wc/testing';
import { expectAsInFrame, mountPage, probing, resultOf } from '../pages/pages.js';
import { until } from '../support/browser.js';
import { add, nextError, record } from '../support/scenes.js';
import { inScene, shim } from './listening.js';

/** Keeps the `storage` events that it hears in its state. */
const keeper = (scene) => {
  const heard = [];
  localStorage.getItem('anything');
  onstorage = ({ key, oldValue, newValue, storageArea }) => {
    heard.push([key, oldValue, newValue, storageArea === localStorage]);
    scene.setState({ heard: [...heard] });
  };
  scene.expose({
    get: (key) => localStorage.getItem(key),
    set: (key, value) => localStorage.setItem(key, value),
  });
};

describe('storage', () => {
  afterEach(() => {
    localStorage.clear();
    sessionStorage.clear();
  });

  it("is the page's, from a script's first line", async () => {
    localStorage.setItem('best', '12');
    sessionStorage.setItem('level', '3');
    const element = await mountPage(`<script>
      done([localStorage.best, sessionStorage.getItem('level'), localStorage.level]);
      localStorage.best++;
      sessionStorage.clear();
    </script>`);
    expect(await resultOf(element)).to.eql(['12', '3', undefined]);
    await until(() => localStorage.getItem('best') === '13' && sessionStorage.length === 0);
  });

  it('has the methods and properties that a page has', async () => {
    const result = await expectAsInFrame(
      probing(() => {
        const area = localStorage;
        area.clear();
        area.setItem(1, null);
        area.object = { toString: () => 'text' };
        area.setItem('__proto__', 'safe');
        area.setItem('gone', '');
        const seen = ['gone' in area, area.getItem('gone'), delete area.gone, area.gone];
        area.removeItem('missing');
        const keys = [area.key(0), area.key(1), area.key(2)].sort();
        const items = keys.map((key) => area.getItem(key));
        const kinds = [area instanceof Storage, `${area}`, Object.hasOwn(area, 'object')];
        area.removeItem('__proto__');
        return [seen, keys, items, kinds, area.key(3), area.length, Object.entries(area).sort()];
      }),
    );
    expect(result[2]).to.eql(['null', 'safe', 'text']);
  });

  it('tells the page and other scenes of a write, and never the writer', async () => {
    const [one, other] = [await shim(keeper), await shim(keeper)];
    const onPage = record(window, 'storage');
    await one.call('set', ['lives', '3']);
    await until(() => other.state.heard && onPage.length);
    expect(other.state.heard).to.eql([['lives', null, '3', true]]);
    expect(onPage[0]).to.include({ key: 'lives', newValue: '3' });

    localStorage.clear();
    await until(() => one.state.heard);
    expect(one.state.heard).to.eql([['lives', '3', null, true]]);
  });

  it('goes on hearing the page after the element is moved', async () => {
    const element = await shim(keeper);
    add('<div></div>').append(element);
    localStorage.setItem('theme', 'dark');
    await until(async () => (await element.call('get', ['theme'])) === 'dark');
    await element.call('set', ['theme', 'light']);
    await until(() => localStorage.getItem('theme') === 'light');
  });

  it('keeps working in a group whose first scene has gone', async () => {
    const group = { 'worker-group': 'savers' };
    const [first, second] = [await shim(keeper, group), await shim(keeper, group)];
    first.remove();
    await until(async () => {
      await second.call('set', ['round', `${Math.random()}`]);
      return localStorage.getItem('round');
    });
  });

  it('throws at once when it is full, and keeps the old value', async () => {
    const outcome = await inScene(() => {
      localStorage.save = 'small';
      try {
        localStorage.save = 'x'.repeat(6_000_000);
      } catch (error) {
        return [error.name, error instanceof DOMException, localStorage.save];
      }
    });
    expect(outcome).to.eql(['QuotaExceededError', true, 'small']);
  });

  it('reports a write that the browser refuses, and takes it back', async () => {
    const element = await shim((scene) =>
      scene.expose({
        fill: () => void (localStorage.mine = 'x'.repeat(3_000_000)),
        has: () => 'mine' in localStorage,
      }),
    );
    // The scene has not used storage yet, so it does not hear of this.
    localStorage.setItem('theirs', 'x'.repeat(2_500_000));
    await element.call('fill');
    const error = await nextError();
    expect(error.code).to.equal('limit');
    expect(error.message).to.include('"mine"');
    await until(async () => !(await element.call('has')));
  });

  it('is in memory only under sandbox', async () => {
    localStorage.setItem('secret', 'token');
    const probe = () => {
      localStorage.score = sessionStorage.score = 7;
      return [localStorage.secret, localStorage.score, localStorage.length];
    };
    expect(await inScene(probe, [], { sandbox: '' })).to.eql([undefined, '7', 1]);
    expect([Object.keys(localStorage), sessionStorage.length]).to.eql([['secret'], 0]);
  });
});
