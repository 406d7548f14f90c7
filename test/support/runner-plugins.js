// What browser tests ask of the runner's process. Their side of it is in `browser.js`.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { projectRoot, serveFolder } from './static-server.js';

/** WebKit cannot seek in a film unless its server answers requests for a range. */
async function serveRanges(context, next) {
  if (!/^\/test\/media\/\w+\.webm$/.test(context.path)) return next();
  const file = await readFile(join(projectRoot, context.path));
  const [isRange, from = 0, to] = /^bytes=(\d+)-(\d*)$/.exec(context.get('range')) ?? [];
  const last = Math.min(Number(to || Infinity), file.length - 1);
  context.type = 'webm';
  context.body = file.subarray(Number(from), last + 1);
  context.set('accept-ranges', 'bytes');
  if (!isRange) return;
  context.status = 206;
  context.set('content-range', `bytes ${from}-${last}/${file.length}`);
}

const statusOf = ({ status = 200, cookie }, { headers }) =>
  cookie && !headers.cookie?.includes(cookie) ? 401 : status;

/** Serves files that tests write, from the runner's origin and from a second one. */
export function fixturesPlugin() {
  const fixtures = new Map();
  const files = {};
  let otherOrigin;

  return {
    name: 'fixtures',
    async serverStart({ app }) {
      otherOrigin = await serveFolder({
        files,
        before(request, response) {
          const { headers, ...fixture } = fixtures.get(request.url) ?? {};
          response.statusCode = statusOf(fixture, request);
          for (const [name, value] of Object.entries({
            'access-control-allow-origin': '*',
            ...headers,
          })) {
            if (value) response.setHeader(name, value);
          }
        },
      });
      app.middleware.unshift(serveRanges);
      // Ahead of the runner's own middleware, which would rewrite imports and inject scripts.
      app.middleware.unshift(async (context, next) => {
        const fixture = fixtures.get(context.path);
        // A sandboxed scene has an opaque origin, so even the runner's files are foreign to it.
        context.set('access-control-allow-origin', '*');
        if (!fixture) return next();
        context.type = context.path.split('.').pop();
        context.body = fixture.body;
        context.status = statusOf(fixture, context.request);
        for (const [name, value] of Object.entries(fixture.headers ?? {})) {
          if (value) context.set(name, value);
          else context.remove(name);
        }
      });
    },
    serverStop: () => otherOrigin.close(),
    executeCommand({ command, payload }) {
      if (command === 'other-origin') return otherOrigin.origin;
      if (command === 'too-new')
        return import('../compat/support.js').then((it) => it.listTooNew());
      if (command !== 'serve') return undefined;
      fixtures.set(payload.path, payload);
      files[payload.path] = payload.body;
      return true;
    },
  };
}

/** Chromium's DevTools protocol, for pens, fingers, input methods, screenshots and worker counts. */
export function devtoolsPlugin() {
  const sessions = new WeakMap();
  return {
    name: 'devtools',
    async executeCommand({ command, payload, session }) {
      const available = session.browser.type === 'playwright';
      if (command === 'has-devtools') return { available };
      if (command !== 'devtools' && command !== 'count-workers') return undefined;
      const page = session.browser.getPage(session.id);
      if (command === 'count-workers') return { count: page.workers().length };
      if (!sessions.has(page)) sessions.set(page, await page.context().newCDPSession(page));
      return sessions.get(page).send(payload.method, payload.params);
    },
  };
}
