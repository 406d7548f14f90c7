import type { FieldCodec } from './packed-error.js';

const PACKED_APART = new Set(['name', 'message', 'stack', 'cause']);

export const errorFields: FieldCodec = {
  pack(error) {
    const fields: Record<string, unknown> = {};
    const keys = Object.keys(error).filter((key) => !PACKED_APART.has(key));
    if (error instanceof AggregateError) keys.push('errors');
    for (const key of keys) {
      try {
        fields[key] = structuredClone(Reflect.get(error, key));
      } catch {
        // A field that cannot be copied, such as a socket, must not cost the caller the error.
      }
    }
    return fields;
  },

  /** A field never replaces what every error has, such as `toString` or `__proto__`. */
  unpack(fields, error) {
    if (!fields || typeof fields !== 'object') return;
    for (const [key, value] of Object.entries(fields)) {
      if (!(key in error)) Reflect.set(error, key, value);
    }
  },
};
