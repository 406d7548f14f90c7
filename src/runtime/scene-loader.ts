import type { SceneChannel } from '../connection/channel.js';
import type { Importer, Opening, RunProtocol, SceneModule } from '../run-protocol.js';
import type { WorkerFile } from '../worker-files.js';
import type { Parcel } from './classic/parcel.js';
import { postsMade } from './globals.js';
import { importFile } from './library-files.js';
import { failToLoad, isDoubtful, setupOf } from './load-scene.js';
import type { Outcome, Recover } from './recovery/context.js';
import type { SceneSetup } from './scene-types.js';
import { forgetViolations } from './violations.js';

/** What a session is given, all of which another worker would need to take its scene over. */
export interface Handover extends Opening {
  port: MessagePort;
  canvas: OffscreenCanvas;
}

const importEmptyScene: Importer = async () => ({ default() {} });

/** Gets one scene its code: its own module, and the library's lazy files. */
export class SceneLoader {
  /** A lazy half may put another in its place. */
  importer: Importer;

  readonly #handover: Handover;
  readonly #channel: SceneChannel<RunProtocol>;
  readonly #heard: Parcel['heard'] = [];
  #module?: Promise<SceneModule>;

  constructor(handover: Handover, channel: SceneChannel<RunProtocol>, importer: Importer) {
    this.importer = handover.source.isRehearsal ? importEmptyScene : importer;
    this.#handover = handover;
    this.#channel = channel;
    handover.port.onmessage = ({ data }) => this.#heard.push(data);
    // The module is fetched while the page's first messages are read. `findSetup` hears of a failure.
    if (handover.importsAtOnce) this.#importModule().catch(() => {});
  }

  importFile(name: WorkerFile): Promise<object> {
    const readFile = (): Promise<string | undefined> => this.#channel.call('readFile', [name]);
    return importFile(name, this.#handover.files[name], readFile);
  }

  /** The scene's set-up function, or nothing for a plain worker script. Errors call it `name`. */
  async findSetup(name: string): Promise<SceneSetup | undefined> {
    const setup = await this.#importSetup()
      .catch((error) => failToLoad(error, name))
      .catch(async (failure) => {
        await this.#recover({ failure });
        throw failure;
      });
    this.#handover.port.onmessage = null;
    this.#heard.length = 0;
    return setup;
  }

  #importModule(): Promise<SceneModule> {
    if (!this.#module) forgetViolations();
    return (this.#module ??= this.importer(this.#handover.source));
  }

  async #importSetup(): Promise<SceneSetup | undefined> {
    const { source } = this.#handover;
    const module = await this.#importModule();
    const setup = setupOf(module, source);
    if (!setup && (await isDoubtful(module, source))) await this.#recover({ module });
    return setup;
  }

  /** Without its file, the outcome stands as it is. */
  #recover(outcome: Outcome): Promise<void> {
    const { port, canvas, source, files } = this.#handover;
    const parcel = { port, canvas, source, files, heard: this.#heard, postsMade };
    return this.importFile('recovery')
      .then((file) =>
        (file as { default: Recover }).default(outcome, { ...parcel, channel: this.#channel }),
      )
      .catch(() => {});
  }
}
