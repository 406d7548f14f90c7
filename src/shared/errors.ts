export type ErrorCode =
  | 'load-failed'
  | 'scene-error'
  | 'blocked'
  | 'unsupported'
  | 'bad-attribute'
  | 'not-cloneable'
  | 'no-such-method'
  | 'timeout'
  | 'closed'
  | 'limit';

/** A failure that the library itself detected. Branch on `code`; the message is for people. */
export class WorkerCanvasError extends Error {
  /** Each worker file and CDN entry has its own copy of this class. @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === 'WorkerCanvasError';
  }

  override name = 'WorkerCanvasError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, cause?: unknown) {
    super(message, cause === undefined ? {} : { cause });
    this.code = code;
  }
}

/** The same failure, with the place where it was met ahead of its message. */
export function inPlace(place: string, error: unknown): WorkerCanvasError {
  const { code, message } = error as WorkerCanvasError;
  return new WorkerCanvasError(code, `${place}: ${message}`);
}

/** One line about a thrown value, for use inside another error's message. */
export function describe(thrown: unknown): string {
  try {
    return String(thrown);
  } catch {
    return typeof thrown;
  }
}
