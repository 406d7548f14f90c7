import { host } from '../host.js';
import { startedScripts } from '../tree/markup.js';
import { COPY, isShown, ON_CONNECT, type Node } from '../tree/node.js';
import { reflect } from './attribute-views.js';
import { ON_ATTRIBUTE } from './element.js';
import { HTMLElement } from './html-element.js';

export class HTMLScriptElement extends HTMLElement {
  static {
    reflect(this, {
      url: 'src',
      text: 'type charset integrity crossOrigin',
      flag: 'defer noModule',
    });
  }

  static supports(type: string): boolean {
    return ['classic', 'module', 'importmap'].includes(type);
  }

  /** Unlike one in markup, a script that code adds waits for no other, unless this is cleared. */
  async = true;

  get text(): string {
    return this.textContent;
  }

  set text(code: string) {
    this.textContent = code;
    this.#start();
  }

  override [ON_CONNECT](): void {
    this.#start();
  }

  override [ON_ATTRIBUTE](name: string): void {
    if (name === 'src') this.#start();
  }

  override [COPY](): Node {
    const copy = super[COPY]();
    if (startedScripts.has(this)) startedScripts.add(copy);
    return copy;
  }

  #start(): void {
    const isEmpty = !this.getAttribute('src') && !this.textContent;
    if (isEmpty || startedScripts.has(this) || !isShown(this)) return;
    startedScripts.add(this);
    host.runScript(this);
  }
}
