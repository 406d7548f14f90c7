import { concat, toBytes, type Message } from '../message.js';
import { MAX_MESSAGE_SIZE } from '../protocol.js';
import { defer } from '../../shared/defer.js';
import { ignore } from '../ignore.js';
import { within } from '../timing.js';
import type { PacedChannel } from './channel.js';
import { Inbox } from './inbox.js';
import type { Negotiate, Negotiation, WebRTCOptions } from './negotiation.js';
import { messageTooLarge } from './pieces.js';
import { SendQueue } from './send-queue.js';

/** Every browser takes messages of this size. Longer ones go in parts, each after a flag byte. */
const PART_SIZE = 16 * 1024 - 1;
const MORE = 0;
const LAST_OF_BYTES = 1;
const LAST_OF_TEXT = 2;

/** A browser closes a channel whose buffer overflows, so it is topped up only once this low. */
const LOW_WATER = 128 * 1024;

/** After this, the candidates found so far have to do: an ICE server may never answer. */
const GATHERING_TIMEOUT = 3000;

/** Makes peer connections in this thread, or is `undefined` if it has none: a worker, or Node. */
export function negotiator(options: WebRTCOptions): Negotiate | undefined {
  if (typeof RTCPeerConnection === 'function') return (offer) => negotiate(options, offer);
}

function negotiate(options: WebRTCOptions, offer?: string): Negotiation {
  const peer = new RTCPeerConnection(options);
  const data = peer.createDataChannel('worker-canvas', { negotiated: true, id: 0 });
  const inbox = new Inbox();
  const opened = defer();
  const gathered = defer();
  const described = defer<string>();
  const queue = new SendQueue({
    send(part) {
      try {
        if (data.readyState === 'open') data.send(part as string);
      } catch (error) {
        cancel(error as Error);
      }
    },
    buffered: () => data.bufferedAmount,
  });

  function cancel(reason = new Error('The peer connection ended.')): void {
    queue.stop();
    peer.close();
    // A closed peer connection leaves its own promises pending for ever.
    for (const step of [gathered, described, opened]) step.reject(reason);
    inbox.end(reason);
  }

  async function describe(): Promise<string> {
    if (offer) await peer.setRemoteDescription({ type: 'offer', sdp: offer });
    await peer.setLocalDescription();
    await within(GATHERING_TIMEOUT, 'Gathering', gathered.promise).catch(ignore);
    return peer.localDescription!.sdp;
  }

  data.binaryType = 'arraybuffer';
  data.onopen = () => opened.resolve();
  data.onclose = () => cancel();
  data.onmessage = reassembler(inbox, cancel);
  data.bufferedAmountLowThreshold = LOW_WATER;
  data.onbufferedamountlow = () => queue.pump();
  peer.onicecandidate = ({ candidate }) => {
    if (!candidate) gathered.resolve();
  };
  peer.onconnectionstatechange = () => {
    if (peer.connectionState === 'failed') cancel();
  };

  const channel: PacedChannel = {
    send: (message) => sendInParts(queue, message),
    listen: inbox.listen,
    close: () => queue.close(() => data.close(), cancel),
    buffered: queue.buffered,
    discard: queue.discard,
  };

  describe().then(described.resolve, cancel);
  return {
    description: described.promise,
    async open(answer) {
      if (answer) peer.setRemoteDescription({ type: 'answer', sdp: answer }).catch(cancel);
      await opened.promise;
      return channel;
    },
    cancel: () => cancel(),
  };
}

function sendInParts(queue: SendQueue, message: Message): void {
  const isText = typeof message === 'string';
  if (isText && message.length * 3 <= PART_SIZE) return queue.send(message);
  const bytes = toBytes(message);
  for (let start = 0; start < bytes.length; start += PART_SIZE) {
    const end = start + PART_SIZE;
    const flag = end < bytes.length ? MORE : isText ? LAST_OF_TEXT : LAST_OF_BYTES;
    queue.send(concat([Uint8Array.of(flag), bytes.subarray(start, end)]));
  }
}

function reassembler(
  inbox: Inbox,
  fail: (reason: Error) => void,
): (event: MessageEvent<string | ArrayBuffer>) => void {
  const parts: Uint8Array[] = [];
  let held = 0;
  return ({ data }) => {
    if (typeof data === 'string') return inbox.push(data);
    const part = new Uint8Array(data);
    // Bounds what a peer can make me hold before a message is whole and can be checked.
    if (held > MAX_MESSAGE_SIZE) return fail(messageTooLarge(MAX_MESSAGE_SIZE));
    parts.push(part.subarray(1));
    held += Math.max(PART_SIZE, part.length - 1);
    if (part[0] === MORE) return inbox.noteBytes(part.length);
    held = 0;
    const whole = concat(parts.splice(0));
    inbox.push(part[0] === LAST_OF_TEXT ? new TextDecoder().decode(whole) : whole);
  };
}
