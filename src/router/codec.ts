// Values as messages. A message is JSON text, in which `{ $: kind, v: contents }` stands for what
// JSON lacks. If the value holds binary data, the message is bytes: the text's length, the text,
// then each buffer in turn. Decoding never allocates more than a small multiple of what arrived.
//
// Not `@msgpack/msgpack`: its decoder has no limit on nesting and allocates what a header claims,
// so under a kilobyte from a client can take over 100 MB. It would also need extensions for typed
// arrays, maps, sets and `undefined`.
import { setOwn } from '../shared/clone.js';
import { packError, unpackError } from '../connection/packed-error.js';
import { WorkerCanvasError } from '../shared/errors.js';
import { concat, toBytes, type Message } from './message.js';
import { fitsDepth, isPlainJson } from './plain-json.js';

/** Well above what a server lets in, so that it can always wrap and pass on what it accepted. */
export const MAX_DEPTH = 128;

const HEADER = 4;
const VIEWS = new Set([
  'DataView',
  'Uint8ClampedArray',
  'Int8Array',
  'Int16Array',
  'Int32Array',
  'Uint8Array',
  'Uint16Array',
  'Uint32Array',
  'Float16Array',
  'Float32Array',
  'Float64Array',
  'BigInt64Array',
  'BigUint64Array',
]);

const utf8Decoder = new TextDecoder('utf-8', { fatal: true });

const tagged = ($: string, v?: unknown): object => ({ $, v });

const tooDeep = (maxDepth: number): Error =>
  new WorkerCanvasError(
    'limit',
    `A message is nested over ${maxDepth} levels deep, or contains itself. Flatten it.`,
  );

/** Turns a value into a message. Throws `not-cloneable`, naming the path, or `limit`. */
export function encode(value: unknown, maxDepth = MAX_DEPTH): Message {
  return isPlainJson(value, maxDepth) ? JSON.stringify(value) : encodeTagged(value, maxDepth);
}

function encodeTagged(value: unknown, maxDepth: number): Message {
  const buffers: Uint8Array[] = [];
  const path: (string | number)[] = [];

  function packAt(key: string | number, item: unknown): unknown {
    path.push(key);
    const packed = pack(item);
    path.pop();
    return packed;
  }

  function packList(items: readonly unknown[]): unknown[] {
    const list = [];
    for (let index = 0; index < items.length; index++) list.push(packAt(index, items[index]));
    return list;
  }

  function packObject(object: Record<string, unknown>): object {
    const keys = Object.keys(object);
    if (keys.includes('$') || keys.includes('__proto__')) {
      return tagged(
        'Object',
        keys.flatMap((key) => [key, packAt(key, object[key])]),
      );
    }
    const packed: Record<string, unknown> = {};
    for (const key of keys) packed[key] = packAt(key, object[key]);
    return packed;
  }

  function pack(item: unknown): unknown {
    if (typeof item === 'string' || typeof item === 'boolean' || item === null) return item;
    if (typeof item === 'number') {
      if (Object.is(item, -0)) return tagged('Number', '-0');
      return Number.isFinite(item) ? item : tagged('Number', String(item));
    }
    if (item === undefined) return tagged('Undefined');
    if (typeof item === 'bigint') return tagged('BigInt', item.toString(16));
    if (path.length >= maxDepth) throw tooDeep(maxDepth);
    if (Array.isArray(item)) return packList(item);
    // Asking for the kind is slow, and most objects are plain.
    if (Object.getPrototypeOf(item) === Object.prototype)
      return packObject(item as Record<string, unknown>);

    const kind = Object.prototype.toString.call(item).slice(8, -1);
    if (kind === 'Object') return packObject(item as Record<string, unknown>);
    if (kind === 'Date') return tagged(kind, String(Number(item)));
    if (kind === 'Set') return tagged(kind, packList([...(item as Set<unknown>)]));
    if (kind === 'Map') return tagged(kind, packList([...(item as Map<unknown, unknown>)].flat()));
    if (item instanceof Error) return tagged('Error', packObject({ ...packError(item, false) }));
    if (kind === 'ArrayBuffer' || ArrayBuffer.isView(item)) {
      const bytes = ArrayBuffer.isView(item)
        ? new Uint8Array(item.buffer, item.byteOffset, item.byteLength)
        : new Uint8Array(item as ArrayBuffer);
      buffers.push(bytes);
      return tagged(kind, bytes.length);
    }
    // The leading indexes are places in a frame, which mean nothing to the sender.
    const name = path
      .map((key) => (typeof key === 'string' ? `.${key}` : `[${key}]`))
      .join('')
      .replace(/^(\[\d+])*\.?/, '');
    throw new WorkerCanvasError(
      'not-cloneable',
      `${name ? `"${name}"` : 'A value'} (${kind}) cannot be sent over a network. Send plain data in its place.`,
    );
  }

  const text = JSON.stringify(pack(value));
  if (buffers.length === 0) return text;
  const head = toBytes(text);
  const message = concat([new Uint8Array(HEADER), head, ...buffers]);
  new DataView(message.buffer).setUint32(0, head.length);
  return message;
}

/** Quotes are everywhere in JSON, so the search for a rare character comes first. */
const hasTags = (text: string): boolean => text.includes('$') && text.includes('"$"');

/**
 * Turns a message back into a value. Takes anything, and throws only a `WorkerCanvasError`. A typed
 * array that this engine lacks becomes `undefined` if there is an `onMissing` to hear of it.
 */
export function decode(
  message: string | Uint8Array,
  maxDepth = MAX_DEPTH,
  onMissing: (error: Error) => void = raise,
): unknown {
  try {
    if (typeof message !== 'string' || hasTags(message)) {
      return decodeTagged(message, maxDepth, onMissing);
    }
    const value: unknown = JSON.parse(message);
    // Each level takes two characters, so a short message needs no check.
    if (message.length > 2 * maxDepth && !fitsDepth(value, maxDepth)) throw tooDeep(maxDepth);
    return value;
  } catch (error) {
    if (error instanceof WorkerCanvasError) throw error;
    throw new WorkerCanvasError(
      'unsupported',
      'A message could not be read. Check that both ends run the same version.',
    );
  }
}

function raise(error: Error): never {
  throw error;
}

function decodeTagged(
  message: string | Uint8Array,
  maxDepth: number,
  onMissing: (error: Error) => void,
): unknown {
  let offset = 0;

  function take(length: unknown): Uint8Array {
    const end = offset + (length as number);
    if (typeof message === 'string' || !Number.isInteger(length)) throw new TypeError('No bytes');
    if (end < offset || end > message.length) throw new RangeError('Too few bytes');
    const bytes = message.subarray(offset, end);
    offset = end;
    return bytes;
  }

  function unpackPairs(list: unknown, depth: number): [unknown, unknown][] {
    const items = unpackList(list, depth);
    return Array.from({ length: items.length / 2 }, (_, at) => [items[2 * at], items[2 * at + 1]]);
  }

  function unpackList(list: unknown, depth: number): unknown[] {
    if (!Array.isArray(list)) throw new TypeError('Not a list');
    for (let index = 0; index < list.length; index++) list[index] = unpack(list[index], depth + 1);
    return list;
  }

  function unpackTagged(kind: unknown, contents: unknown, depth: number): unknown {
    if (kind === 'Undefined') return undefined;
    if (kind === 'Number') return Number(contents as string);
    // Hexadecimal, because parsing a long decimal takes more than linear time.
    if (kind === 'BigInt') {
      const digits = contents as string;
      return digits.startsWith('-') ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
    }
    if (depth >= maxDepth) throw tooDeep(maxDepth);
    if (kind === 'Date') return new Date(Number(contents));
    if (kind === 'Set') return new Set(unpackList(contents, depth));
    if (kind === 'Map') return new Map(unpackPairs(contents, depth));
    if (kind === 'Error') return unpackError(unpackFields(contents as object, depth));
    if (kind === 'Object') {
      const object = {};
      for (const [key, item] of unpackPairs(contents, depth)) setOwn(object, String(key), item);
      return object;
    }
    // A copy is aligned, and shows nothing of the memory around it.
    const { buffer } = new Uint8Array(take(contents));
    if (kind === 'ArrayBuffer') return buffer;
    if (typeof kind !== 'string' || !VIEWS.has(kind)) throw new TypeError('Unknown kind');
    const View = Reflect.get(globalThis, kind);
    if (View) return new View(buffer);
    const advice = `The receiver's JavaScript engine has no ${kind}. Send another kind of array.`;
    onMissing(new WorkerCanvasError('unsupported', advice));
    return undefined;
  }

  function unpackFields(object: object, depth: number): object {
    const fields = object as Record<string, unknown>;
    for (const key of Object.keys(fields)) fields[key] = unpack(fields[key], depth + 1);
    return fields;
  }

  function unpack(item: unknown, depth: number): unknown {
    if (typeof item !== 'object' || item === null) return item;
    if ('$' in item) return unpackTagged(item.$, (item as { v?: unknown }).v, depth);
    if (depth >= maxDepth) throw tooDeep(maxDepth);
    return Array.isArray(item) ? unpackList(item, depth) : unpackFields(item, depth);
  }

  if (typeof message === 'string') return unpack(JSON.parse(message), 0);
  const length = take(HEADER).reduce((sum, byte) => sum * 256 + byte);
  return unpack(JSON.parse(utf8Decoder.decode(take(length))), 0);
}

/** A deep copy of `value`, as the other end of a network would get it. */
export const copy = <T>(value: T, maxDepth?: number): T => decode(encode(value, maxDepth)) as T;
