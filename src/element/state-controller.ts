import type { ReactiveController } from '@lit/reactive-element';
import { kebabCase } from '../shared/parse.js';
import { checkStateKeys, type ToElement } from '../protocol.js';
import { StateChangeEvent, type State } from './events.js';
import type { Run } from './run.js';
import type { SceneFeed } from './scene-controller.js';
import type { WorkerCanvasElement } from './worker-canvas.js';

const READY_STATES = ['idle', 'loading', 'running', 'error'];

function freeze<Value>(value: Value): Value {
  if ((Array.isArray(value) || value?.constructor === Object) && !Object.isFrozen(value)) {
    Object.values(Object.freeze(value)).forEach(freeze);
  }
  return value;
}

function asText(value: unknown): string {
  try {
    return typeof value === 'object' && value ? JSON.stringify(value) : `${value ?? ''}`;
  } catch {
    return '';
  }
}

/** Shows the scene's state as properties, CSS states, text and events. None of it is trusted. */
export class StateController implements ReactiveController, SceneFeed {
  state: State = freeze({});

  readonly #host: WorkerCanvasElement;
  /** Absent in browsers without `:state()`. */
  readonly #cssStates?: Set<string>;
  readonly #properties = new Set<string>();
  /** What each text held before the state filled it. */
  readonly #placeholders = new WeakMap<Element, string>();

  constructor(host: WorkerCanvasElement) {
    (this.#host = host).addController(this);
    if (CSS.supports('selector(:state(a))')) this.#cssStates = host.attachInternals().states;
  }

  attach({ connection }: Run): void {
    connection.expose({ '@state': (changes) => this.#merge(changes) } satisfies Partial<ToElement>);
  }

  reset(): void {
    const keys = Object.keys(this.state);
    for (const key of this.#properties) delete this.#host[key as keyof object];
    this.#properties.clear();
    this.#show({}, keys);
  }

  hostUpdated(): void {
    for (const name of READY_STATES) this.#toggle(name, name === this.#host.readyState);
    this.#fillTexts();
  }

  #merge(changes: [string, unknown][]): void {
    const patch = Object.fromEntries(changes);
    const state = { ...this.state, ...patch };
    checkStateKeys(Object.keys(state).length);
    const changed = Object.keys(patch);
    for (const key of changed) {
      // Frameworks keep their own data on elements, under names that start with _ or $.
      if (key in this.#host || !/^\p{L}/u.test(key)) continue;
      this.#properties.add(key);
      Object.defineProperty(this.#host, key, { get: () => this.state[key], configurable: true });
    }
    this.#show(state, changed);
  }

  #show(state: State, changed: string[]): void {
    if (changed.length === 0) return;
    this.state = freeze(state);
    for (const key of changed)
      if (!READY_STATES.includes(key)) this.#toggle(key, state[key] === true);
    this.#fillTexts();
    this.#host.dispatchEvent(new StateChangeEvent(state, changed));
    for (const key of changed) {
      this.#host.dispatchEvent(new CustomEvent(`${kebabCase(key)}-change`, { detail: state[key] }));
    }
  }

  #toggle(name: string, on: boolean): void {
    this.#cssStates?.[on ? 'add' : 'delete'](name);
  }

  #fillTexts(): void {
    const host = this.#host;
    // The text of a script or a style is code.
    for (const element of host.querySelectorAll('[data-scene-state]:not(script,style)')) {
      if (element.parentElement!.closest(host.localName) !== host) continue;
      const key = element.getAttribute('data-scene-state')!.trim();
      const isSet = Object.hasOwn(this.state, key);
      if (isSet && !this.#placeholders.has(element))
        this.#placeholders.set(element, element.textContent);
      const text = isSet ? asText(this.state[key]) : this.#placeholders.get(element);
      if (text !== undefined && element.textContent !== text) element.textContent = text;
    }
  }
}
