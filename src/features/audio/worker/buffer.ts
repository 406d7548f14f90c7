import type { Id, Reference, Samples } from '../protocol.js';
import { nextId, type Remote } from './remote.js';
import { REFER, type StandIn } from './stand-in.js';

const MAX_CHANNELS = 32;
const [MIN_RATE, MAX_RATE] = [3000, 768_000];

export interface BufferOptions {
  length: number;
  sampleRate: number;
  numberOfChannels?: number;
}

export function checkFormat({ length, sampleRate, numberOfChannels = 1 }: BufferOptions): void {
  const hasChannels = numberOfChannels >= 1 && numberOfChannels <= MAX_CHANNELS;
  if (length >= 1 && hasChannels && sampleRate >= MIN_RATE && sampleRate <= MAX_RATE) return;
  const message = `Sound needs a length, 1 to ${MAX_CHANNELS} channels, and a rate of ${MIN_RATE} to ${MAX_RATE} Hz.`;
  throw new DOMException(message, 'NotSupportedError');
}

/** FNV-1a over the samples' bits, with a shift that carries a change of sign into the lower ones. */
function checksum(channels: Float32Array[]): number {
  let hash = 0x811c9dc5;
  for (const { buffer } of channels) {
    const words = new Int32Array(buffer);
    for (let at = 0; at < words.length; at++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ words[at]!, 0x01000193);
  }
  return hash;
}

/** Its samples go to the page when it is used, and again only if they have changed. */
export class AudioBuffer implements StandIn {
  /** The stand-in for a buffer that the page has made. */
  static fromPage(remote: Remote, id: Id, { sampleRate, channels }: Samples): AudioBuffer {
    const buffer = new AudioBuffer({ length: 1, sampleRate });
    buffer.#id = id;
    buffer.#channels = channels;
    buffer.#holder = remote;
    remote.releaseWith(buffer, id);
    return buffer;
  }

  readonly sampleRate: number;

  #id = nextId();
  #channels: Samples['channels'];
  /** The page that has the samples. */
  #holder?: Remote;
  /** Of the samples that the page has. It is not worked out until code could have changed them. */
  #checksum?: number;

  constructor(options: BufferOptions) {
    checkFormat(options);
    const { length, sampleRate, numberOfChannels = 1 } = options;
    this.sampleRate = Number(sampleRate);
    this.#channels = Array.from({ length: numberOfChannels }, () => new Float32Array(length >>> 0));
  }

  get length(): number {
    return this.#channels[0]!.length;
  }

  get duration(): number {
    return this.length / this.sampleRate;
  }

  get numberOfChannels(): number {
    return this.#channels.length;
  }

  getChannelData(channel: number): Float32Array {
    this.#checksum ??= checksum(this.#channels);
    return this.#channel(channel);
  }

  copyFromChannel(destination: Float32Array, channel: number, offset = 0): void {
    destination.set(this.#channel(channel).subarray(offset, offset + destination.length));
  }

  copyToChannel(source: Float32Array, channel: number, offset = 0): void {
    const room = this.getChannelData(channel).subarray(offset);
    room.set(source.subarray(0, room.length));
  }

  [REFER](remote: Remote): Reference {
    const latest = this.#checksum === undefined ? undefined : checksum(this.#channels);
    if (remote !== this.#holder || latest !== this.#checksum) {
      const channels = this.#channels.map((samples) => samples.slice());
      remote.send(['fill', this.#id, { sampleRate: this.sampleRate, channels }], channels);
    }
    if (remote !== this.#holder) remote.releaseWith(this, this.#id);
    this.#holder = remote;
    this.#checksum = latest;
    return { id: this.#id };
  }

  #channel(index: number): Float32Array {
    const samples = this.#channels[index >>> 0];
    if (!samples) throw new DOMException(`The buffer has no channel ${index}.`, 'IndexSizeError');
    return samples;
  }
}
