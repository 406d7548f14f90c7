import { reportUnsupported, urlOf } from '../../dom/host.js';
import { kindOf, type NodeType } from '../nodes.js';
import type { ContextOptions, ContextStatus, Reference } from '../protocol.js';
import { AudioBuffer, checkFormat, type BufferOptions } from './buffer.js';
import { Clock } from './clock.js';
import { NODE_CLASSES, ScriptProcessorNode } from './node-classes.js';
import type { GraphObject, Options } from './node.js';
import { nextId, Remote } from './remote.js';
import { defineHandler, REFER, REMOTE, type Owner } from './stand-in.js';

/** Code reads the rate before the page could tell the device's, so the page's context is given this. */
const SAMPLE_RATE = 48_000;

const STATUS = Symbol('status');

export class BaseAudioContext extends EventTarget implements Owner {
  static {
    defineHandler(this, 'statechange');
    for (const [type, Class] of Object.entries(NODE_CLASSES)) {
      const { factory, arguments: names = [] } = kindOf(type as NodeType);
      if (!factory) continue;
      Reflect.set(this.prototype, factory, function (this: Owner, ...args: unknown[]) {
        return new Class(this, Object.fromEntries(names.map((name, at) => [name, args[at]])));
      });
    }
  }

  readonly [REMOTE] = Remote.current;
  readonly sampleRate: number;
  readonly destination: GraphObject;
  readonly listener: GraphObject;
  readonly audioWorklet = { addModule: (url: string | URL) => this.#addModule(urlOf(`${url}`)) };
  [STATUS]?: ContextStatus;

  readonly #id = nextId();
  readonly #clock = new Clock();

  constructor(options: ContextOptions) {
    super();
    this.sampleRate = options.sampleRate;
    this[REMOTE].send(['open', this.#id, options]);
    this[REMOTE].contexts.set(this.#id, (status) => this.#receive(status));
    this.destination = new NODE_CLASSES.AudioDestinationNode(this);
    this.listener = new NODE_CLASSES.AudioListener(this);
  }

  get state(): string {
    return this[STATUS]?.state ?? 'suspended';
  }

  get currentTime(): number {
    return this.#clock.time;
  }

  createBuffer(numberOfChannels: number, length: number, sampleRate: number): AudioBuffer {
    return new AudioBuffer({ numberOfChannels, length, sampleRate });
  }

  createPeriodicWave(real: unknown, imag: unknown, constraints?: Options): GraphObject {
    return new NODE_CLASSES.PeriodicWave(this, { ...constraints, real, imag });
  }

  createScriptProcessor(bufferSize = 0): ScriptProcessorNode {
    return new ScriptProcessorNode(this, bufferSize);
  }

  decodeAudioData(
    file: ArrayBuffer,
    onDecoded?: ((buffer: AudioBuffer) => void) | null,
    onError?: ((error: unknown) => void) | null,
  ): Promise<AudioBuffer> {
    const decoded = this.#decode(file);
    if (onDecoded || onError) decoded.then(onDecoded, onError ?? undefined).catch(reportError);
    return decoded;
  }

  [REFER](): Reference {
    return { id: this.#id };
  }

  async #decode(file: ArrayBuffer): Promise<AudioBuffer> {
    if (!(file instanceof ArrayBuffer))
      throw new TypeError('decodeAudioData() takes an ArrayBuffer.');
    const id = nextId();
    const samples = await this[REMOTE].call('decode', [id, this.#id, file], [file]);
    return AudioBuffer.fromPage(this[REMOTE], id, samples);
  }

  async #addModule(url: string): Promise<void> {
    // An object URL may be revoked before the page gets to it.
    const module = url.startsWith('blob:') ? await (await fetch(url)).blob() : url;
    await this[REMOTE].call('addModule', [this.#id, module]);
  }

  #receive(status: ContextStatus): void {
    const before = this.state;
    this[STATUS] = status;
    this.#clock.set(status);
    if (status.state === 'closed') this[REMOTE].contexts.delete(this.#id);
    if (status.state !== before) this.dispatchEvent(new Event('statechange'));
  }
}

export class AudioContext extends BaseAudioContext {
  static {
    for (const name of ['createMediaStreamSource', 'createMediaStreamDestination']) {
      Reflect.set(this.prototype, name, () => {
        reportUnsupported(`${name}()`, 'A worker has no MediaStream. Use it on the page.');
        throw new DOMException(`A worker has no ${name}().`, 'NotSupportedError');
      });
    }
  }

  #isClosed = false;

  constructor({ sampleRate = SAMPLE_RATE, latencyHint }: Partial<ContextOptions> = {}) {
    checkFormat({ length: 1, sampleRate });
    super({ sampleRate: Number(sampleRate), latencyHint });
  }

  get baseLatency(): number {
    return this[STATUS]?.baseLatency ?? 0;
  }

  get outputLatency(): number {
    return this[STATUS]?.outputLatency ?? 0;
  }

  getOutputTimestamp(): { contextTime: number; performanceTime: number } {
    const contextTime = Math.max(0, this.currentTime - this.baseLatency - this.outputLatency);
    return { contextTime, performanceTime: performance.now() };
  }

  resume(): Promise<void> {
    return this.#change('resume');
  }

  suspend(): Promise<void> {
    return this.#change('suspend');
  }

  close(): Promise<void> {
    return this.#change('close');
  }

  async #change(change: 'resume' | 'suspend' | 'close'): Promise<void> {
    if (this.#isClosed) throw new DOMException('The context is closed.', 'InvalidStateError');
    this.#isClosed = change === 'close';
    await this[REMOTE].call('change', [this[REFER]().id, change]);
  }
}

export class OfflineAudioContext extends BaseAudioContext {
  static {
    defineHandler(this, 'complete');
  }

  readonly length: number;

  constructor(first: BufferOptions | number, length = 0, sampleRate = 0) {
    const format =
      typeof first === 'object' ? first : { numberOfChannels: first, length, sampleRate };
    checkFormat(format);
    const { numberOfChannels = 1 } = format;
    super({ numberOfChannels, length: format.length >>> 0, sampleRate: format.sampleRate });
    this.length = format.length >>> 0;
    // Many are made only to decode a file, or to try the browser, and are never closed.
    this[REMOTE].contexts.delete(this[REFER]().id);
    this[REMOTE].releaseWith(this, this[REFER]().id);
  }

  async suspend(): Promise<never> {
    reportUnsupported("An offline context's suspend()", 'Schedule the changes beforehand.');
    throw new DOMException('An offline context cannot be suspended here.', 'NotSupportedError');
  }

  async startRendering(): Promise<AudioBuffer> {
    const id = nextId();
    const samples = await this[REMOTE].call('render', [id, this[REFER]().id]);
    const renderedBuffer = AudioBuffer.fromPage(this[REMOTE], id, samples);
    this[STATUS] = { state: 'closed', currentTime: 0, baseLatency: 0, outputLatency: 0, readAt: 0 };
    this.dispatchEvent(new Event('statechange'));
    this.dispatchEvent(Object.assign(new Event('complete'), { renderedBuffer }));
    return renderedBuffer;
  }
}
