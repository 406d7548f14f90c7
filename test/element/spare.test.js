import { expect } from '@open-wc/testing';
import { until } from '../support/browser.js';
import { watchResources } from '../support/resources.js';
import { add, create, mount, pageFrames, sceneUrl } from '../support/scenes.js';

describe('a spare worker', () => {
  let resources;
  let answered;
  let src;

  const farBelow = (attributes) =>
    add(create({ src, loading: 'lazy', style: 'margin-top: 5000px', ...attributes }));
  /** Lets the page do all that it puts off until it is idle. */
  async function idle() {
    await import('../../dist/element/placement/spare.js');
    await pageFrames(4);
    await new Promise((resolve) =>
      window.requestIdleCallback ? requestIdleCallback(resolve) : setTimeout(resolve, 200),
    );
  }

  before(async () => {
    src = await sceneUrl((scene) => scene.expose({ origin: () => self.origin }));
  });
  beforeEach(() => {
    resources = watchResources();
    answered = 0;
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        this.addEventListener('message', () => answered++, { capture: true, once: true });
      }
    };
  });
  afterEach(() => resources.stop());

  it('is one for any number of waiting elements, and is replaced when one takes it', async () => {
    const [first, second] = [farBelow(), farBelow(), farBelow()];
    await until(() => answered === 1);
    await idle();
    expect(resources.started()).to.equal(1);
    expect(first.readyState).to.equal('idle');

    const origin = first.call('origin');
    await until(() => first.activeThread);
    await origin;
    await until(() => answered === 2);
    await second.call('origin');
    await until(() => answered === 3);
    await idle();
    expect([resources.started(), resources.workers()]).to.eql([3, 3]);
  });

  it('runs the last waiting scene, and is not replaced', async () => {
    const element = farBelow();
    await until(() => answered === 1);
    element.scrollIntoView();
    await element.ready;
    await idle();
    expect([element.activeThread, resources.started()]).to.eql(['worker', 1]);
  });

  it('asks for the scene itself, with no second request from the page', async () => {
    const own = await sceneUrl((scene) => scene.expose({ here: () => location.href }));
    const askedByPage = () => performance.getEntriesByName(new URL(own, location).href).length;
    const element = farBelow({ src: own });
    await until(() => answered === 1);
    await idle();
    expect(await element.call('here')).to.equal(new URL(own, location).href);
    expect([askedByPage(), resources.started()]).to.eql([0, 1]);
  });

  it('leaves the globals as they were for a group that takes it', async () => {
    const element = farBelow({
      'worker-group': 'after the rehearsal',
      src: await sceneUrl((scene) => scene.expose({ frames: () => `${requestAnimationFrame}` })),
    });
    await until(() => answered === 1);
    await idle();
    expect(await element.call('frames')).to.include('[native code]');
    expect(resources.started()).to.equal(1);
  });

  it('ends with the last element that waits', async () => {
    const element = farBelow();
    await until(() => answered === 1);
    element.remove();
    await until(() => resources.workers() === 0);
  });

  it('never serves a sandboxed scene if it is trusted', async () => {
    farBelow();
    const sandboxed = farBelow({ sandbox: '' });
    await until(() => answered === 1);
    expect(await sandboxed.call('origin')).to.equal('null');
  });

  it('is not started where no element waits for a worker', async () => {
    await mount(() => {});
    await mount(() => {}, { loading: 'lazy' });
    farBelow({ thread: 'main' });
    farBelow({ src: '' });
    farBelow().createWorker = () => expect.fail('The page built a worker ahead of need.');
    await idle();
    expect(resources.started()).to.equal(2);
  });
});
