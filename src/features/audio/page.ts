import { describe, WorkerCanvasError } from '../../shared/errors.js';
import type { PageContext, PageHalf } from '../page-half.js';
import { admitSandboxed, admitTrusted } from './page/admit.js';
import { Graph } from './page/graph.js';
import { limitsFor, Missing } from './page/limits.js';
import { Permission } from './page/permission.js';
import { Player } from './page/player.js';
import { mediaElementsOf } from './page/players.js';
import {
  MAX_COMMANDS,
  type AudioProtocol,
  type Command,
  type Commands,
  type Id,
  type PlayerStage,
} from './protocol.js';

/** A scene that makes the same mistake on every frame is told once, and of only so many mistakes. */
const MAX_REPORTS = 20;

/** Makes a scene's sound: its Web Audio graph, and its audio and video elements. */
export default function audio(context: PageContext<AudioProtocol>): PageHalf {
  const { host, canvas, channel, trust, signal } = context;
  const permission = new Permission(context);
  const check = limitsFor(trust.sandboxed);
  const players = new Map<Id, Player>();
  const reported = new Set<string>();
  const graph = new Graph({
    isSandboxed: trust.sandboxed,
    permission,
    check,
    elementOf: (id) => playerOf(id).element,
    onStatus: (id, status) => channel.post('status', [id, status]),
    onError: report,
    onEnded: (id) => channel.post('ended', [id]),
  });

  function report(error: unknown): void {
    if (error instanceof Missing && reported.size > 0) return;
    const text = describe(error).slice(0, 300);
    if (reported.has(text) || reported.size === MAX_REPORTS) return;
    reported.add(text);
    const refusal = new WorkerCanvasError(
      'scene-error',
      `The page refused a sound command. ${text}`,
      error,
    );
    context.report(error instanceof WorkerCanvasError ? error : refusal);
  }

  /** A scene may catch what the page refuses, but the page's author must still hear of it. */
  function reportAndThrow(error: unknown): never {
    if (error instanceof WorkerCanvasError) report(error);
    throw error;
  }

  function playerOf(id: Id): Player {
    const player = players.get(id);
    if (!player) throw new Missing('The page has no such audio or video element.');
    return player;
  }

  function openPlayer(id: Id, tag: string): void {
    closePlayer(id);
    check('audio and video elements', players.size + 1);
    // Never the frame's document: an element that is made there falls silent when the frame moves.
    const element = host.ownerDocument.createElement(tag === 'video' ? 'video' : 'audio');
    const player = new Player(element, {
      permission,
      admit: trust.sandboxed ? admitSandboxed : admitTrusted,
      send: (type, status) => channel.post('played', [id, type, status]),
    });
    players.set(id, player);
    mediaElementsOf(canvas).set(id, element);
  }

  function closePlayer(id: Id): void {
    players.get(id)?.close();
    players.delete(id);
    mediaElementsOf(canvas).delete(id);
  }

  const commands: Commands = {
    open: (...args) => graph.open(...args),
    create: (...args) => graph.create(...args),
    fill: (...args) => graph.fill(...args),
    set: (...args) => graph.set(...args),
    call: (...args) => graph.call(...args),
    automate: (...args) => graph.automate(...args),
    bridge: (...args) => graph.bridge(...args),
    release: (id) => graph.release(id),
    openPlayer,
    closePlayer,
    load: (id, source) => playerOf(id).load(source),
    adjust: (id, fields) => playerOf(id).adjust(fields),
    pause: (id) => playerOf(id).pause(),
    show(id, place) {
      const player = playerOf(id);
      (canvas as PlayerStage<Element>).showPlayer?.(place, player.element);
      player.followDocument();
    },
  };

  function run(command: Command): void {
    try {
      const [name, ...args] = command;
      if (!Object.hasOwn(commands, name)) throw new TypeError(`There is no command "${name}".`);
      Reflect.apply(commands[name], undefined, args);
    } catch (error) {
      report(error);
    }
  }

  channel.handle({
    run(batch) {
      if (Array.isArray(batch) && batch.length <= MAX_COMMANDS) batch.forEach(run);
      else report(new TypeError(`Commands come in lists of ${MAX_COMMANDS} at most.`));
    },
    change: (id, change) => graph.change(id, change),
    decode: (...args) => graph.decode(...args).catch(reportAndThrow),
    render: (...args) => graph.render(...args).catch(reportAndThrow),
    addModule: (...args) => graph.addModule(...args).catch(reportAndThrow),
    analyse: (id, analysis) => graph.analyse(id, analysis),
    play: (id, retry) => playerOf(id).play(retry),
  });
  // A page scene's frame loads a new document when the element is moved, and is then filled again.
  const followFrame = (): void => players.forEach((player) => player.followDocument());
  host.shadowRoot!.addEventListener('load', () => setTimeout(followFrame), {
    capture: true,
    signal,
  });
  signal.addEventListener('abort', () => {
    graph.close();
    for (const id of players.keys()) closePlayer(id);
  });

  return { update: () => permission.setPaused(host.paused) };
}
