import { portTransport, WorkerCanvasError, type Transport } from '../connection/index.js';
import { describe } from '../shared/errors.js';
import { dataUrl } from '../shared/module-urls.js';
import { startWorker, startWorkerFromCode, watchForStranger } from '../shared/start-worker.js';
import { threadText, threadUrl } from '../thread-location.js';
import { GREETING, type Start } from './control.js';
import { node } from './node.js';

type Fail = (reason: Error) => void;
type Terminate = () => void;

/** How threads start on this page, once one has. */
let provenWay: 'url' | 'text' | undefined;

/** Starts a worker, which lives exactly as long as the returned link to it. */
export function launch(): Transport {
  let fail: Fail | undefined;
  // A channel of our own leaves the worker's `onmessage` and `postMessage` to the user's code.
  const { port1, port2 } = new MessageChannel();
  const terminate = (node ? launchInNode : launchInBrowser)({ port: port2 }, (why) => fail?.(why));
  const link = portTransport(port1);
  return {
    send: link.send,
    listen(receive, end) {
      fail = end;
      link.listen(receive, end);
    },
    close() {
      link.close();
      terminate();
    },
  };
}

function scriptUrl(): string | undefined {
  try {
    // Next.js gives an object whose `href` is relative to the root, even in a worker made from a blob.
    const { href } = threadUrl();
    return href.startsWith('/') ? new URL(href, origin).href : href;
  } catch {
    // The bundle is no module, and has no `import.meta.url`.
    return undefined;
  }
}

/** Starts the script by its URL, which a strict policy needs, or else from its text. */
function launchInBrowser(start: Start, fail: Fail): Terminate {
  if (typeof Worker === 'undefined') {
    throw new WorkerCanvasError(
      'unsupported',
      'No worker can be started from here. Spawn from a page, a dedicated worker or Node 20.19 or later.',
    );
  }
  // In a sandboxed scene, whose origin is opaque, a module worker cannot start from a blob.
  const options = { sandbox: origin === 'null' };
  const url = scriptUrl();
  let terminate: Terminate;

  function attempt(way: 'url' | 'text'): void {
    const worker =
      way === 'url' ? startWorker(url!, options) : startWorkerFromCode(threadText!, options);
    const mayRetry = way === 'url' && !provenWay && threadText !== undefined;
    const starting = new AbortController();
    const handOver = (): void => worker.postMessage(start, [start.port]);
    terminate = () => {
      starting.abort();
      worker.terminate();
    };

    function giveUp(): void {
      if (starting.signal.aborted) return;
      terminate();
      const message = `A thread could not start from ${url?.slice(0, 200)}. Check that this file is served.`;
      try {
        if (mayRetry) attempt('text');
        else fail(new WorkerCanvasError('load-failed', message));
      } catch (error) {
        fail(new WorkerCanvasError('load-failed', message, error));
      }
    }

    function onGreeting({ data }: MessageEvent): void {
      if (data !== GREETING) return;
      starting.abort();
      provenWay = way;
      // A port that a dead worker holds is lost, so it was kept until this one had proved alive.
      if (mayRetry) handOver();
    }

    worker.addEventListener('message', onGreeting, { signal: starting.signal });
    worker.addEventListener('error', (event) => {
      // A running thread reports its own errors.
      event.preventDefault();
      giveUp();
    });
    if (mayRetry) watchForStranger(url!, starting.signal, giveUp);
    else handOver();
  }

  attempt(provenWay ?? (url ? 'url' : 'text'));
  return () => terminate();
}

function launchInNode(start: Start, fail: Fail): Terminate {
  const { Worker } = node!.getBuiltinModule('node:worker_threads');
  const url = scriptUrl();
  const isThere =
    url?.startsWith('file:') && node!.getBuiltinModule('node:fs').existsSync(new URL(url));
  // A worker inherits `--input-type`, under which Node refuses a file as the entry.
  const code = isThere || !threadText ? `import ${JSON.stringify(url)}` : threadText;
  const worker = new Worker(new URL(dataUrl(code)));
  worker.on('error', (error) =>
    fail(new WorkerCanvasError('closed', `The thread crashed: ${describe(error)}`, error)),
  );
  worker.postMessage(start, [start.port]);
  return () => worker.terminate();
}
