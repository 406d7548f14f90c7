import { Channel, type Link, type PageChannel } from '../../connection/channel.js';
import { WorkerCanvasError } from '../../shared/errors.js';
import {
  CANCELS,
  EVENTS,
  IGNORES,
  type EventPortProtocol,
  type Interest,
  type PreventRule,
} from '../protocol.js';
import { CANVAS, CANVAS_PATH, type EventRecord } from '../record.js';
import { describeTarget } from './describe.js';
import { Forwarder } from './forwarder.js';
import { latePreventWarner } from './late-prevent.js';
import { makeRoom } from './make-room.js';
import type { OfferedTargets } from './offered-targets.js';
import { Prevention } from './prevention.js';
import { Scopes } from './scopes.js';
import { SendQueue } from './send-queue.js';
import { Statuses } from './statuses.js';
import type { Surroundings } from './surroundings.js';

export interface SenderOptions extends Pick<Surroundings, 'canvas' | 'host' | 'signal'> {
  sandboxed?: boolean;
  targets: OfferedTargets;
  /** Runs when `typesHeard` may have changed. */
  onListen?(): void;
  report(error: WorkerCanvasError): void;
}

interface Subscription {
  name: string;
  type: string;
  interest: Interest;
}

const MAX_SUBSCRIPTIONS = 1000;

/** Fired on the document whatever they concern. They are not input, so a sandboxed worker may hear them. */
const DOCUMENT_NEWS = new Set([
  'pointerlockchange',
  'pointerlockerror',
  'fullscreenchange',
  'fullscreenerror',
  'visibilitychange',
]);

/** Without this the browser opens a dropped file, and no `drop` is ever fired. */
function acceptDrops(target: EventTarget | undefined, signal: AbortSignal): void {
  for (const type of ['dragover', 'drop'])
    target?.addEventListener(type, (event) => event.preventDefault(), { signal, capture: true });
}

function windowOf(canvas?: HTMLElement): Pick<Surroundings, 'view' | 'timeOrigin'> {
  const view = canvas?.ownerDocument.defaultView ?? window;
  return { view, timeOrigin: view.performance.timeOrigin };
}

/** The page's side of the event port: listens for just what the worker asks for. */
export class EventSender {
  readonly #options: SenderOptions;
  readonly #around: Surroundings;
  readonly #channel: PageChannel<EventPortProtocol>;
  readonly #queue: SendQueue;
  readonly #statuses: Statuses;
  readonly #forwarder: Forwarder;
  readonly #prevention: Prevention;
  readonly #subscriptions = new Map<string, Subscription>();

  constructor(link: Link, options: SenderOptions) {
    const { canvas, host = canvas, sandboxed = false, signal, targets } = options;
    const find = (name: string): EventTarget | undefined => {
      const { view } = this.#around;
      if (name === 'window') return view;
      return name === 'document' ? view.document : targets.get(name);
    };
    const scopes = new Scopes(signal);
    this.#options = options;
    this.#around = { canvas, host, ...windowOf(canvas), sandboxed, signal, scopes, find };
    this.#channel = new Channel(link, EVENTS);
    this.#queue = new SendQueue(
      (records) => this.#channel.post('dispatch', [records]),
      (queued) => this.#makeRoom(queued),
    );
    this.#statuses = new Statuses(this.#around, this.#queue);
    this.#forwarder = new Forwarder(this.#around, this.#queue, this.#statuses);
    this.#prevention = new Prevention(this.#around);

    const warn = latePreventWarner(canvas);
    this.#channel.handle({
      listen: (name, type, interest) =>
        this.#subscribe({ name: `${name}`, type: `${type}`, interest }),
      acknowledge: () => this.#queue.acknowledge(),
      prevent: (id, rule) => this.#prevention.set(id, rule),
      preventedLate: (...kind) => {
        // Under the page's own rules, the advice would not help.
        if (!this.#prevention.isOverridden) warn(...kind);
      },
    });
    this.#channel.post('constants', [{ ...WheelEvent, ...KeyboardEvent }]);

    for (const type of ['focus', 'blur', 'pointerenter'])
      host?.addEventListener(type, this.refresh, { signal });
    this.#watchDocument();
    for (const name of targets.names) this.#announce(name);
    targets.onChange = (name) => this.#announce(name);
  }

  /** The types of event that the worker listens for, on the canvas or above it. */
  get typesHeard(): string[] {
    return [...this.#subscriptions.values()]
      .filter(({ name }) => CANVAS_PATH.includes(name))
      .map(({ type }) => type);
  }

  /** Tells the worker where the canvas is and what it holds. */
  refresh = (): void => this.#statuses.refresh();

  /** Sends the events that are waiting, so that a message sent next arrives after them. */
  flush = (): void => this.#queue.flush();

  /** Listens to the window that holds the canvas, if that has been moved to another. */
  followCanvas(): void {
    const place = windowOf(this.#around.canvas);
    if (place.view === this.#around.view) return;
    this.#forwarder.releaseHeld();
    Object.assign(this.#around, place);
    for (const subscription of [...this.#subscriptions.values()]) this.#subscribe(subscription);
    this.#prevention.apply();
    this.#watchDocument();
  }

  /** Puts the page's rules in place of the worker's own, or with none goes back to the worker's. */
  overrideRules(rules?: PreventRule[]): void {
    this.#prevention.override(rules);
  }

  #watchDocument(): void {
    const { view, scopes } = this.#around;
    const listening = { signal: scopes.renew('document'), capture: true };
    for (const type of ['pointerlockchange', 'fullscreenchange'])
      view.document.addEventListener(type, this.refresh, listening);
    this.refresh();
  }

  /** Moves listeners and rules to the target that is now offered as `name`, and tells the worker. */
  #announce(name: string): void {
    for (const subscription of [...this.#subscriptions.values()])
      if (subscription.name === name) this.#subscribe(subscription);
    this.#prevention.apply();

    const target = this.#around.find(name);
    if (!target) return;
    const status = describeTarget(target);
    this.#statuses.send(name, status);
    this.flush();
    const value = typeof status.value === 'string' ? status.value : undefined;
    this.#channel.post('targetAdded', [name, value]);
  }

  #subscribe(subscription: Subscription): void {
    const { scopes } = this.#around;
    const key = `listen ${subscription.name} ${subscription.type}`;
    scopes.end(key);
    this.#subscriptions.delete(key);
    if (subscription.interest !== IGNORES) {
      if (this.#subscriptions.size === MAX_SUBSCRIPTIONS) {
        const message = `Listen for at most ${MAX_SUBSCRIPTIONS} types of event.`;
        throw new WorkerCanvasError('limit', message);
      }
      this.#subscriptions.set(key, subscription);
      this.#listen(subscription, scopes.renew(key));
    }
    this.#options.onListen?.();
  }

  #listen({ name, type, interest }: Subscription, signal: AbortSignal): void {
    const { canvas, sandboxed, find } = this.#around;
    const isOffered = !CANVAS_PATH.includes(name);

    if (interest === CANCELS) {
      // A listener on the window must not stop the whole page from scrolling, only the canvas.
      this.#prevention.set(signal, { type, target: isOffered ? name : CANVAS });
      signal.addEventListener('abort', () => this.#prevention.set(signal));
    }
    if (isOffered) {
      if (type === 'drop' && !sandboxed) acceptDrops(find(name), signal);
      this.#forwarder.listenOnOffered(name, type, signal);
      return;
    }

    if (type === 'drop') acceptDrops(canvas, signal);
    this.#forwarder.listenOnCanvas(type, signal);
    if (name === CANVAS || (sandboxed && !DOCUMENT_NEWS.has(type))) return;
    this.#forwarder.listenOnPage(name, type, signal);
    if (name === 'document') this.#statuses.send(name, describeTarget(find(name)!));
  }

  #makeRoom(queued: EventRecord[]): void {
    if (makeRoom(queued)) return;
    this.#options.report(
      new WorkerCanvasError('limit', 'The worker is stalled, so its oldest input was dropped.'),
    );
  }
}
