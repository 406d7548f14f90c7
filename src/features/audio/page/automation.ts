import { PARAM_METHODS, type ParamMethod } from '../nodes.js';

const LISTENER_AT_FIRST = { position: [0, 0, 0], forward: [0, 0, -1], up: [0, 1, 0] };
const listeners = new WeakMap<AudioListener, Record<string, number[]>>();

export function automate(param: AudioParam, method: string, args: unknown[], held = 0): void {
  const [first] = args as [number];
  if (method === 'value') {
    param.value = first;
  } else if (method === 'cancelAndHoldAtTime' && !(method in param)) {
    // Firefox lacks it.
    (param as AudioParam).cancelScheduledValues(first).linearRampToValueAtTime(held, first);
  } else if (PARAM_METHODS.includes(method as ParamMethod)) {
    Reflect.apply(param[method as ParamMethod], param, args);
  } else {
    throw new TypeError(`An AudioParam has no method "${method}".`);
  }
}

/** Firefox's listener has no parameters, so it goes straight to where one such as `upX` is headed. */
export function moveListener(
  listener: AudioListener,
  name: string,
  method: string,
  to: unknown,
): void {
  if (method.startsWith('cancel')) return;
  const vectors = listeners.get(listener) ?? structuredClone(LISTENER_AT_FIRST);
  const value = to instanceof Float32Array ? to.at(-1) : to;
  listeners.set(listener, vectors);
  Reflect.get(vectors, name.slice(0, -1))['XYZ'.indexOf(name.at(-1)!)] = value;
  Reflect.apply(listener.setPosition, listener, vectors.position!);
  Reflect.apply(listener.setOrientation, listener, [...vectors.forward!, ...vectors.up!]);
}
