import { Endpoint } from '../../connection/endpoint.js';
import { portTransport } from '../../connection/transport.js';
import { offerPort, type MessageTarget } from '../handshake.js';
import { OfferedTargets } from './offered-targets.js';
import { EventSender } from './sender.js';

export interface EventForwarder {
  /** Offers a target to the worker under a name. */
  addEventTarget(target: EventTarget, name: string): void;
  removeEventTarget(name: string): void;
  /** Removes every listener that was added for the worker. */
  close(): void;
}

/**
 * The page's end of an event port, for a worker that calls `receiveEvents`. The window and the
 * document are always on offer, and `canvas` is offered as `'canvas'`.
 */
export function forwardEvents(
  channel: MessageTarget,
  { canvas }: { canvas?: HTMLElement } = {},
): EventForwarder {
  const { port1, port2 } = new MessageChannel();
  const connection = new Endpoint(portTransport(port1));
  const targets = new OfferedTargets();
  const closing = new AbortController();
  const { signal } = closing;
  new EventSender(connection, { canvas, targets, signal, report: console.error });
  void offerPort(channel, 'eventPort', signal, port2);
  void connection.closed.then(() => closing.abort());

  return {
    addEventTarget: (target, name) => targets.add(target, name),
    removeEventTarget: (name) => targets.remove(name),
    close: () => connection.close(),
  };
}
