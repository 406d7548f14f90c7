import { checkEncoding, checkLength } from '../../shared/attribute-text.js';
import { inPlace } from '../../shared/errors.js';
import { emit } from '../emit/page.js';
import type { PageContext, PageHalf } from '../page-half.js';
import type { EntitiesProtocol, EntityChanges } from './protocol.js';
import { entitiesIn, isEntity, tagDefinitions } from './tags.js';

/** As a parent, the element itself. As a previous sibling, none. */
const NO_ENTITY = 0;

/**
 * Sends the scene what has changed among an element's entities, one batch per microtask. Only the
 * nodes that a mutation names are looked at, so a change costs the same however many stand still.
 */
class EntityTracker {
  readonly #host: Element;
  readonly #context: PageContext<EntitiesProtocol>;
  readonly #observer = new MutationObserver((records) => this.#read(records));
  readonly #keys = new Map<Element, number>();
  readonly #elements = new Map<number, Element>();
  #lastKey = NO_ENTITY;

  constructor(context: PageContext<EntitiesProtocol>) {
    const { host, channel, signal } = context;
    this.#host = host;
    this.#context = context;
    this.#observer.observe(host, { subtree: true, childList: true, attributes: true });
    signal.addEventListener('abort', () => this.#observer.disconnect());
    tagDefinitions.addEventListener('change', this.#scan, { signal });
    channel.handle({
      emit: (key, type, detail) => {
        const element = this.#elements.get(key);
        if (element) emit(element, type, detail);
      },
    });
    this.#scan();
  }

  flush = (): void => this.#read(this.#observer.takeRecords());

  #scan = (): void => {
    this.flush();
    this.#send(new Set(entitiesIn(this.#host)), new Set());
  };

  #read(records: MutationRecord[]): void {
    const moved = new Set<Element>();
    const edited = new Set<Element>();
    for (const record of records) {
      if (record.type === 'attributes') {
        edited.add(record.target as Element);
        continue;
      }
      for (const nodes of [record.removedNodes, record.addedNodes]) {
        for (const node of nodes)
          if (node.nodeType === Node.ELEMENT_NODE) this.#collect(node as Element, moved);
      }
    }
    this.#send(moved, edited);
  }

  #send(moved: Set<Element>, edited: Set<Element>): void {
    const changes: EntityChanges = { attributes: [], places: [], removed: [] };
    const placed: [entity: Element, parent: Element][] = [];

    // An entity that arrives or leaves brings its descendants, which this loop then meets too.
    for (const entity of moved) {
      const parent = this.#parentOf(entity);
      const key = this.#keys.get(entity);
      if (parent) placed.push([entity, parent]);
      const arrivesOrLeaves = key ? !parent : parent;
      if (!arrivesOrLeaves) continue;
      for (const child of entity.children) this.#collect(child, moved);
      if (key) {
        changes.removed.push(key);
        this.#keys.delete(entity);
        this.#elements.delete(key);
      } else {
        this.#keys.set(entity, ++this.#lastKey);
        this.#elements.set(this.#lastKey, entity);
        edited.add(entity);
      }
    }

    for (const [entity, parent] of placed) {
      const previous = this.#previousOf(entity, parent);
      changes.places.push([this.#keyOf(entity), this.#keyOf(parent), this.#keyOf(previous)]);
    }
    for (const element of edited) {
      const key = this.#keys.get(element);
      if (key) changes.attributes.push([key, ...this.#attributesOf(element)]);
    }
    if (changes.attributes.length + changes.places.length + changes.removed.length > 0)
      this.#context.channel.post('apply', [changes]);
  }

  /** Names and values in turn. One that is too long is left out. */
  #attributesOf(entity: Element): string[] {
    // Errors wait, since a listener that edits entities must not do so in the middle of a batch.
    const report = (error: unknown): void => queueMicrotask(() => this.#context.report(error));
    const row: string[] = [];
    for (const name of entity.getAttributeNames()) {
      const text = entity.getAttribute(name)!;
      try {
        checkLength(name, text);
        checkEncoding(name, text, report);
        row.push(name, text);
      } catch (error) {
        report(inPlace(`<${entity.localName}>`, error));
      }
    }
    return row;
  }

  #keyOf(element: Element | undefined): number {
    return (element && this.#keys.get(element)) ?? NO_ENTITY;
  }

  #isCanvas(element: Element): boolean {
    return element.localName === this.#host.localName;
  }

  /** Adds the outermost entities at or in `element`. It looks through wrappers, but not into a canvas. */
  #collect(element: Element, found: Set<Element>): void {
    if (isEntity(element)) found.add(element);
    else if (!this.#isCanvas(element))
      for (let child = element.firstElementChild; child; child = child.nextElementSibling)
        this.#collect(child, found);
  }

  /** The nearest entity above, or else the host. Nothing if `entity` is not this host's. */
  #parentOf(entity: Element): Element | undefined {
    let parent: Element | undefined;
    for (let above = entity.parentElement; above; above = above.parentElement) {
      if (this.#isCanvas(above)) return above === this.#host ? (parent ?? above) : undefined;
      if (isEntity(above)) parent ??= above;
    }
  }

  /** The entity before this one among its parent's, whatever wrappers lie between. */
  #previousOf(entity: Element, parent: Element): Element | undefined {
    for (let from = entity; from !== parent; from = from.parentElement!) {
      const previous = this.#lastEntityFrom(from.previousElementSibling);
      if (previous) return previous;
    }
  }

  /** The last outermost entity at, in or before `element`, among its siblings. */
  #lastEntityFrom(element: Element | null): Element | undefined {
    for (; element; element = element.previousElementSibling) {
      if (isEntity(element)) return element;
      const inner = !this.#isCanvas(element) && this.#lastEntityFrom(element.lastElementChild);
      if (inner) return inner;
    }
  }
}

export default function entities(context: PageContext<EntitiesProtocol>): PageHalf {
  return { flush: new EntityTracker(context).flush };
}
