import { WorkerCanvasError } from '../shared/errors.js';
import { encode } from './codec.js';
import { toLine } from './lines.js';
import type { Limits, Props } from './protocol.js';

const MAX_NAME_LENGTH = 256;

/** Checks the name of a room, a topic or a prop. */
export function assertName(name: unknown, what: string): asserts name is string {
  if (typeof name !== 'string') throw new TypeError(`The name of ${what} must be a string.`);
  if (name.length <= MAX_NAME_LENGTH) return;
  throw new WorkerCanvasError(
    'limit',
    `The name of ${what} is over ${MAX_NAME_LENGTH} characters long. Shorten it.`,
  );
}

export function assertPatch(patch: unknown): asserts patch is Props {
  if (Object.prototype.toString.call(patch) !== '[object Object]') {
    throw new TypeError('Give props as an object, such as { x: 10 }.');
  }
  for (const key of Object.keys(patch as Props)) assertName(key, 'a prop');
}

/** How deep props may be. A join puts them two levels down in its message. */
export const propsDepth = (limits: Limits): number => limits.depth - 2;

/** A new object: `props` with `patch` applied. `undefined` removes a key. */
export function patched(props: Props | undefined, patch: Props): Props {
  const result = { ...props, ...patch };
  for (const key in patch) if (patch[key] === undefined) delete result[key];
  return result;
}

/** As `patched`, for a patch that nobody else will change. One that sets every key, in order, is the result. */
export function superseded(props: Props | undefined, patch: Props): Props {
  const keys = Object.keys(props ?? patch);
  let count = 0;
  for (const key in patch)
    if (key !== keys[count++] || patch[key] === undefined) return patched(props, patch);
  return count === keys.length ? patch : patched(props, patch);
}

export const isPrimitive = (value: unknown): boolean =>
  value === null || (typeof value !== 'object' && typeof value !== 'function');

/** Equal for values that would arrive as equal. */
export const fingerprint = (value: unknown): string => toLine(encode(value));

export const isSame = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) ||
  (typeof a === 'object' && typeof b === 'object' && fingerprint(a) === fingerprint(b));

export const propsTooLarge = (limit: number): Error =>
  new WorkerCanvasError(
    'limit',
    `These props would be over ${limit} bytes. Remove some, or raise the server's limits.propsSize.`,
  );

export const notHost = (room: string): Error =>
  new WorkerCanvasError(
    'blocked',
    `Only the host of "${room}" may do that. Check room.host first.`,
  );
