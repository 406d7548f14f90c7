import type { SceneChannel } from '../../../connection/channel.js';
import { defer, type Deferred } from '../../../shared/defer.js';
import { Control, STATE } from '../../dom/elements/controls.js';
import type { Element } from '../../dom/elements/element.js';
import type { Change } from '../../dom/tree/changes.js';
import { changes, isElement, isShown, lineOf, TEXT, type Node } from '../../dom/tree/node.js';
import type { Batch, Child, ElementData, Id, PageSceneProtocol, Request } from '../protocol.js';

/** Milliseconds between batches that only ask for boxes, as a script that reads one every frame causes. */
const READ_INTERVAL = 100;

/**
 * Sends the document's changes to the frame. It notes what has changed and not how, and has one batch
 * on its way at a time, so a page that is blocked comes back to a single batch.
 */
export class Mirror {
  /** The children that the frame already shows, and that the parser has yet to give their parents here. */
  readonly unparsed = new Map<Node, Node[]>();
  /** The number of the last batch that was sent. */
  sent = 0;

  readonly #channel: SceneChannel<PageSceneProtocol>;
  readonly #onSend: () => void;
  readonly #elements = new Map<Id, Element>();
  readonly #ids = new WeakMap<object, Id>();
  /** Canvases that keep one id for good, since their buffers are bound to the frame's. */
  readonly #reserved = new WeakMap<object, Id>();
  readonly #parents = new Set<Node>();
  readonly #attributes = new Map<Element, Set<string>>();
  readonly #controls = new Set<Control>();
  readonly #removed = new Set<Node>();
  readonly #watched = new Set<Element>();
  readonly #requests: [target: Element | Id, ...rest: [Request[1], Request[2]]][] = [];
  #nextId: Id;
  #isMuted = false;
  #isDue = false;
  /** Whether the document has changed since every box was last asked for. */
  #hasNews = false;
  #answered = 0;
  #readTimer?: number;
  /** Settle when the next batch, and the one on its way, have been measured. */
  #nextSync?: Deferred<void>;
  #sentSync?: Deferred<void>;

  constructor(channel: SceneChannel<PageSceneProtocol>, nextId: Id, onSend: () => void) {
    this.#channel = channel;
    this.#nextId = nextId;
    this.#onSend = onSend;
    changes.watch((change) => this.#note(change));
  }

  get isMuted(): boolean {
    return this.#isMuted;
  }

  idOf(element: unknown): Id | undefined {
    return this.#ids.get(element as object);
  }

  elementOf(id: unknown): Element | undefined {
    return this.#elements.get(id as Id);
  }

  /** Notes that the frame has `element` under `id`. */
  register(element: Element, id: Id): void {
    this.#elements.set(id, element);
    this.#ids.set(element, id);
  }

  reserve(canvas: object, id: Id): void {
    this.#reserved.set(canvas, id);
  }

  /** Makes changes that the frame already has. */
  quietly(change: () => void): void {
    this.#isMuted = true;
    try {
      change();
    } finally {
      this.#isMuted = false;
    }
  }

  /** Goes with the next batch, so that the element is there by then. */
  request(target: Element | Id, name: Request[1], args: unknown[]): void {
    this.#requests.push([target, name, args]);
    this.#schedule();
  }

  watch(element: Element): void {
    this.#watched.add(element);
    this.#readTimer ??= setTimeout(() => this.#schedule(), READ_INTERVAL);
  }

  /** Resolves once the frame has every change so far, and the worker every box. */
  sync(): Promise<void> {
    this.#nextSync ??= defer();
    this.#hasNews = false;
    this.#schedule();
    return this.#nextSync.promise;
  }

  /** As `sync`, but at once if nothing has changed. */
  async catchUp(): Promise<void> {
    if (this.#hasNews) await this.sync();
  }

  /** The page has measured batch `number`. */
  noteAnswer(number: number): void {
    if (number !== this.sent || number === this.#answered) return;
    this.#answered = number;
    this.#sentSync?.resolve();
    if (this.#isDue) queueMicrotask(this.#send);
  }

  #note(change: Change<Node>): void {
    const target = change.type === 'characterData' ? change.target.parentNode : change.target;
    if (this.#isMuted || !target || !this.#ids.has(target)) return;
    this.#hasNews = true;
    if (change.type === 'attributes') {
      const element = target as Element;
      if (element.getAttribute(change.name) === change.oldValue) return;
      this.#attributes.set(
        element,
        (this.#attributes.get(element) ?? new Set<string>()).add(change.name),
      );
    } else if (change.type === 'state') {
      this.#controls.add(target as Control);
    } else {
      this.#parents.add(target);
      if (change.type === 'childList' && change.removed) this.#removed.add(change.removed);
    }
    this.#schedule();
  }

  #schedule(): void {
    if (!this.#isDue && this.#answered === this.sent) queueMicrotask(this.#send);
    this.#isDue = true;
  }

  #send = (): void => {
    const removed: Id[] = [];
    for (const node of take(this.#removed)) if (!isShown(node)) this.#forget(node, removed);
    const isKnown = (node: Node): boolean => this.#ids.has(node);
    const id = (node: Node): Id => this.#ids.get(node)!;
    // Ahead of the children, where new elements get ids, and bring their attributes and state along.
    const attributes = [...this.#attributes]
      .filter(([element]) => isKnown(element))
      .flatMap(([element, names]) =>
        [...names].map((name): Batch['attributes'][0] => [
          id(element),
          name,
          element.getAttribute(name),
        ]),
      );
    this.#attributes.clear();
    const controls = take(this.#controls).filter(isKnown);
    // Outer parents first, so that the frame is never asked to put an element inside itself.
    const parents = take(this.#parents).filter(isKnown).sort(byDepth);

    const batch: Batch = {
      number: ++this.sent,
      removed,
      attributes,
      states: controls.map((control) => [id(control), control[STATE]]),
      children: parents.map((parent) => [id(parent), this.#childrenOf(parent)]),
      watched: take(this.#watched).filter(isKnown).map(id),
      requests: this.#requests
        .splice(0)
        .filter(([target]) => typeof target === 'number' || isKnown(target))
        .map(([target, ...rest]) => [typeof target === 'number' ? target : id(target), ...rest]),
      isUrgent: Boolean(this.#nextSync),
    };
    clearTimeout(this.#readTimer);
    this.#readTimer = undefined;
    this.#isDue = false;
    this.#sentSync = this.#nextSync;
    this.#nextSync = undefined;
    this.#onSend();
    this.#channel.post('apply', [batch]);
  };

  #shownChildren(parent: Node): Node[] {
    return [...parent.childNodes, ...(this.unparsed.get(parent) ?? [])];
  }

  #forget(node: Node, removed: Id[]): void {
    const id = this.#ids.get(node);
    if (id === undefined) return;
    removed.push(id);
    this.#ids.delete(node);
    this.#elements.delete(id);
    for (const child of this.#shownChildren(node)) this.#forget(child, removed);
  }

  #childrenOf(parent: Node): Child[] {
    return this.#shownChildren(parent).flatMap((child): Child[] => {
      if (isElement(child)) return [this.#ids.get(child) ?? this.#describe(child as Element)];
      return child.nodeType === TEXT ? [child.textContent] : [];
    });
  }

  #describe(element: Element): ElementData {
    const id = this.#reserved.get(element) ?? this.#nextId++;
    this.register(element, id);
    const state = element instanceof Control ? element[STATE] : {};
    return {
      id,
      name: element.localName,
      namespace: element.namespaceURI,
      attributes: element.getAttributeNames().map((name) => [name, element.getAttribute(name)!]),
      children: element.localName === 'script' ? [] : this.#childrenOf(element),
      state: Object.keys(state).length > 0 ? state : undefined,
    };
  }
}

function take<Item>(items: Set<Item>): Item[] {
  const taken = [...items];
  items.clear();
  return taken;
}

const byDepth = (one: Node, other: Node): number => lineOf(one).length - lineOf(other).length;
