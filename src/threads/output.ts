// Node holds what a worker prints until the main thread asks for more, and drops it when the worker
// ends. So a thread sends its output as it is written, and its owner prints it.
import { POST } from '../connection/frames.js';
import type { Transport } from '../connection/index.js';
import { RELAY_OUTPUT } from './control.js';
import { node } from './node.js';

const STREAMS = ['stdout', 'stderr'] as const;

type Printed = [stream: (typeof STREAMS)[number], chunk: string | Uint8Array, encoding: string];

interface Stream {
  write(chunk: Printed[1], encoding: string): void;
  _write(chunk: Printed[1], encoding: string, done: () => void): void;
  _writev: unknown;
}

interface NodeProcess extends Record<Printed[0], Stream> {
  getBuiltinModule(id: 'node:worker_threads'): {
    receiveMessageOnPort(port: MessagePort): { message: Printed } | undefined;
  };
}

const process = node as unknown as NodeProcess | undefined;

/** The owner's half. Output is printed ahead of the thread's next message, and of its end. */
export function relayOutput(link: Transport): Transport {
  if (!process) return link;
  const { receiveMessageOnPort } = process.getBuiltinModule('node:worker_threads');
  const { port1, port2 } = new MessageChannel();
  const sent = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  let printed = 0;

  const print = ([stream, chunk, encoding]: Printed): void => {
    printed++;
    process[stream].write(chunk, encoding);
  };
  // The count bounds the work, since a thread can print faster than this keeps up.
  const catchUp = (): void => {
    for (let left = (Atomics.load(sent, 0) - printed) | 0; left > 0; left--) {
      const received = receiveMessageOnPort(port1);
      if (!received) return;
      print(received.message);
    }
  };

  port1.onmessage = ({ data }) => print(data);
  link.send([POST, RELAY_OUTPUT, port2, sent], [port2]);
  return {
    send: link.send,
    listen(receive, end) {
      link.listen((frame) => {
        catchUp();
        receive(frame);
      }, end);
    },
    close() {
      link.close();
      catchUp();
      port1.close();
    },
  };
}

/** The thread's half. */
export function sendOutput(port: MessagePort, sent: Int32Array): void {
  for (const name of STREAMS) {
    const stream = process![name];
    stream._writev = undefined;
    stream._write = (chunk, encoding, done) => {
      port.postMessage([name, chunk, encoding] satisfies Printed);
      Atomics.add(sent, 0, 1);
      done();
    };
  }
}
