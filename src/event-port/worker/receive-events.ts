import { Endpoint } from '../../connection/endpoint.js';
import { portTransport, type Transport } from '../../connection/transport.js';
import { Gate } from '../../shared/gate.js';
import { acceptPort, type MessageTarget } from '../handshake.js';
import type { PreventRule } from '../protocol.js';
import type { Listenable, RemoteTarget } from './event-types.js';
import { EventReceiver } from './receiver.js';
import { TargetAddedEvent } from './target-added-event.js';

export type EventReceiverPort = Listenable<{ eventtargetadded: TargetAddedEvent }> &
  EventTarget & {
    /** Stands in for `'canvas'`, `'window'`, `'document'` or a target that the page offered. */
    target(name: string): RemoteTarget;
    /** Cancels default actions on the page, until the returned function is called. */
    prevent(rule: PreventRule): () => void;
    close(): void;
  };

/** Keeps what is sent until the page has handed over its port. */
function awaitPort(channel: MessageTarget): Transport {
  const greeting = new AbortController();
  const outgoing = new Gate();
  const release = outgoing.hold();
  let transport: Transport | undefined;
  return {
    send: (frame) => outgoing.pass(() => transport!.send(frame, [])),
    listen(receive, end) {
      acceptPort(channel, 'eventPort', greeting.signal, (port) => {
        const isFirst = !transport;
        transport = portTransport(port);
        transport.listen(receive, end);
        if (isFirst) release();
      });
    },
    close() {
      greeting.abort();
      transport?.close();
    },
  };
}

/** The worker's end of an event port, for a page that calls `forwardEvents`. */
export function receiveEvents(channel: MessageTarget): EventReceiverPort {
  const port = new EventTarget();
  const connection = new Endpoint(awaitPort(channel));
  const receiver = new EventReceiver(connection, {
    onTargetAdded: (name) => port.dispatchEvent(new TargetAddedEvent(name, receiver.target(name))),
    report: (error) => reportError(error),
  });
  return Object.assign(port, {
    target: (name: string) => receiver.target(name),
    prevent: (rule: PreventRule) => receiver.prevent(rule),
    close: () => connection.close(),
  }) as EventReceiverPort;
}
