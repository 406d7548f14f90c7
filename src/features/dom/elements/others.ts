// Elements that add a few members each.
import { host, reportUnsupported, urlOf } from '../host.js';
import { createElement } from '../registry.js';
import { defineHandlers, setHandler } from '../tree/handlers.js';
import { isShown, ON_CONNECT, type ElementNode, type Node } from '../tree/node.js';
import { DocumentFragment } from '../tree/parent-node.js';
import { reflect } from './attribute-views.js';
import { ON_ATTRIBUTE } from './element.js';
import { ACTIVATE, HTMLElement } from './html-element.js';

const URL_PARTS = 'origin protocol host hostname port pathname search hash'.split(' ');

/** On the body, these handlers are the window's. */
const WINDOW_TYPES = new Set([
  ...['load', 'resize', 'scroll', 'focus', 'blur'],
  ...['hashchange', 'popstate', 'pageshow', 'pagehide', 'unload', 'beforeunload'],
]);

export class HTMLBodyElement extends HTMLElement {
  static {
    defineHandlers(this.prototype, [...WINDOW_TYPES], self);
  }

  override [ON_ATTRIBUTE](name: string): void {
    const type = name.slice('on'.length);
    if (!name.startsWith('on') || !WINDOW_TYPES.has(type)) return;
    setHandler(this, type, null);
    setHandler(self, type, this.getAttribute(name));
  }
}

export class HTMLAnchorElement extends HTMLElement {
  static {
    reflect(this, { text: 'target rel download name' });
    // Libraries parse URLs with a link.
    for (const part of URL_PARTS) {
      Object.defineProperty(this.prototype, part, {
        get(this: HTMLAnchorElement) {
          return this.href.includes(':') ? Reflect.get(new URL(this.href), part) : '';
        },
      });
    }
  }

  get href(): string {
    const given = this.getAttribute('href');
    return given === null ? '' : urlOf(given);
  }

  set href(url: string) {
    this.setAttribute('href', url);
  }

  override toString(): string {
    return this.href;
  }

  override [ACTIVATE](): void {
    if (this.href) host.follow(this.href, this.getAttribute('download'));
  }
}

export class HTMLTemplateElement extends HTMLElement {
  readonly content = new DocumentFragment();

  override cloneNode(deep = false): Node {
    const copy = super.cloneNode() as HTMLTemplateElement;
    if (deep) copy.content.append(this.content.cloneNode(true));
    return copy;
  }
}

export class HTMLStyleElement extends HTMLElement {
  static {
    reflect(this, { text: 'type media' });
  }

  /** Holds the rules that code has inserted, each as a piece of the element's text. */
  get sheet(): object {
    const cssRules = this.childNodes.map(({ textContent }) => ({ cssText: textContent }));
    const insertRule = (rule: string, index = 0): number => {
      const holder = new DocumentFragment();
      holder.append(rule);
      this.insertBefore(holder, this.childNodes[index]);
      return index;
    };
    const deleteRule = (index: number): void => this.childNodes[index]?.remove();
    return { ownerNode: this, cssRules, insertRule, deleteRule };
  }
}

const refuseNesting = (): void =>
  reportUnsupported("A nested frame's document", 'Put the frame beside the element.');

/** An `<object>` and an `<embed>` are frames too. */
export class HTMLIFrameElement extends HTMLElement {
  static {
    reflect(this, { url: 'src', text: 'name width height srcdoc' });
  }

  get contentDocument(): null {
    refuseNesting();
    return null;
  }

  override [ON_CONNECT](): void {
    if (['src', 'srcdoc', 'data'].some((name) => this.getAttribute(name))) refuseNesting();
  }

  override [ON_ATTRIBUTE](): void {
    if (isShown(this)) this[ON_CONNECT]();
  }

  get contentWindow(): null {
    return this.contentDocument;
  }
}

export class HTMLDialogElement extends HTMLElement {
  static {
    reflect(this, { flag: 'open' });
  }

  returnValue = '';

  show(): void {
    host.request(this, 'show', []);
  }

  showModal(): void {
    host.request(this, 'showModal', []);
  }

  close(returnValue = this.returnValue): void {
    this.returnValue = returnValue;
    host.request(this, 'close', []);
  }
}

function insertAt(parent: Node, siblings: ElementNode[], tag: string, index: number): ElementNode {
  const next = siblings[index];
  return (next?.parentNode ?? parent).insertBefore(createElement(tag), next);
}

/** A table, or its head, body or foot. */
export class HTMLTableElement extends HTMLElement {
  get rows(): ElementNode[] {
    return this.querySelectorAll(':scope > tr, :scope > * > tr');
  }

  get tBodies(): ElementNode[] {
    return this.querySelectorAll(':scope > tbody');
  }

  insertRow(index = -1): ElementNode {
    if (this.localName !== 'table') return insertAt(this, this.rows, 'tr', index);
    const body = this.tBodies.at(-1) ?? this.appendChild(createElement('tbody'));
    return insertAt(body, this.rows, 'tr', index);
  }

  deleteRow(index: number): void {
    this.rows.at(index)?.remove();
  }
}

export class HTMLTableRowElement extends HTMLElement {
  get cells(): ElementNode[] {
    return this.children;
  }

  insertCell(index = -1): ElementNode {
    return insertAt(this, this.cells, 'td', index);
  }
}

export class HTMLOutputElement extends HTMLElement {
  get value(): string {
    return this.textContent;
  }

  set value(text: unknown) {
    this.textContent = text;
  }
}
