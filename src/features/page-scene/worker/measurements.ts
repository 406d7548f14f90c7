import type { Element } from '../../dom/elements/element.js';
import type { Box } from '../../dom/model.js';
import type { Change } from '../../dom/tree/changes.js';
import { changes, isElement, type Node } from '../../dom/tree/node.js';
import { computeValue, defaultStyle, isInherited } from '../../dom/window/default-style.js';
import { host } from '../../dom/host.js';
import { MEASURED_STYLES, type Layout, type Measure } from '../protocol.js';
import { declarationsIn, type Cascade } from './cascade.js';
import type { Mirror } from './mirror.js';

/** How an element differs from the one that was measured. */
interface Drift {
  /** Its inline style as it was. */
  style?: string;
  /** The attributes by which other rules may apply to it, as they were. */
  class?: string;
  id?: string;
  hidden?: string;
  isMoved?: boolean;
  hasNewContent?: boolean;
}

const STYLING_ATTRIBUTES = new Set(['style', 'class', 'id', 'hidden']);

const wordsOf = (text: string | null): string[] => text?.match(/\S+/g) ?? [];

/** The classes and ids that an element has gained or lost. */
function changedNames(element: Element, drift: Drift): string[] {
  return (['class', 'id'] as const).flatMap((attribute) => {
    if (drift[attribute] === undefined) return [];
    const [before, now] = [wordsOf(drift[attribute]), wordsOf(element.getAttribute(attribute))];
    return [...before, ...now].filter((name) => before.includes(name) !== now.includes(name));
  });
}

export const parentOf = (element: Element): Element | null =>
  element.parentElement as Element | null;

/** What the frame last said of each element, and what scripts have changed since. */
export class Measurements {
  readonly #mirror: Mirror;
  readonly #cascade: Cascade;
  readonly #measures = new WeakMap<Element, Measure>();
  /** Since each element was measured. */
  #drifts = new Map<Element, Drift>();
  /** Since the last batch left, which is all that remains once that has been measured. */
  #unsent = new Map<Element, Drift>();

  constructor(mirror: Mirror, cascade: Cascade) {
    this.#mirror = mirror;
    this.#cascade = cascade;
    changes.watch((change) => this.#note(change));
  }

  noteSent(): void {
    this.#unsent = new Map();
  }

  receive({ batch, measures, isComplete }: Layout): void {
    const isCurrent = batch === this.#mirror.sent;
    for (const [id, measure] of measures) {
      const element = this.#mirror.elementOf(id);
      if (!element) continue;
      this.#measures.set(element, measure);
      const unsent = this.#unsent.get(element);
      if (isCurrent && unsent) this.#drifts.set(element, { ...unsent });
      else if (isCurrent) this.#drifts.delete(element);
    }
    if (isCurrent && isComplete)
      this.#drifts = new Map([...this.#unsent].map(([element, drift]) => [element, { ...drift }]));
  }

  /** Absent for an element that is new where it stands. */
  measureOf(element: Element): Measure | undefined {
    return this.#drifts.get(element)?.isMoved ? undefined : this.#measures.get(element);
  }

  boxOf(element: Element): Box | undefined {
    return this.measureOf(element)?.box;
  }

  /** Whether the element, and all above it, are as they were measured. */
  isFresh(element: Element | null): boolean {
    if (!element) return true;
    const isSame = this.#measures.has(element) && !this.#drifts.has(element);
    return isSame && !this.hasNewBuffer(element) && this.isFresh(parentOf(element));
  }

  hasNewBuffer(element: Element): boolean {
    const [width, height] = this.#measures.get(element)?.buffer ?? [];
    if (width === undefined) return false;
    return width !== Reflect.get(element, 'width') || height !== Reflect.get(element, 'height');
  }

  hasNewContent(element: Element): boolean {
    return Boolean(this.#drifts.get(element)?.hasNewContent);
  }

  /** Whether the measured value of a CSS property may no longer hold. */
  differs(element: Element, name: string): boolean {
    if (!this.measureOf(element)) return true;
    const drift = this.#drifts.get(element);
    if (!drift) return false;
    const { style, hidden } = drift;
    if (name === 'display' && hidden !== undefined) return true;
    if (this.#cascade.dependsOn(name, changedNames(element, drift))) return true;
    return (
      style !== undefined && declarationsIn(style).get(name) !== this.#cascade.inline(element, name)
    );
  }

  declared(element: Element, name: string): string | undefined {
    const value = this.#cascade.declared(element, name);
    return value && computeValue(name, value, (variable) => this.styleOf(element, variable));
  }

  /** The computed value of a CSS property, bar those that come from the box. */
  styleOf(element: Element, name: string): string {
    const measured = this.measureOf(element)?.styles[MEASURED_STYLES.indexOf(name)];
    if (measured !== undefined && !this.differs(element, name)) return measured;
    const declared = this.declared(element, name);
    if (declared && declared !== 'inherit') return declared;
    const parent = parentOf(element);
    if (parent && (declared || isInherited(name))) return this.styleOf(parent, name);
    // The host's variables do not style the frame, but scripts may ask for them.
    const hosts =
      name.startsWith('--') || name === 'color-scheme' ? host.page.style(name) : undefined;
    return hosts ?? defaultStyle(element, name);
  }

  #note(change: Change<Node>): void {
    if (this.#mirror.isMuted) return;
    if (change.type === 'attributes' && STYLING_ATTRIBUTES.has(change.name))
      this.#mark(change.target, { [change.name]: change.oldValue ?? '' });
    else if (change.type === 'characterData')
      this.#mark(change.target.parentNode, { hasNewContent: true });
    else if (change.type === 'childList') {
      this.#mark(change.target, { hasNewContent: true });
      this.#mark(change.added ?? null, { isMoved: true });
    }
  }

  /** What was noted earlier stays, since it tells of the state that was measured. */
  #mark(node: Node | null, drift: Drift): void {
    const element = node as Element;
    if (!isElement(node) || (this.#mirror.idOf(node) === undefined && !this.#measures.has(element)))
      return;
    for (const drifts of [this.#drifts, this.#unsent])
      drifts.set(element, { ...drift, ...drifts.get(element) });
  }
}
