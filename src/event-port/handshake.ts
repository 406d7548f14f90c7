/** A `Worker`, a worker's global scope or a `MessagePort`. */
export interface MessageTarget {
  postMessage(message: unknown, transfer: MessagePort[]): void;
  addEventListener(
    type: 'message',
    listener: (event: MessageEvent) => void,
    options: AddEventListenerOptions,
  ): void;
  start?(): void;
}

const greet = (channel: MessageTarget, tag: string, ...ports: MessagePort[]): void =>
  channel.postMessage({ [tag]: 1 }, ports);

function hearGreetings(
  channel: MessageTarget,
  tag: string,
  signal: AbortSignal | undefined,
  onGreeting: (ports: readonly MessagePort[]) => void,
): void {
  channel.addEventListener(
    'message',
    (event) => {
      if (event.data?.[tag] !== 1) return;
      event.stopImmediatePropagation();
      onGreeting(event.ports);
    },
    { signal, capture: true },
  );
  channel.start?.();
}

/**
 * The page's half: hands over the private `port` that both ends go on to use, and resolves once the
 * worker has spoken. Either end may start first and miss what came before, so the port waits for the
 * worker's greeting, unless the worker is known to listen from its first moment.
 */
export async function offerPort(
  channel: MessageTarget,
  tag: string,
  signal: AbortSignal,
  port: MessagePort,
  { listensAtOnce = false } = {},
): Promise<void> {
  const greeted = new Promise((resolve) => hearGreetings(channel, tag, signal, resolve));
  if (!listensAtOnce) {
    greet(channel, tag);
    await greeted;
  }
  greet(channel, tag, port);
  await greeted;
}

/** The worker's half. It answers every greeting that brings no port. */
export function acceptPort(
  channel: MessageTarget,
  tag: string,
  signal: AbortSignal | undefined,
  onPort: (port: MessagePort) => void,
): void {
  hearGreetings(channel, tag, signal, ([port]) => (port ? onPort(port) : greet(channel, tag)));
  greet(channel, tag);
}
