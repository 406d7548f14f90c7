import { expect } from '@open-wc/testing';
import { rejection, until } from '../support/browser.js';
import { add, mount, nextError, record, takeErrors } from '../support/scenes.js';
import { nest } from '../support/values.js';

const brackets = (levels) => '['.repeat(levels) + ']'.repeat(levels);

function block(milliseconds) {
  for (const end = performance.now() + milliseconds; performance.now() < end;);
}

function talker(scene) {
  let sent = 0;
  scene.declareProps({ list: [] });
  scene.expose({
    emit: (types) => types.forEach((type) => scene.emit(type)),
    set: (patch) => scene.setState(patch),
    read: () => [scene.props, ...scene.entities.map((one) => one.declareProps({ list: [] }))],
    /** Sends `burst` events, and then `perSecond` until there have been `total`. */
    stream({ burst = 0, perSecond = 0, total = burst, withState }) {
      const began = performance.now();
      const timer = setInterval(() => {
        const due = Math.min(total, burst + ((performance.now() - began) * perSecond) / 1000);
        for (; sent < due; sent++) {
          if (withState) scene.setState({ sent });
          scene.emit('tick');
        }
        if (sent === total) clearInterval(timer);
      }, 10);
    },
  });
}

describe('the names that a scene may emit', () => {
  it("do not depend on the page's ids, globals or prototypes", async () => {
    add('<div id="onboarding"><img name="onset" alt=""><form name="onion"></form></div>');
    window.onsale = HTMLElement.prototype.onswipe = () => {};
    const types = ['boarding', 'set', 'ion', 'sale', 'swipe', 'dragon', 'constructor'];
    const element = await mount(talker);
    const events = record(element, ...types);
    await element.call('emit', [types]);
    delete window.onsale;
    delete HTMLElement.prototype.onswipe;
    expect(events.map(({ type }) => type)).to.eql(types);
  });

  it('leave out, in every engine, what any engine fires', async () => {
    const types = 'Click search freeze dragexit beforeload touchend gesturestart a-change'.split(
      ' ',
    );
    const element = await mount(talker);
    const events = record(element, ...types);
    await element.call('emit', [types]);
    expect([events, takeErrors().length]).to.eql([[], types.length]);
  });
});

describe('a sandboxed scene', () => {
  const start = async () => {
    const element = await mount(talker, { sandbox: '' });
    await element.call('emit', [['first']]);
    return [element, record(element, 'tick')];
  };
  async function expectAll(element, ticks, total) {
    await until(() => ticks.length === total || element.error, 60_000);
    expect([element.error, element.readyState]).to.eql([null, 'running']);
  }

  it("is not blamed for the page's listeners, or for what follows its calls", async () => {
    const [element, ticks] = await start();
    element.addEventListener('tick', () => block(300));
    await element.call('stream', [{ burst: 10 }]);
    block(300);
    await expectAll(element, ticks, 10);
  });

  it('may send a burst just after load, and then go on under the rate', async () => {
    const [element, ticks] = await start();
    await element.call('stream', [{ burst: 15_000, perSecond: 4000, total: 25_000 }]);
    await expectAll(element, ticks, 25_000);
  }).timeout(90_000);
});

describe('the limit on messages', () => {
  it('allows for all that was sent while the page was blocked', async () => {
    const element = await mount(talker);
    const ticks = record(element, 'tick');
    await element.call('stream', [{ burst: 19_000, perSecond: 4900, total: 36_000 }]);
    block(3500);
    await until(() => ticks.length === 36_000 || element.error, 60_000);
    expect(element.error).to.equal(null);
  }).timeout(90_000);

  it('does not count the state that goes ahead of an event', async () => {
    const element = await mount(talker);
    const ticks = record(element, 'tick');
    await element.call('stream', [{ burst: 19_000, withState: true }]);
    await until(() => ticks.length === 19_000 || element.error, 60_000);
    expect([element.error, element.sent]).to.eql([null, 18_999]);
  }).timeout(90_000);
});

describe('200 levels of nesting are the most', () => {
  it('in props, as an object or as JSON', async () => {
    const element = await mount(talker);
    const kept = nest(200);
    element.props = kept;
    for (const props of [nest(201), `{"a":${brackets(200)}}`, `{"a":${brackets(20_000)}}`]) {
      element.props = props;
      expect((await nextError()).code).to.equal('limit');
    }
    expect(element.props).to.equal(kept);
  });

  it('in state', async () => {
    const element = await mount(talker);
    await element.call('set', [nest(200)]);
    expect((await rejection(element.call('set', [nest(201)]))).code).to.equal('limit');
  });

  it("in data-* and in an entity's attribute", async () => {
    const element = await mount(talker, { html: '<worker-entity></worker-entity>' });
    async function lengthsAt(levels) {
      element.dataset.list = brackets(levels);
      element.firstChild.setAttribute('list', brackets(levels));
      return (await element.call('read')).map(({ list }) => list.length);
    }
    expect([await lengthsAt(200), takeErrors()]).to.eql([[1, 1], []]);
    for (const levels of [201, 20_000]) {
      expect(await lengthsAt(levels)).to.eql([0, 0]);
      expect(takeErrors().map(({ code }) => code)).to.eql(['limit', 'limit']);
    }
  });
});

describe("an entity's attribute", () => {
  it('is left out if it is too long, and the others are kept', async () => {
    const element = await mount(talker, { html: '<worker-entity x="1"></worker-entity>' });
    element.firstChild.setAttribute('fits', 'a'.repeat(2 ** 22));
    element.firstChild.setAttribute('huge', 'a'.repeat(2 ** 22 + 1));
    const [, props] = await element.call('read');
    expect(Object.keys(props)).to.have.members(['x', 'fits', 'list']);
    const { code, message } = await nextError();
    expect(code).to.equal('limit');
    expect(message).to.contain('<worker-entity>: huge is over');
  });
});
