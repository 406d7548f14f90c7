import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, normalize } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../../', import.meta.url));

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/**
 * Serves a folder on a free loopback port. `files` maps paths to texts that are served as if they
 * were in it, and `before(request, response)` may set the status and headers, change the URL or hold the reply back.
 */
export async function serveFolder({ root = projectRoot, files = {}, before } = {}) {
  const server = createServer(async (request, response) => {
    await before?.(request, response);
    const path = decodeURIComponent(new URL(request.url, 'http://host').pathname).replace(
      /\/$/,
      '/index.html',
    );
    const body =
      files[path] ?? (await readFile(join(root, normalize(path))).catch(() => undefined));
    if (body === undefined) response.writeHead(path === '/favicon.ico' ? 204 : 404).end();
    else
      response
        .writeHead(response.statusCode, {
          'content-type': TYPES[extname(path)] ?? 'application/octet-stream',
        })
        .end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    server,
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
