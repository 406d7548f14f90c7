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

/**
 * Greets the other end of `channel` and listens for its greeting. Returns a function that greets
 * again, with ports. Either end may start first and miss what came before, so the worker answers
 * every greeting, and the page answers the first with the private port that they go on to use.
 */
function greet(
  channel: MessageTarget,
  tag: string,
  signal: AbortSignal | undefined,
  onGreeting: (ports: readonly MessagePort[]) => void,
): (...ports: MessagePort[]) => void {
  const say = (...ports: MessagePort[]): void => channel.postMessage({ [tag]: 1 }, ports);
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
  say();
  return say;
}

/** The page's half: hands `port` over at the worker's first greeting. */
export function offerPort(
  channel: MessageTarget,
  tag: string,
  signal: AbortSignal,
  port: MessagePort,
): Promise<void> {
  return new Promise<(port: MessagePort) => void>((resolve) => {
    const say = greet(channel, tag, signal, () => resolve(say));
  }).then((say) => say(port));
}

/** The worker's half. */
export function acceptPort(
  channel: MessageTarget,
  tag: string,
  signal: AbortSignal | undefined,
  onPort: (port: MessagePort) => void,
): void {
  const say = greet(channel, tag, signal, ([port]) => (port ? onPort(port) : say()));
}
