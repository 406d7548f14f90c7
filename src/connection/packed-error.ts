import { WorkerCanvasError, type ErrorCode } from '../shared/errors.js';

/** A thrown value as plain data. Structured cloning alone would lose a custom name and the code. */
export interface PackedError {
  name?: string;
  message?: string;
  stack?: string;
  code?: string | number;
  cause?: PackedError;
  /** What was thrown, when it was not an error. */
  value?: unknown;
}

/** Also ends a chain of causes that loops. */
const MAX_CAUSES = 8;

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
  if (withStack) packed.stack = stack;
  if (typeof code === 'string' || typeof code === 'number') packed.code = code;
  if (cause !== undefined && depth < MAX_CAUSES)
    packed.cause = packError(cause, withStack, depth + 1);
  return packed;
}

/** Takes anything, since the sender may not be trusted. */
export function unpackError(packed: PackedError | undefined, depth = 0): unknown {
  if (typeof packed?.message !== 'string') return packed?.value;
  const { name, message, stack, code, cause } = packed;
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
  return error;
}
