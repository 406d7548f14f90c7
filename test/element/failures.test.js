import { expect } from '@open-wc/testing';
import { otherOrigin, rejection, serve } from '../support/browser.js';
import { add, create, sceneUrl, takeErrors, takeLogged } from '../support/scenes.js';

const NO_CORS = { headers: { 'access-control-allow-origin': '' } };

describe('a scene that cannot start', () => {
  for (const [what, source, code, cause, attributes] of [
    ['a 404', () => `${otherOrigin}/missing.js`, 'load-failed', '404'],
    [
      'an HTML reply',
      () => serve('<!doctype html>', { headers: { 'content-type': 'text/html' } }),
      'load-failed',
      'text/html',
    ],
    [
      'a server without CORS',
      async () => otherOrigin + (await sceneUrl(() => {}, NO_CORS)),
      'load-failed',
      'CORS',
    ],
    [
      'a sandbox without CORS',
      () => sceneUrl(() => {}, NO_CORS),
      'load-failed',
      'Access-Control-Allow-Origin',
      { sandbox: '' },
    ],
    ['a syntax error', () => sceneUrl('export default (;'), 'load-failed', 'SyntaxError'],
    ['a bare import', () => sceneUrl("import 'three';"), 'load-failed', /three.*import map/s],
    [
      'a missing import',
      () => sceneUrl(`import '${otherOrigin}/missing.js';`),
      'load-failed',
      'imports',
    ],
    [
      'TypeScript',
      () => serve('', { name: 'a.ts', headers: { 'content-type': 'video/mp2t' } }),
      'load-failed',
      'TypeScript',
    ],
    ['a library that expects a page', () => sceneUrl('document.body;'), 'scene-error', 'dom-shim'],
    ['a throw at top level', () => sceneUrl('null.boom;'), 'scene-error', 'TypeError'],
    ['bad JSON at top level', () => sceneUrl("JSON.parse('{');"), 'scene-error', 'SyntaxError'],
    ['a throw in set-up', () => sceneUrl(() => null.boom), 'scene-error', 'TypeError'],
    [
      'a rejected set-up',
      () => sceneUrl(() => Promise.reject('No level')),
      'scene-error',
      'No level',
    ],
    [
      'a default export that is no function',
      () => sceneUrl('export default {};'),
      'scene-error',
      'not a function',
    ],
    [
      'a plain script in a group',
      () => sceneUrl('onmessage = () => {};'),
      'unsupported',
      'default export',
      { 'worker-group': 'a' },
    ],
    ['a src that is no URL', () => 'http://[', 'bad-attribute', 'not a URL'],
  ]) {
    it(`gives one error for ${what}, naming the URL and the cause`, async () => {
      const src = await source();
      const element = add(create({ src, ...attributes }));
      const [error, callError] = await Promise.all(
        [element.ready, element.call('early')].map(rejection),
      );
      expect(error.code, error.message).to.equal(code);
      expect(error.message).to.include(src).and.match(new RegExp(cause));
      expect([callError, element.error, ...takeErrors()]).to.eql([error, error, error]);
      expect([element.readyState, element.matches(':state(error)')]).to.eql(['error', true]);
    });
  }

  it('keeps the name, message and stack of what was thrown', async () => {
    const src = await sceneUrl(function setUpLevel() {
      throw new RangeError('Too far');
    });
    const { name, cause } = await rejection(add(create({ src })).ready);
    expect([name, cause.name, cause.message]).to.eql([
      'WorkerCanvasError',
      'RangeError',
      'Too far',
    ]);
    expect(cause.stack).to.include('setUpLevel');
    takeErrors();
  });

  it('is logged unless the event is cancelled, and a new src recovers', async () => {
    const element = Object.assign(document.createElement('worker-canvas'), {
      src: await sceneUrl('null.boom'),
    });
    add('<div></div>').append(element);
    await rejection(element.ready);
    expect(takeLogged()).to.have.length(1);
    element.src = await sceneUrl(() => {});
    await element.ready;
    expect([element.readyState, element.error]).to.eql(['running', null]);
  });

  it('names a runtime that is missing', async () => {
    const element = create({ src: await sceneUrl(() => {}) });
    element.constructor.runtimeUrl = `${otherOrigin}/missing/runtime.js`;
    const { code, message } = await rejection(add(element).ready);
    element.constructor.runtimeUrl = undefined;
    expect(code).to.equal('load-failed');
    expect(message).to.include('missing/runtime.js').and.include('404');
    expect(takeErrors()).to.have.length(1);
  });
});
