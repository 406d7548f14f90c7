import { Channel, channelOf, type Link, type Protocol } from '../connection/channel.js';
import type { EarlyContext, Host, PageContext, PageHalf } from '../features/page-half.js';
import {
  EAGER_FEATURES,
  EARLY_FEATURES,
  LAZY_FEATURES,
  type AnyPageFeature,
  type LazyFeature,
} from '../features/page-registry.js';
import type { SceneSource } from '../run-protocol.js';
import type { WorkerFile } from '../worker-files.js';
import { missingChunk } from './failure.js';
import { isWorkerFile } from './library-files.js';
import { trustFor } from './trust.js';

/** What the halves need of their run. */
export interface HalvesOptions extends Omit<EarlyContext<Protocol>, 'channel'> {
  link: Link;
  /** Starts a lazy scene half. */
  extend(name: WorkerFile): Promise<void>;
  fail(error: unknown): void;
}

export type Stage = Pick<PageContext<Protocol>, 'canvas' | 'setCssState' | 'restart'>;

/** Whether the element shows a need for any lazy feature, before its scene has asked. */
export const needsLazyHalves = (host: Host, source: SceneSource): boolean =>
  Object.values(LAZY_FEATURES).some((feature) => feature.when?.(host, source));

/** The page halves of one run's features. */
export class Halves {
  readonly #options: HalvesOptions;
  readonly #halves: PageHalf[] = [];
  /** The lazy features that have not been needed yet. */
  readonly #unloaded = new Map<string, LazyFeature>();
  #context: Partial<PageContext<Protocol>>;
  #source?: SceneSource;

  constructor(options: HalvesOptions) {
    const { host, signal, report } = options;
    this.#options = options;
    this.#context = { host, signal, report };
    for (const [name, feature] of Object.entries(EARLY_FEATURES)) this.#add(name, feature);
  }

  /** Resolves once all that the scene must find in place has been sent. */
  start(stage: Stage, source: SceneSource): Promise<unknown> {
    const { host, signal, link, fail } = this.#options;
    this.#source = source;
    this.#context = {
      ...this.#context,
      ...stage,
      source,
      link,
      fail,
      trust: trustFor(host, signal),
      announceResize: () => this.#halves.forEach((half) => half.resized?.()),
    };
    for (const [name, feature] of Object.entries(EAGER_FEATURES)) this.#add(name, feature);
    for (const half of this.#halves) half.update?.();

    for (const [name, feature] of Object.entries(LAZY_FEATURES)) {
      this.#unloaded.set(name, feature);
      feature.askAgainOn?.addEventListener('change', () => this.update(), { signal });
    }
    return Promise.all([...this.#halves.map((half) => half.ready), ...this.#loadNeeded()]);
  }

  update(): void {
    if (!this.#source) return;
    for (const half of this.#halves) half.update?.();
    for (const loading of this.#loadNeeded()) loading.catch(this.#options.fail);
  }

  flush(): void {
    for (const half of this.#halves) half.flush?.();
  }

  discard(): void {
    this.#source = undefined;
    for (const half of this.#halves.splice(0)) half.discard?.();
  }

  /** Loads the half that a message from the scene is for, if that is what the half was waiting for. */
  loadFor(address: string): Promise<void> | undefined {
    const name = channelOf(address) ?? '';
    const feature = this.#unloaded.get(name);
    if (feature && !feature.when) return this.#load(name, feature).catch(this.#options.report);
  }

  #add(name: string, feature: AnyPageFeature): PageHalf {
    const context = { ...this.#context, channel: new Channel(this.#options.link, name) };
    const half = feature(context as never) ?? {};
    this.#halves.push(half);
    return half;
  }

  #loadNeeded(): Promise<void>[] {
    const { host, signal } = this.#options;
    if (signal.aborted) return [];
    return [...this.#unloaded]
      .filter(([, feature]) => feature.when?.(host, this.#source!))
      .map(([name, feature]) => this.#load(name, feature));
  }

  async #load(name: string, { load, when }: LazyFeature): Promise<void> {
    const { extend, signal } = this.#options;
    this.#unloaded.delete(name);
    // A scene that has spoken first has its half already.
    const sceneHalf = when && isWorkerFile(name) ? extend(name) : undefined;
    if (!load) {
      // The runtime waits for a half that it alone has, and fails to load without it.
      sceneHalf?.catch(() => {});
      return;
    }
    const [module] = await Promise.all([load().catch(missingChunk), sceneHalf]);
    if (signal.aborted) return;
    const half = this.#add(name, module.default);
    half.update?.();
    await half.ready;
  }
}
