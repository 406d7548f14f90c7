import { packError, unpackError, type FieldCodec, type PackedError } from './packed-error.js';
import { describe, WorkerCanvasError } from '../shared/errors.js';
import { auditor } from './audit.js';
import {
  ABORT,
  AUDIT,
  BATCH,
  CALL,
  CLOSE,
  MAX_BATCH,
  POST,
  PUBLISH,
  RESULT,
  THROW,
  type Frame,
  type SingleFrame,
} from './frames.js';
import { Outbox } from './outbox.js';
import { watched, type PendingCall } from './pending-call.js';
import type { Movable } from './transfer.js';
import type { Transport } from './transport.js';
import type { CallContext, CallOptions, ConnectionHooks, Methods } from './types.js';

/** An incoming call. Few methods read `this.signal`, so its controller is made on demand. */
interface Invocation {
  controller?: AbortController;
}

/** What a frame that means nothing counts for. A slow page must still know a flood of them. */
const SENSELESS_COST = 3;
const INVOCATION = Symbol();

const controllerOf = (invocation: Invocation): AbortController =>
  (invocation.controller ??= new AbortController());

/** A connection without its topics, which is all that an element and its scene need. */
export class Endpoint {
  /** Resolves once either end has closed, or the link is lost. Never rejects. */
  readonly closed: Promise<void>;

  readonly #transport: Transport;
  readonly #hooks: ConnectionHooks;
  readonly #outbox: Outbox;
  readonly #context: object;
  readonly #methods = new Map<string, Methods[string]>();
  readonly #pending = new Map<number, PendingCall>();
  readonly #running = new Map<number, Invocation>();
  /** Posts have no caller to abort them, so they share one signal. */
  readonly #posted: Invocation = {};
  readonly #postContext: CallContext;
  readonly #audit = auditor({
    pending: this.#pending,
    running: this.#running,
    report: (error) => this.reportError(error),
  });
  #lastId = 0;
  #reason?: Error;
  #resolveClosed!: () => void;

  /** @internal */
  constructor(transport: Transport, hooks: ConnectionHooks = {}) {
    this.#transport = transport;
    this.#hooks = hooks;
    this.#outbox = new Outbox(transport, (error) => this.#end(error));
    this.#context = Object.create(hooks.context ?? {}, {
      signal: {
        get(this: { [INVOCATION]: Invocation }) {
          return controllerOf(this[INVOCATION]).signal;
        },
      },
    });
    this.#postContext = this.#contextFor(this.#posted);
    this.closed = new Promise((resolve) => (this.#resolveClosed = resolve));
    transport.listen(
      (frame) => this.#receive(frame as Frame),
      (reason) => this.#end(reason),
    );
  }

  /** Why the connection closed, or `undefined` while it is open. */
  get reason(): Error | undefined {
    return this.#reason;
  }

  /** Runs a method that the other end exposes. */
  call(name: string, args: readonly unknown[] = [], options: CallOptions = {}): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const { signal, timeout, transfer } = options;
      if (this.#reason) throw this.#reason;
      signal?.throwIfAborted();
      const id = ++this.#lastId;
      const call = { resolve, reject };
      const frame: SingleFrame = [CALL, id, name, ...checked(name, args)];
      this.#pending.set(
        id,
        signal || timeout != null
          ? watched(call, name, options, (reason) => this.#giveUp(id, reason))
          : call,
      );
      try {
        this.#outbox.send(frame, 3, transfer);
      } catch (error) {
        this.#take(id)?.reject(error);
      }
    });
  }

  /** Runs a method with no reply. Does nothing once closed. */
  post(name: string, args: readonly unknown[] = [], transfer?: Movable[]): void {
    this.sendFrame([POST, name, ...checked(name, args)], 2, transfer);
  }

  /** Adds the object's own functions to those that the other end may run. */
  expose(methods: Methods): void {
    for (const [name, method] of Object.entries(methods)) {
      if (typeof method === 'function') this.#methods.set(name, method);
    }
  }

  /** Ends the conversation. Pending calls at both ends reject with `closed`, or with `reason`. */
  close(reason?: Error): void {
    // As a listener or a promise handler, this is passed other things.
    if (!(reason instanceof Error)) reason = undefined;
    try {
      this.sendFrame(reason ? [CLOSE, this.#pack(reason)] : [CLOSE]);
    } catch {
      // The link is already gone, which tells the other end as much.
    }
    this.#end(reason);
  }

  /** How many of the other end's calls wait for their answers. @internal */
  protected get unanswered(): number {
    return this.#running.size;
  }

  /** @internal */
  protected fieldCodec?(): FieldCodec;

  /** @internal */
  protected onPublish?(topic: string, data: unknown): void;

  /** @internal */
  protected sendFrame(frame: SingleFrame, payloadAt?: number, transfer?: Movable[]): void {
    if (!this.#reason) this.#outbox.send(frame, payloadAt, transfer);
  }

  #take(id: number): PendingCall | undefined {
    const call = this.#pending.get(id);
    this.#pending.delete(id);
    return call;
  }

  #giveUp(id: number, reason: unknown): void {
    this.#take(id)?.reject(reason);
    this.sendFrame([ABORT, id]);
  }

  /** Takes anything, since the other end may not be trusted. What makes no sense is ignored. */
  #receive(frame: Frame, batched = false): void {
    if (!Array.isArray(frame)) return this.#hooks.meter?.(SENSELESS_COST);
    const call = (frame[0] === RESULT || frame[0] === THROW) && this.#take(frame[1]);
    if (call)
      return frame[0] === THROW
        ? call.reject(unpackError(frame[2], this.fieldCodec?.()))
        : call.resolve(frame[2]);
    this.#hooks.meter?.(frame[0] === RESULT || frame[0] === THROW ? SENSELESS_COST : 1);
    if (this.#reason) return;

    switch (frame[0]) {
      case CALL:
        if (typeof frame[1] === 'number') this.#invoke(frame[2], frame.slice(3), frame[1]);
        return;
      case POST:
        return this.#invoke(frame[1], frame.slice(2));
      case ABORT:
        return this.#abort(frame[1]);
      case PUBLISH:
        return this.onPublish?.(frame[1], frame[2]);
      case AUDIT: {
        const next = this.#audit(frame[1] ?? {}, this.#lastId);
        return next && this.sendFrame([AUDIT, next]);
      }
      case CLOSE:
        return this.#end(unpackError(frame[1], this.fieldCodec?.()));
      case BATCH:
        if (!batched)
          for (const part of frame.slice(1, MAX_BATCH + 1)) this.#receive(part as Frame, true);
    }
  }

  /** Runs an exposed method: a call when there is an `id` to reply to, a post otherwise. */
  #invoke(name: string, args: unknown[], id?: number): void {
    if (typeof name !== 'string') return;
    const isCall = id !== undefined;
    const invocation = isCall ? {} : this.#posted;
    if (isCall) this.#running.set(id, invocation);
    const succeed = (value: unknown): unknown => isCall && this.#reply(id, RESULT, value);
    const fail = (error: unknown): void =>
      isCall ? this.#reply(id, THROW, error) : this.reportError(error);

    const run = (): void => {
      if (this.#reason || invocation.controller?.signal.aborted) return;
      try {
        const method = this.#methods.get(name);
        if (!method) {
          throw new WorkerCanvasError(
            'no-such-method',
            `No method "${name}" is exposed. Check its name, or expose it.`,
          );
        }
        const context = isCall ? this.#contextFor(invocation) : this.#postContext;
        const result = method.apply(context, args) as Partial<PromiseLike<unknown>> | undefined;
        if (typeof result?.then === 'function') result.then(succeed, fail);
        else succeed(result);
      } catch (error) {
        fail(error);
      }
    };
    if (this.#hooks.schedule) this.#hooks.schedule(name, run);
    else run();
  }

  #contextFor(invocation: Invocation): CallContext {
    const context = Object.create(this.#context);
    context[INVOCATION] = invocation;
    return context;
  }

  #reply(id: number, kind: typeof RESULT | typeof THROW, outcome: unknown): void {
    if (!this.#running.delete(id)) return;
    const sendError = (error: unknown): void => this.sendFrame([THROW, id, this.#pack(error)]);
    try {
      this.#hooks.beforeReply?.();
      if (kind === RESULT) this.sendFrame([RESULT, id, outcome], 2);
      else sendError(outcome);
    } catch (error) {
      sendError(error);
    }
  }

  #pack(error: unknown): PackedError {
    return packError(
      this.#hooks.conceal?.(error) ?? error,
      !this.#hooks.hideStacks,
      this.fieldCodec?.(),
    );
  }

  #abort(id: number, reason?: Error): void {
    const invocation = this.#running.get(id);
    this.#running.delete(id);
    if (invocation) controllerOf(invocation).abort(reason);
  }

  /** @internal */
  protected reportError(error: unknown): void {
    (this.#hooks.report ?? console.error)(error);
  }

  #end(cause?: unknown): void {
    if (this.#reason) return;
    const reason = (this.#reason =
      cause instanceof WorkerCanvasError
        ? cause
        : new WorkerCanvasError(
            'closed',
            `The connection is closed.${cause ? ` ${describe(cause)}` : ''}`,
            cause,
          ));
    this.#transport.close();
    for (const id of this.#pending.keys()) this.#take(id)?.reject(reason);
    for (const id of this.#running.keys()) this.#abort(id, reason);
    controllerOf(this.#posted).abort(reason);
    this.#resolveClosed();
  }
}

function checked(name: string, args: readonly unknown[]): readonly unknown[] {
  if (typeof name === 'string' && Array.isArray(args)) return args;
  throw new TypeError(`Give a method's name, then its arguments in an array: call('add', [1, 2]).`);
}
