import { kebabCase } from '../../shared/case.js';
import { isContainer } from '../../shared/equal.js';
import { fire } from '../../shared/fire.js';
import type { PageContext, PageHalf } from '../page-half.js';
import { StateChangeEvent, type State } from './events.js';
import { checkKeyCount, type StateProtocol } from './protocol.js';
import { fillTexts } from './texts.js';

const NO_STATE: State = Object.freeze({});
const states = new WeakMap<Element, State>();

export const stateOf = (host: Element): State => states.get(host) ?? NO_STATE;

function freeze<Value>(value: Value): Value {
  if (isContainer(value) && !Object.isFrozen(value))
    Object.values(Object.freeze(value)).forEach(freeze);
  return value;
}

/** Shows the scene's state as properties, CSS states, text and events. */
export default function state(context: PageContext<StateProtocol>): PageHalf {
  const { host, channel, setCssState } = context;
  const properties = new Set<string>();

  function addProperty(key: string): void {
    // Frameworks keep their own data on elements, under names that start with _ or $.
    if (key in host || !/^\p{L}/u.test(key)) return;
    properties.add(key);
    Object.defineProperty(host, key, { get: () => stateOf(host)[key], configurable: true });
  }

  function show(next: State, changed: string[]): void {
    if (changed.length === 0) return;
    states.set(host, freeze(next));
    for (const key of changed) setCssState(key, next[key] === true);
    fillTexts(host, next);
    fire(host, new StateChangeEvent(next, changed));
    for (const key of changed)
      fire(host, new CustomEvent(`${kebabCase(key)}-change`, { detail: next[key] }));
  }

  channel.handle({
    merge(changes) {
      const patch = Object.fromEntries(changes);
      const next = { ...stateOf(host), ...patch };
      checkKeyCount(Object.keys(next).length);
      Object.keys(patch).forEach(addProperty);
      show(next, Object.keys(patch));
    },
  });

  return {
    update: () => fillTexts(host, stateOf(host)),
    discard() {
      for (const key of properties) Reflect.deleteProperty(host, key);
      show(NO_STATE, Object.keys(stateOf(host)));
    },
  };
}
