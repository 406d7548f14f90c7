// Server-sent events down, and POST requests up. The first event is the stream's secret key. The
// body of a POST is a line with that key and the request's number, then one line per message.
// This reads the stream with `fetch`: Node 20 has no `EventSource`, and one reconnects unasked.
import type { Transport } from '../../connection/index.js';
import { fromLine, toLine } from '../lines.js';
import { POST_SIZE } from '../protocol.js';
import { defer } from '../../shared/defer.js';
import { ChannelTransport } from './channel.js';
import { Inbox } from './inbox.js';
import { GOODBYE_TIMEOUT, LINGER_TIMEOUT } from './send-queue.js';

/** When a POST fails because the server cut me off, its reason is on the stream. Wait for that. */
const REASON_TIMEOUT = 100;
/** Browsers refuse a `keepalive` request of over 64 KiB, and a character may take three bytes. */
const KEEPALIVE_LENGTH = 16 * 1024;

async function readEvents(
  response: Response,
  onData: (data: string) => void,
  onBytes: (count: number) => void,
): Promise<void> {
  const reader = response.body!.getReader();
  const decoder = new TextDecoder();
  let partial = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    onBytes(chunk.value.length);
    const lines = decoder.decode(chunk.value, { stream: true }).split('\n');
    lines[0] = partial + lines[0];
    partial = lines.pop()!;
    for (const line of lines) {
      // Spaces at the end may belong to a piece of a message.
      if (line.startsWith('data:')) onData(line.slice(5).trimStart().replace(/\r$/, ''));
    }
  }
}

export async function openEventStream(url: URL, signal: AbortSignal): Promise<Transport> {
  const stream = new AbortController();
  const abort = (): void => stream.abort();
  signal.addEventListener('abort', abort);

  async function request(init: RequestInit): Promise<Response> {
    // Cookies go along to another origin, as they do with a WebSocket.
    const response = await fetch(url, { ...init, credentials: 'include', signal: stream.signal });
    if (response.ok) return response;
    throw new Error(`${response.status} ${(await response.text()).slice(0, 200)}`);
  }

  // Uncached, or a browser would hold a second tab's request back until the first had ended.
  const init = { headers: { accept: 'text/event-stream' }, cache: 'no-store' as const };
  const response = await request(init);
  if (!response.headers.get('content-type')?.startsWith('text/event-stream')) {
    throw new Error('The reply is not an event stream.');
  }

  const inbox = new Inbox();
  const opened = defer();
  let key: string | undefined;
  const end = (reason?: Error): void => {
    opened.reject(reason ?? new Error('The stream ended at once.'));
    inbox.end(reason);
  };
  const onData = (data: string): void => {
    if (key) return inbox.push(fromLine(data));
    key = data;
    opened.resolve();
  };
  readEvents(response, onData, (count) => inbox.noteBytes(count)).then(() => end(), end);
  await opened.promise;

  const waiting: string[] = [];
  let buffered = 0;
  let posts = 0;
  let posting: Promise<void> | undefined;
  let closing = false;
  let giveUpTimer: ReturnType<typeof setTimeout> | undefined;

  /** While closing, each POST that gets through earns the next one its time. */
  function watchGoodbye(): void {
    clearTimeout(giveUpTimer);
    giveUpTimer = setTimeout(abort, buffered > KEEPALIVE_LENGTH ? LINGER_TIMEOUT : GOODBYE_TIMEOUT);
  }

  /** One request at a time, which keeps messages in order. */
  async function post(): Promise<void> {
    while (waiting.length > 0) {
      let size = 0;
      let count = 0;
      while (count < waiting.length && size < POST_SIZE) size += waiting[count++]!.length + 1;
      const body = [`${key} ${++posts}`, ...waiting.splice(0, count)].join('\n');
      // A goodbye has to outlive the page or worker that says it.
      await request({ method: 'POST', body, keepalive: closing && size < KEEPALIVE_LENGTH });
      buffered -= size;
      if (closing) watchGoodbye();
    }
    posting = undefined;
  }

  return new ChannelTransport({
    send(message) {
      const line = toLine(message);
      buffered += line.length + 1;
      waiting.push(line);
      posting ??= Promise.resolve()
        .then(post)
        .catch((error) => {
          if (!stream.signal.aborted) setTimeout(end, REASON_TIMEOUT, error);
        });
    },
    listen: inbox.listen,
    close() {
      closing = true;
      watchGoodbye();
      void Promise.resolve(posting).then(() => {
        clearTimeout(giveUpTimer);
        abort();
      });
    },
    buffered: () => buffered,
    discard() {
      for (const line of waiting.splice(0)) buffered -= line.length + 1;
    },
  });
}
