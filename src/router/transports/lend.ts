// A worker has no `RTCPeerConnection`. The page keeps them for it, and passes messages along
// unread, while the worker's router does the signalling and stays the one that peers talk to.
import { Connection, portTransport, type Port } from '../../connection/index.js';
import type { Message } from '../message.js';
import { ignore } from '../ignore.js';
import type { PacedChannel } from './channel.js';
import { Inbox } from './inbox.js';
import type { Negotiate, Negotiation, WebRTCOptions } from './negotiation.js';
import { negotiator } from './webrtc.js';

/**
 * Lends this page's WebRTC to one router in a worker. Transfer the port there, and give it to the
 * router as its `webrtc` option. The loan ends when that router closes.
 */
export function lendWebRTC(options: WebRTCOptions = {}): Port {
  const negotiate = negotiator(options);
  const { port1, port2 } = new MessageChannel();
  const worker = new Connection(portTransport(port1));
  const peers = new Map<number, { negotiation: Negotiation; channel?: PacedChannel }>();

  function close(id: number): void {
    const peer = peers.get(id);
    peers.delete(id);
    if (peer?.channel) peer.channel.close();
    else peer?.negotiation.cancel();
  }

  worker.expose({
    describe(id: number, offer?: string) {
      if (!negotiate) throw new Error('This page has no WebRTC.');
      const negotiation = negotiate(offer);
      peers.set(id, { negotiation });
      return negotiation.description;
    },
    async open(id: number, answer?: string) {
      const peer = peers.get(id)!;
      peer.channel = await peer.negotiation.open(answer);
      peer.channel.listen(
        (message) => worker.post('receive', [id, message]),
        () => {
          if (peers.delete(id)) worker.post('end', [id]);
        },
        (count) => worker.post('noteBytes', [id, count]),
      );
    },
    send: (id: number, message: Message) => peers.get(id)?.channel?.send(message),
    close,
  });
  void worker.closed.then(() => [...peers.keys()].forEach(close));
  return port2;
}

/** The worker's side of `lendWebRTC`, until `signal` aborts. */
export function borrowWebRTC(port: Port, signal: AbortSignal): Negotiate {
  const page = new Connection(portTransport(port));
  const inboxes = new Map<number, Inbox>();
  let lastId = 0;

  page.expose({
    receive: (id: number, message: Message) => inboxes.get(id)?.push(message),
    noteBytes: (id: number, count: number) => inboxes.get(id)?.noteBytes(count),
    end: (id: number) => inboxes.get(id)?.end(),
  });
  void page.closed.then(() => inboxes.forEach((inbox) => inbox.end()));
  signal.addEventListener('abort', () => page.close());

  return (offer) => {
    const id = ++lastId;
    const inbox = new Inbox();
    const close = (): void => {
      inboxes.delete(id);
      page.post('close', [id]);
    };
    const description = page.call('describe', [id, offer]) as Promise<string>;
    description.catch(ignore);
    inboxes.set(id, inbox);
    return {
      description,
      async open(answer) {
        await page.call('open', [id, answer]);
        return { send: (message) => page.post('send', [id, message]), listen: inbox.listen, close };
      },
      cancel: close,
    };
  };
}
