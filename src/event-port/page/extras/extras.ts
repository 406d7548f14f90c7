import { WorkerCanvasError } from '../../../shared/errors.js';
import { CANCELS, type Interest, type PortRequests, type PreventRule } from '../../messages.js';
import { CANVAS, CANVAS_PATH, EXTRA, KIND, TARGET, type EventRecord } from '../../record.js';
import { MOUSE } from '../fields.js';
import { pack } from '../pack.js';
import type { EventSender } from '../sender.js';
import { describeEvent, describeTarget, describeTouches } from './describe.js';
import { HeldInput } from './held-input.js';
import { latePreventWarner } from './late-prevent.js';
import { rebase } from './offset.js';
import { Prevention } from './prevention.js';
import { shorten } from './shorten.js';

type Request = (...args: never[]) => unknown;

export interface Subscription {
  name: string;
  type: string;
  interest: Interest;
  /** Aborts when the worker stops listening. */
  signal: AbortSignal;
}

const MAX_SUBSCRIPTIONS = 1000;

/** Fired on the document whatever they concern. They are not input, so a confined worker may hear them. */
const DOCUMENT_STATUS = /^(pointerlock|fullscreen|visibility)(change|error)$/;

/** Without this the browser opens a dropped file, and no `drop` is ever fired. */
function acceptDrops(target: EventTarget | undefined, signal: AbortSignal): void {
  for (const type of ['dragover', 'drop'])
    target?.addEventListener(type, (event) => event.preventDefault(), { signal, capture: true });
}

/**
 * All of the page's side that moves, clicks and the wheel on the canvas do not need: held keys and
 * drags, other targets, other types of event, and prevention. An element loads it on demand.
 */
export class Extras {
  readonly #sender: EventSender;
  readonly #held: HeldInput;
  readonly #prevention: Prevention;
  readonly #requests = new Map<string, Request>();
  /** One to an offered target comes with what ends its listening to the target that is now there. */
  readonly #subscriptions = new Map<Subscription, AbortController | undefined>();

  constructor(sender: EventSender) {
    const warn = latePreventWarner(sender.canvas);
    const own: PortRequests = {
      prevent: (id, rule) => this.#prevention.set(id, rule),
      // Under the page's own rules, the advice would not help.
      preventedLate: (...kind) => void (this.#prevention.pageRules ?? warn(...kind)),
    };
    this.#sender = sender;
    this.#held = new HeldInput(sender);
    this.#prevention = new Prevention(sender, (name) => this.#find(name));
    this.serve(own);
    sender.amend = (event, record) => this.#amend(event, record);
  }

  /** Adds to what the worker may ask for. */
  serve(requests: Record<string, Request>): void {
    for (const [name, request] of Object.entries(requests)) this.#requests.set(name, request);
  }

  answer(request: string, ...args: unknown[]): unknown {
    return this.#requests.get(request)?.(...(args as never[]));
  }

  /** Rules that stand in for the worker's own, or `undefined` to go by the worker's. */
  overrideRules(rules?: PreventRule[]): void {
    this.#prevention.pageRules = rules;
    this.#prevention.apply();
  }

  shorten(queued: EventRecord[]): void {
    if (shorten(queued)) return;
    this.#sender.options.report(
      new WorkerCanvasError('limit', 'The worker is stalled, so its oldest input was dropped.'),
    );
  }

  listen(subscription: Subscription): void {
    const { name, type, signal } = subscription;
    if (signal.aborted) return;
    if (this.#subscriptions.size === MAX_SUBSCRIPTIONS) {
      this.#sender.end(`${name} ${type}`);
      throw new WorkerCanvasError(
        'limit',
        `Listen for at most ${MAX_SUBSCRIPTIONS} types of event.`,
      );
    }
    this.#subscriptions.set(subscription, undefined);
    signal.addEventListener('abort', () => {
      this.#subscriptions.get(subscription)?.abort();
      this.#subscriptions.delete(subscription);
      this.onListen?.();
    });
    this.onListen?.();

    if (subscription.interest === CANCELS) this.#addRule(subscription);
    if (!CANVAS_PATH.includes(name)) return this.#link(subscription);
    if (type === 'drop') acceptDrops(this.#sender.canvas, signal);
    this.#sender.listenOnCanvas(type, signal);
    if (name !== CANVAS) this.#listenOutside(subscription);
  }

  /** Whether the worker listens, on the canvas or above it, for a type that matches `pattern`. */
  protected hears(pattern: RegExp): boolean {
    return [...this.#subscriptions.keys()].some(
      ({ name, type }) => CANVAS_PATH.includes(name) && pattern.test(type),
    );
  }

  /** Runs when the types that the worker listens for have changed. */
  protected onListen?(): void;

  /** Moves listeners and rules to the target that is now offered as `name`, if there is one. */
  relink(name: string): void {
    const target = this.#find(name);
    for (const subscription of this.#subscriptions.keys())
      if (subscription.name === name) this.#link(subscription);
    this.#prevention.apply();
    if (target) this.#sender.pushStatus(name, describeTarget(target));
  }

  #find(name: string): EventTarget | undefined {
    const { view, options } = this.#sender;
    if (name === 'window') return view;
    return name === 'document' ? view.document : options.targets.get(name);
  }

  #addRule({ name, type, signal }: Subscription): void {
    // A listener on the window must not stop the whole page from scrolling, only the canvas.
    this.#prevention.set(signal, { type, target: CANVAS_PATH.includes(name) ? CANVAS : name });
    signal.addEventListener('abort', () => this.#prevention.set(signal));
  }

  #listenOutside({ name, type, signal }: Subscription): void {
    const sender = this.#sender;
    const { host, view } = sender;
    if (sender.options.confined && !DOCUMENT_STATUS.test(type)) return;
    const options = { signal, passive: true };
    const forward = (event: Event): void =>
      sender.forward(
        event,
        event.target === (view as EventTarget) ? 'window' : 'document',
        forward,
      );
    // What happens to content over the canvas is claimed and dropped, but a held key must come up.
    const drop = (event: Event): unknown =>
      (type === 'keyup' && this.#held.isDown(event as KeyboardEvent)) || sender.claim(event, drop);
    host?.addEventListener(type, drop, options);
    this.#find(name)!.addEventListener(type, forward, options);
    if (name === 'document') sender.pushStatus(name, describeTarget(view.document));
  }

  #link(subscription: Subscription): void {
    const { name, type } = subscription;
    const { queue, options } = this.#sender;
    const target = this.#find(name);
    const link = new AbortController();
    this.#subscriptions.get(subscription)?.abort();
    this.#subscriptions.set(subscription, link);
    const forward = (event: Event): void => {
      const record = pack(event, name);
      this.#describe(event, record);
      queue.push(record);
    };
    if (type === 'drop' && !options.confined) acceptDrops(target, link.signal);
    target?.addEventListener(type, forward, { signal: link.signal, passive: true });
  }

  #amend(event: Event, record: EventRecord): boolean {
    const { canvas, host } = this.#sender;
    if (!this.#held.admit(event, record[TARGET])) return false;
    const isOutside = event.currentTarget !== canvas && event.currentTarget !== host;
    if (canvas && isOutside && record[KIND] >= MOUSE) rebase(record, canvas);
    this.#describe(event, record);
    return true;
  }

  #describe(event: Event, record: EventRecord): void {
    const { canvas, options } = this.#sender;
    const name = record[TARGET];
    const isOffered = !CANVAS_PATH.includes(name);
    const add = (extra: EventRecord[typeof EXTRA]): unknown =>
      (record[EXTRA] = { ...record[EXTRA], ...extra });

    if ((event as Partial<TouchEvent>).targetTouches) {
      const origin = isOffered ? undefined : canvas;
      add({
        touches: describeTouches(event as TouchEvent, origin, options.confined),
        fields: describeEvent(event, [
          'altKey',
          'ctrlKey',
          'metaKey',
          'shiftKey',
          'detail',
          'which',
        ]),
      });
    } else if (!record[KIND]) add({ fields: describeEvent(event) });
    else if (event.type.startsWith('dr')) add({ fields: describeEvent(event, ['dataTransfer']) });

    if (name === CANVAS || (options.confined && !isOffered)) return;
    const owner = this.#find(name)!;
    const origin = isOffered ? event.target! : event.composedPath()[0];
    if (origin && origin !== owner) add({ source: describeTarget(origin) });
    if (name !== 'window') add({ status: describeTarget(owner) });
  }
}
