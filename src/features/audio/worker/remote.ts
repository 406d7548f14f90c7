import { Channel, type SceneChannel } from '../../../connection/channel.js';
import type { Movable } from '../../../connection/transfer.js';
import { host } from '../../dom/host.js';
import type { SceneContext } from '../../scene-half.js';
import {
  MAX_COMMANDS,
  type AudioProtocol,
  type Command,
  type ContextStatus,
  type Id,
  type PlayerStatus,
} from '../protocol.js';

type Calls = Omit<AudioProtocol['toPage'], 'run'>;

let lastId = 0;
export const nextId = (): Id => ++lastId;

/** A refusal by the browser keeps its name, since code branches on it. */
function asDomException(error: Error): never {
  throw error.constructor === Error ? new DOMException(error.message, error.name) : error;
}

/** One scene's way to the page's sound. Nothing is sent, and so nothing loads, until it is used. */
export class Remote {
  static readonly #all = new WeakMap<object, Remote>();

  /** That of the scene which the window stands for. */
  static get current(): Remote {
    const { context } = host;
    if (!this.#all.has(context.scene)) this.#all.set(context.scene, new Remote(context));
    return this.#all.get(context.scene)!;
  }

  // Who waits for word from the page. Being listed keeps a stand-in from being collected.
  readonly contexts = new Map<Id, (status: ContextStatus) => void>();
  readonly sources = new Map<Id, () => void>();
  readonly players = new Map<Id, (type: string, status: PlayerStatus) => void>();
  readonly scene: SceneContext;

  readonly #channel: SceneChannel<AudioProtocol>;
  readonly #collected = new FinalizationRegistry<Id>((id) => this.send(['release', id]));
  #commands: Command[] = [];
  #movables: Movable[] = [];

  private constructor(scene: SceneContext) {
    this.scene = scene;
    this.#channel = new Channel(scene.link, 'audio');
    this.#channel.handle({
      status: (id, status) => this.contexts.get(id)?.(status),
      ended: (id) => this.sources.get(id)?.(),
      played: (id, type, status) => this.players.get(id)?.(type, status),
    });
  }

  send(command: Command, movables: Movable[] = []): void {
    if (this.#commands.length === 0) queueMicrotask(() => this.flush());
    this.#commands.push(command);
    this.#movables.push(...movables);
    if (this.#commands.length === MAX_COMMANDS) this.flush();
  }

  flush(): void {
    const [commands, movables] = [this.#commands, this.#movables];
    this.#commands = [];
    this.#movables = [];
    if (commands.length > 0) this.#channel.post('run', [commands], movables);
  }

  call<Name extends keyof Calls>(
    name: Name,
    args: Parameters<AudioProtocol['toPage'][Name]>,
    transfer?: Movable[],
  ): Promise<Awaited<ReturnType<AudioProtocol['toPage'][Name]>>> {
    this.flush();
    return this.#channel.call(name, args, { transfer }).catch(asDomException);
  }

  /** Lets the page drop the object `id` once nothing here holds `standIn`. */
  releaseWith(standIn: object, id: Id): void {
    this.#collected.register(standIn, id);
  }
}
