import { expect } from '@open-wc/testing';
import {
  itWithDevtools,
  nextEvent,
  otherOrigin,
  rejection,
  serve,
  until,
} from '../support/browser.js';
import {
  add,
  create,
  nextError,
  pageFrames,
  picture,
  RED,
  screenshot,
  takeErrors,
} from '../support/scenes.js';
import { addPage, clickOn, mountPage, pageUrl, resultOf, shown } from './pages.js';

const RED_PAGE = `<body style="margin: 0"><canvas id="view"></canvas><script>
  Object.assign(view.getContext('2d'), { fillStyle: '#f00' }).fillRect(0, 0, 50, 50);
</script>`;

const COUNTING = `<button onclick="textContent++">0</button><script>
  const times = [];
  let ticks = 0;
  requestAnimationFrame(function frame() {
    times.push(performance.timeOrigin + performance.now());
    document.title = times.length;
    requestAnimationFrame(frame);
  });
  setInterval(() => ticks++, 5);
  workerCanvas.expose({ times: () => times, counts: () => [times.length, ticks] });
</script>`;

async function advances(element) {
  const [frames, ticks] = await element.call('counts');
  await until(async () => {
    const now = await element.call('counts');
    return now[0] > frames + 1 && now[1] > ticks;
  });
}

const withContexts = (count) => `<body><script>
  const probe = document.createElement('canvas').getContext('webgl');
  probe.getExtension('WEBGL_lose_context').loseContext();
  const contexts = Array.from({ length: ${count} }, () =>
    document.body.appendChild(document.createElement('canvas')).getContext('webgl'),
  );
  workerCanvas.expose({ alive: () => contexts.filter((gl) => !gl.isContextLost()).length });
</script>`;

describe('the element, with a page scene,', () => {
  itWithDevtools('says so when the browser takes the context of a canvas that shows', async () => {
    const sound = await mountPage(withContexts(3));
    const crowded = await addPage(withContexts(6));
    crowded.scrollIntoView();
    const { code, message } = await nextError();
    expect([code, message.includes('WebGL context')]).to.eql(['limit', true]);
    expect([crowded.error.code, sound.error]).to.eql(['limit', null]);
    expect(await sound.call('alive')).to.equal(3);
  });

  for (const thread of ['worker', 'main']) {
    it(`has props, state, events, methods and a picture, on the ${thread} thread`, async () => {
      const element = await mountPage(
        `${RED_PAGE}<script>
          done([workerCanvas.props.level, typeof FileReaderSync]);
          workerCanvas.expose({ double: (value) => (workerCanvas.emit('doubled'), value * 2) });
        </script>`,
        { thread, 'data-level': 'easy' },
      );
      const scope = thread === 'main' ? 'undefined' : 'function';
      expect(await resultOf(element)).to.eql(['easy', scope]);
      const emitted = nextEvent(element, 'doubled');
      expect([await element.call('double', [4]), element.activeThread]).to.eql([8, thread]);
      await emitted;
      expect((await picture(element)).at(5, 5)).to.eql(RED);
    });
  }

  it('knows a page by its content type, and loads one from another origin', async () => {
    const headers = { 'content-type': 'text/html' };
    const unnamed = await serve(RED_PAGE, { name: 'play', headers });
    for (const src of [unnamed, otherOrigin + (await pageUrl(RED_PAGE))])
      expect((await picture(add(create({ src })))).at(5, 5)).to.eql(RED);
  });

  it('draws frames while the host page is blocked', async () => {
    const element = await mountPage(COUNTING);
    await advances(element);
    const now = () => performance.timeOrigin + performance.now();
    const from = now();
    while (now() < from + 600);
    const times = await element.call('times');
    expect(times.filter((at) => at > from + 50 && at < from + 550).length).to.be.above(1);
  });

  it('stops frames and timer loops while paused', async () => {
    const element = await mountPage(COUNTING);
    element.paused = true;
    await pageFrames(5);
    const counts = await element.call('counts');
    await pageFrames(10);
    expect(await element.call('counts')).to.eql(counts);
    element.paused = false;
    await advances(element);
  });

  it('keeps the scene, its HTML and its input through a move', async () => {
    const element = await mountPage(COUNTING);
    const label = () => shown(element).querySelector('button')?.textContent;
    await clickOn(element, 'button');
    await until(() => label() === '1');
    add('<div style="padding: 20px"></div>').append(element);
    await until(() => label() === '1');
    await clickOn(element, 'button');
    await until(() => label() === '2');
    await advances(element);
  });

  itWithDevtools('still shows a picture that was drawn before a move', async () => {
    const element = await mountPage(RED_PAGE);
    const showsRedAt = (at) => until(async () => `${(await screenshot()).at(at, at)}` === `${RED}`);
    await showsRedAt(5);
    add('<div style="padding: 100px"></div>').append(element);
    await showsRedAt(105);
  });

  it('shows its poster until a lazy page has loaded, and leaves no frame behind', async () => {
    add('<div style="height: 5000px"></div>');
    const element = await addPage(RED_PAGE, { loading: 'lazy', html: '<b slot="poster">…</b>' });
    const poster = () => element.firstChild.checkVisibility();
    const frames = () => element.shadowRoot.querySelectorAll('iframe').length;
    await pageFrames();
    expect([element.readyState, poster(), frames()]).to.eql(['idle', true, 0]);
    element.scrollIntoView();
    await element.ready;
    await until(() => !poster());
    await element.reload();
    expect(frames()).to.equal(1);
    element.remove();
    await until(() => frames() === 0);
  });

  it('starts again for location.reload()', async () => {
    const element = await mountPage(`<button onclick="location.reload()">Again</button>`);
    const reloaded = nextEvent(element, 'load');
    await clickOn(element, 'button');
    await reloaded;
  });

  it('fails with the status of a page that is missing', async () => {
    const element = add(create({ src: '/missing.html' }));
    const { code, message } = await rejection(element.ready);
    expect([code, takeErrors().length]).to.eql(['load-failed', 1]);
    expect(message).to.match(/missing\.html.*404/);
  });

  for (const name of ['sandbox', 'worker-group']) {
    it(`refuses ${name}, with the reason`, async () => {
      const element = await addPage(RED_PAGE, { [name]: 'true' });
      const { code, message } = await rejection(element.ready);
      expect([code, ...takeErrors().map((error) => error.message)]).to.eql([
        'unsupported',
        message,
      ]);
      expect(message).to.contain(`${name}, since`);
    });
  }

  it('stops a page that makes too many nodes', async () => {
    const element = await mountPage(`<body hidden><script>
      workerCanvas.expose({ flood() { document.body.innerHTML = '<i></i>'.repeat(50_001) } });
    </script>`);
    element.call('flood').catch(() => {});
    expect([(await nextError()).code, element.readyState]).to.eql(['limit', 'error']);
  });
});

describe('a page scene under a policy', () => {
  async function open(policy, html = RED_PAGE, files) {
    const main = await serve(`window.warnings = [];
      console.warn = console.error = (text) => warnings.push(String(text));
      window.defined = import('/dist/cdn/worker-canvas.js');`);
    const host = await serve(
      `<!doctype html><link rel="icon" href="${main}"><script type="module" src="${main}"></script>
      <worker-canvas src="${await pageUrl(html, files)}"></worker-canvas>`,
      { name: 'host.html', headers: { 'content-security-policy': policy } },
    );
    const frame = add(Object.assign(document.createElement('iframe'), { src: host }));
    await nextEvent(frame, 'load');
    await frame.contentWindow.defined;
    const element = frame.contentDocument.querySelector('worker-canvas');
    await element.ready;
    return { element, warnings: frame.contentWindow.warnings };
  }

  const STATED = "default-src 'self'; script-src 'self' blob:; style-src 'self' 'unsafe-inline'";

  for (const more of ['', "; require-trusted-types-for 'script'; trusted-types worker-canvas"]) {
    it(`runs with ${STATED}${more}`, async () => {
      const { element, warnings } = await open(STATED + more);
      expect((await picture(element)).at(5, 5)).to.eql(RED);
      expect([element.activeThread, ...warnings]).to.eql(['worker']);
    });
  }

  it("runs under default-src 'self' alone, where its worker is served with no policy", async () => {
    const { element, warnings } = await open("default-src 'self'", '<script src="a.js"></script>', {
      'a.js': 'workerCanvas.setState({ result: typeof FileReaderSync })',
    });
    expect(await resultOf(element)).to.equal('function');
    expect(warnings).to.eql([]);
  });

  it('falls back to an ordinary frame where no worker may run, and says so', async () => {
    const { element, warnings } = await open("worker-src 'none'");
    expect((await picture(element)).at(5, 5)).to.eql(RED);
    expect(element.activeThread).to.equal('main');
    expect(warnings.join()).to.contain('worker-src');
  });
});
