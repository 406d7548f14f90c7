import { describe } from '../shared/errors.js';
import { portTransport, WorkerCanvasError, type Transport } from '../connection/index.js';
import { startWorker } from '../shared/start-worker.js';
import { threadUrl } from '../thread-url.js';
import type { Start } from './control.js';
import { dataUrl, node } from './node.js';

interface Launched {
  postMessage(start: Start, transfer: MessagePort[]): void;
  terminate(): unknown;
}

type Fail = (reason: Error) => void;

/** Starts a worker, which lives exactly as long as the returned link to it. */
export function launch(): Transport {
  let fail: Fail | undefined;
  const worker = (node ? launchInNode : launchInBrowser)(threadUrl().href, (why) => fail?.(why));
  // A channel of our own leaves the worker's `onmessage` and `postMessage` to the user's code.
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ port: port2 }, [port2]);
  const link = portTransport(port1);
  return {
    send: link.send,
    listen: (receive, end) => link.listen(receive, (fail = end)),
    close() {
      link.close();
      worker.terminate();
    },
  };
}

function launchInBrowser(url: string, fail: Fail): Launched {
  if (typeof Worker === 'undefined') {
    throw new WorkerCanvasError(
      'unsupported',
      'No worker can be started from here. Spawn from a page, a dedicated worker or Node 20.19 or later.',
    );
  }
  // In a sandboxed scene, whose origin is opaque, a module worker cannot start from a blob.
  const worker = startWorker(url, { sandbox: origin === 'null' });
  worker.addEventListener('error', (event) => {
    // A running thread reports its own errors, so only a failure to start has no message.
    if (event.message) return event.preventDefault();
    fail(
      new WorkerCanvasError(
        'load-failed',
        `A thread could not start from ${url.slice(0, 200)}. Check that this file is served.`,
      ),
    );
  });
  return worker;
}

function launchInNode(url: string, fail: Fail): Launched {
  const { Worker } = node!.getBuiltinModule('node:worker_threads');
  // A worker inherits `--input-type`, under which Node refuses a file as the entry.
  const worker = new Worker(new URL(dataUrl(`import ${JSON.stringify(url)}`)));
  worker.on('error', (error) =>
    fail(new WorkerCanvasError('closed', `The thread crashed: ${describe(error)}`, error)),
  );
  return worker;
}
