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

/** Carries an error's other properties. Threads have one, and an element does without. */
export interface FieldCodec {
  pack(error: Error): Record<string, unknown>;
  unpack(fields: unknown, error: Error): void;
}

export function packError(
  thrown: unknown,
  withStack = true,
  codec?: FieldCodec,
  depth = 0,
): PackedError {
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
    if (codec) packed.fields = codec.pack(thrown);
  }
  if (typeof code === 'string' || typeof code === 'number') packed.code = code;
  if (cause !== undefined && depth < MAX_CAUSES)
    packed.cause = packError(cause, withStack, codec, depth + 1);
  return packed;
}

/** Takes anything, since the sender may not be trusted. */
export function unpackError(
  packed: PackedError | undefined,
  codec?: FieldCodec,
  depth = 0,
): unknown {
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
  if (cause && depth < MAX_CAUSES) error.cause = unpackError(cause, codec, depth + 1);
  codec?.unpack(fields, error);
  return error;
}
