import { transfer } from '../../../connection/transfer.js';
import { WorkerCanvasError } from '../../../shared/errors.js';
import {
  ANALYSES,
  kindOf,
  NODE_FIELDS,
  NODE_METHODS,
  NODES,
  type Analysis,
  type NodeType,
} from '../nodes.js';
import type { ContextOptions, ContextStatus, Id, Reference, Samples } from '../protocol.js';
import { automate, moveListener } from './automation.js';
import { Missing, type CheckLimit } from './limits.js';
import { LiveContext } from './live-context.js';
import type { Permission } from './permission.js';

export interface GraphOptions {
  isSandboxed: boolean;
  permission: Permission;
  check: CheckLimit;
  elementOf(id: Id): HTMLMediaElement;
  onStatus(id: Id, status: ContextStatus): void;
  onEnded(id: Id): void;
  onError(error: Error): void;
}

interface Entry {
  object: object;
  /** Only nodes and their like have one. */
  type?: NodeType;
  /** How many it takes of the scene's allowance. */
  samples?: number;
}

const noWorklets = (): WorkerCanvasError =>
  new WorkerCanvasError(
    'unsupported',
    "AudioWorklet cannot work under sandbox: its code would have the page's origin.",
  );

/** One scene's contexts, nodes and buffers. Every name that the scene gives is checked against the table. */
export class Graph {
  readonly #options: GraphOptions;
  readonly #entries = new Map<Id, Entry>();
  readonly #live = new Map<Id, LiveContext>();
  #samples = 0;
  #bytesDecoding = 0;

  constructor(options: GraphOptions) {
    this.#options = options;
  }

  open(id: Id, options: ContextOptions): void {
    const { check, permission, onStatus } = this.#options;
    if (options.length === undefined) {
      if (this.#live.has(id)) throw new TypeError('The context is open already.');
      check('audio contexts', this.#live.size + 1);
      const live = new LiveContext(options, permission, (status) => onStatus(id, status));
      this.#live.set(id, live);
      this.#keep(id, () => live.context);
    } else {
      const { length, numberOfChannels = 1, sampleRate } = options;
      const create = (): object => new OfflineAudioContext(numberOfChannels, length, sampleRate);
      this.#keep(id, create, { samples: length * numberOfChannels });
    }
  }

  async change(id: Id, change: string): Promise<void> {
    await this.#live.get(id)?.change(change);
    if (change === 'close') this.#live.delete(id);
  }

  create(id: Id, context: Id, type: NodeType, options: Record<string, unknown>): void {
    if (!Object.hasOwn(NODES, type)) throw new TypeError(`There is no audio node "${type}".`);
    this.#keep(id, () => this.#construct(id, context, type, options), { type });
  }

  fill(id: Id, { sampleRate, channels }: Samples): void {
    const format = { sampleRate, length: channels[0]!.length, numberOfChannels: channels.length };
    if (!this.#entries.has(id))
      this.#keep(id, () => new AudioBuffer(format), { samples: format.length * channels.length });
    const buffer = this.#get(id, AudioBuffer);
    channels.forEach((samples, index) => buffer.copyToChannel(samples, index));
  }

  set(id: Id, field: string, value: unknown): void {
    const { object, type } = this.#node(id);
    if (!Object.hasOwn({ ...NODE_FIELDS, ...kindOf(type).fields }, field))
      throw new TypeError(`${type} has no property "${field}".`);
    Reflect.set(object, field, this.#resolve(value));
  }

  call(id: Id, method: string, args: unknown[]): void {
    const { object, type } = this.#node(id);
    if (![...NODE_METHODS, ...(kindOf(type).methods ?? [])].includes(method))
      throw new TypeError(`${type} has no method "${method}".`);
    const values = args.slice(0, 3).map((arg) => this.#resolve(arg));
    try {
      Reflect.apply(Reflect.get(object, method), object, values);
    } catch (error) {
      // Code undoes connections that it may not have made, and expects to catch this.
      if (method !== 'disconnect') throw error;
    }
  }

  automate(reference: Reference, method: string, args: unknown[], held?: number): void {
    const param = this.#param(reference);
    if (param) automate(param, method, args.slice(0, 3), held);
    else moveListener(this.#get(reference.id, AudioListener), reference.param!, method, args[0]);
  }

  bridge(id: Id, port: MessagePort): void {
    const inner = this.#get(id, AudioWorkletNode).port;
    inner.onmessage = ({ data, ports }) => port.postMessage(data, [...ports]);
    port.onmessage = ({ data, ports }) => inner.postMessage(data, [...ports]);
  }

  release(id: Id): void {
    this.#samples -= this.#entries.get(id)?.samples ?? 0;
    this.#entries.delete(id);
  }

  async decode(id: Id, context: Id, file: ArrayBuffer): Promise<Samples> {
    if (!(file instanceof ArrayBuffer)) throw new TypeError('Only an ArrayBuffer can be decoded.');
    const size = file.byteLength;
    this.#options.check('bytes of sound to decode', this.#bytesDecoding + size);
    this.#bytesDecoding += size;
    try {
      return this.#share(id, await this.#get(context, BaseAudioContext).decodeAudioData(file));
    } finally {
      this.#bytesDecoding -= size;
    }
  }

  async render(id: Id, context: Id): Promise<Samples> {
    const offline = this.#get(context, OfflineAudioContext);
    const buffer = await offline.startRendering();
    // The context's share of the allowance passes to its result.
    this.#keep(context, () => offline);
    return this.#share(id, buffer);
  }

  async addModule(context: Id, module: string | Blob): Promise<void> {
    if (this.#options.isSandboxed) throw noWorklets();
    const url = module instanceof Blob ? URL.createObjectURL(module) : module;
    try {
      await this.#get(context, BaseAudioContext).audioWorklet.addModule(url);
    } finally {
      if (module instanceof Blob) URL.revokeObjectURL(url);
    }
  }

  analyse(id: Id, analysis: Analysis): Uint8Array | Float32Array {
    if (!Object.hasOwn(ANALYSES, analysis)) throw new TypeError(`There is no "${analysis}".`);
    const node = this.#get(id, AnalyserNode);
    const length = analysis.includes('Frequency') ? node.frequencyBinCount : node.fftSize;
    const values = new ANALYSES[analysis](length);
    node[analysis](values as never);
    return transfer(values);
  }

  close(): void {
    for (const live of this.#live.values()) live.close().catch(() => {});
    this.#live.clear();
    this.#entries.clear();
  }

  #construct(id: Id, contextId: Id, type: NodeType, options: Record<string, unknown>): object {
    const context = this.#get(contextId, BaseAudioContext);
    switch (type) {
      case 'AudioDestinationNode':
        return this.#live.get(contextId)?.outlet ?? context.destination;
      case 'AudioListener':
        return context.listener;
      case 'AudioWorkletNode':
        return this.#constructWorklet(context, `${options.name}`, options.options as object);
      case 'MediaElementAudioSourceNode': {
        const element = this.#options.elementOf((options.mediaElement as Reference).id);
        return (context as AudioContext).createMediaElementSource(element);
      }
    }
    const node = Reflect.construct(globalThis[type], [context, options]);
    if (node instanceof AudioScheduledSourceNode) node.onended = () => this.#options.onEnded(id);
    return node;
  }

  #constructWorklet(context: BaseAudioContext, name: string, options: object): AudioWorkletNode {
    if (this.#options.isSandboxed) throw noWorklets();
    const node = new AudioWorkletNode(context, name, options);
    node.onprocessorerror = ({ message = '' }) => {
      const text = `The audio processor "${name}" threw, and is now silent. ${message}`;
      this.#options.onError(new WorkerCanvasError('scene-error', text));
    };
    return node;
  }

  /** Makes an object, once it is known that the scene may have it. */
  #keep(id: Id, create: () => object, { type, samples = 0 }: Omit<Entry, 'object'> = {}): void {
    const { check } = this.#options;
    this.release(id);
    check('audio nodes and buffers', this.#entries.size + 1);
    check('samples of sound', samples);
    check('samples of sound', this.#samples + samples);
    this.#entries.set(id, { object: create(), type, samples });
    this.#samples += samples;
  }

  #share(id: Id, buffer: AudioBuffer): Samples {
    const { length, numberOfChannels, sampleRate } = buffer;
    this.#keep(id, () => buffer, { samples: length * numberOfChannels });
    const channels = Array.from({ length: numberOfChannels }, (_, index) => {
      const samples = new Float32Array(length);
      buffer.copyFromChannel(samples, index);
      return samples;
    });
    return transfer({ sampleRate, channels }, channels);
  }

  #entry(id: Id): Entry {
    const entry = this.#entries.get(id);
    if (!entry) throw new Missing('The page has no such audio node or buffer.');
    return entry;
  }

  #get<Found>(id: Id, Class: { prototype: Found; name: string }): Found {
    const { object } = this.#entry(id);
    if (Object.prototype.isPrototypeOf.call(Class.prototype, object)) return object as Found;
    throw new TypeError(`The scene gave something else in place of an ${Class.name}.`);
  }

  #node(id: Id): { object: object; type: NodeType } {
    const { object, type } = this.#entry(id);
    if (!type) throw new TypeError('The scene gave something else in place of an AudioNode.');
    return { object, type };
  }

  #param({ id, param = '' }: Reference): AudioParam | undefined {
    const { object, type } = this.#node(id);
    const ofWorklet = type === 'AudioWorkletNode' && Reflect.get(object, 'parameters').get(param);
    if (ofWorklet) return ofWorklet;
    if (Object.hasOwn(kindOf(type).params ?? {}, param)) return Reflect.get(object, param);
    throw new TypeError(`${type} has no parameter "${param}".`);
  }

  #resolve(value: unknown): unknown {
    if (typeof value !== 'object' || !value || value instanceof Float32Array) return value;
    const reference = value as Reference;
    return reference.param ? this.#param(reference) : this.#entry(reference.id).object;
  }
}
