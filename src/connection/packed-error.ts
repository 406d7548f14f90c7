import { WorkerCanvasError, type ErrorCode } from '../shared/errors.js';

/** A thrown value as plain data. Structured cloning alone would lose a custom name and the code. */
export interface PackedError {
  name?: string;
  message?: string;
  stack?: string;
  code?: string | number;
  cause?: PackedError;
  /** Its other properties, such as `status`. They travel only where the stack does. */
  fields?: Record<string, unknown>;
  /** What was thrown, when it was not an error. */
  value?: unknown;
}

/** Also ends a chain of causes that loops. */
const MAX_CAUSES = 8;
const PACKED_APART = new Set(['name', 'message', 'stack', 'cause']);

export function packError(thrown: unknown, withStack = true, depth = 0): PackedError {
  if (!(thrown instanceof Error)) {
    try {
      return { value: structuredClone(thrown) };
    } catch {
      return { value: typeof thrown };
    }
  }
  const { name, message, stack, cause, code } = thrown as Error & { code?: unknown };
  const packed: PackedError = { name, message };
  if (withStack) {
    packed.stack = stack;
    packed.fields = packFields(thrown);
  }
  if (typeof code === 'string' || typeof code === 'number') packed.code = code;
  if (cause !== undefined && depth < MAX_CAUSES)
    packed.cause = packError(cause, withStack, depth + 1);
  return packed;
}

function packFields(error: Error): Record<string, unknown> {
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
}

/** Takes anything, since the sender may not be trusted. */
export function unpackError(packed: PackedError | undefined, depth = 0): unknown {
  if (typeof packed?.message !== 'string') return packed?.value;
  const { name, message, stack, code, cause, fields } = packed;
  const Type = [TypeError, RangeError, SyntaxError, ReferenceError].find(
    (type) => type.name === name,
  );
  const error =
    name === 'WorkerCanvasError'
      ? new WorkerCanvasError(code as ErrorCode, message)
      : new (Type ?? Error)(message);
  if (typeof name === 'string') error.name = name;
  if (typeof stack === 'string') error.stack = stack;
  if (code !== undefined) Object.assign(error, { code });
  if (cause && depth < MAX_CAUSES) error.cause = unpackError(cause, depth + 1);
  if (fields && typeof fields === 'object') unpackFields(fields, error);
  return error;
}

/** A field never replaces what every error has, such as `toString` or `__proto__`. */
function unpackFields(fields: object, error: Error): void {
  for (const [key, value] of Object.entries(fields)) {
    if (!(key in error)) Reflect.set(error, key, value);
  }
}
