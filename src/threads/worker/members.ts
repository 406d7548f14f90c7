import { transfer, type CallContext, type Connection } from '../../connection/index.js';
import { isClass } from '../inline.js';
import type { AnyFunction } from '../types.js';
import { checkValueName, checkValues } from '../values.js';
import { Flow, isPromise } from './flow.js';
import { explainLostScope } from './lost-scope.js';

/** A thread's methods and values, which its methods see together as `this`. */
export class Members {
  /** How many of the owner's calls have begun and have no answer yet. */
  unfinished = 0;

  readonly #parent: Connection;
  readonly #methods = new Map<string, { method: AnyFunction; inline: boolean }>();
  readonly #values: Record<PropertyKey, unknown> = Object.create(null);
  readonly #flows = new Map<string, Flow>();
  readonly #running = new Set<{ call: CallContext; result: PromiseLike<unknown> }>();

  constructor(parent: Connection) {
    this.#parent = parent;
  }

  get names(): string[] {
    return [...this.#methods.keys()];
  }

  /** Takes the functions as methods, and the rest as values, with the classes of inline code. */
  add(entries: [string, unknown][], inline: boolean): void {
    const [reserved] = entries.find(([name]) => name.startsWith('@')) ?? [];
    if (reserved) throw new TypeError(`Names that start with @ are taken. Rename "${reserved}".`);
    const isValue = (member: unknown): boolean =>
      typeof member !== 'function' || (inline && isClass(member));
    this.set(Object.fromEntries(entries.filter(([, member]) => isValue(member))));

    for (const [name, method] of entries) {
      if (isValue(method)) continue;
      const run = (args: unknown[], call: CallContext): unknown => this.#answer(name, args, call);
      this.#methods.set(name, { method: method as AnyFunction, inline });
      this.#parent.expose({
        [name](...args) {
          return run(args, this);
        },
      });
    }
  }

  set(values: object): void {
    checkValues(values);
    Object.assign(this.#values, values);
  }

  flowOf(name: string): Flow {
    let flow = this.#flows.get(name);
    if (!flow) {
      flow = new Flow((data) => this.#parent.publish(name, data));
      this.#flows.set(name, flow);
    }
    return flow;
  }

  /** Runs a method once its pipes have room, and passes its result on. */
  run(name: string, args: unknown[], call: CallContext, hasCaller = false): unknown {
    const result = this.flowOf(name).run(() => this.#invoke(name, args, call), call, hasCaller);
    if (!isPromise(result)) return result;
    const running = { call, result };
    this.#running.add(running);
    return Promise.resolve(result).finally(() => this.#running.delete(running));
  }

  /** Resolves once the methods whose calls were aborted have ended. */
  async settle(): Promise<void> {
    const aborted = [...this.#running].filter(({ call }) => call.signal.aborted);
    await Promise.allSettled(aborted.map(({ result }) => result));
  }

  /** Gives the likely reason, when an error is about a variable that inline code cannot see. */
  explain(
    error: unknown,
    inline = [...this.#methods.values()].some((each) => each.inline),
  ): unknown {
    return inline ? explainLostScope(error) : error;
  }

  #answer(name: string, args: unknown[], call: CallContext): unknown {
    let result: unknown;
    this.unfinished++;
    try {
      result = this.run(name, args, call, true);
    } finally {
      if (!isPromise(result)) this.unfinished--;
    }
    if (!isPromise(result)) return result;
    // Unlike a promise, this leaves no microtask between the count and the answer for a crash to fall in.
    type Reply = (outcome: unknown) => void;
    const counted =
      (reply: Reply): Reply =>
      (outcome) => {
        this.unfinished--;
        reply(outcome);
      };
    return { then: (succeed: Reply, fail: Reply) => result.then(counted(succeed), counted(fail)) };
  }

  #invoke(name: string, args: unknown[], call: CallContext): unknown {
    const { method, inline } = this.#methods.get(name)!;
    try {
      const result = method.apply(this.#contextFor(call), args);
      if (!isPromise(result)) return result;
      return Promise.resolve(result).catch((error) => Promise.reject(this.explain(error, inline)));
    } catch (error) {
      throw this.explain(error, inline);
    }
  }

  /** Each call has its own `signal`, yet what it assigns to `this` must outlive it. */
  #contextFor(call: CallContext): object {
    return new Proxy(this.#values, {
      get: (values, key) => {
        if (key === 'signal') return call.signal;
        if (key === 'parent') return this.#parent;
        if (key in values) return values[key];
        return (
          this.#methods.get(key as string)?.method ?? (key === 'transfer' ? transfer : undefined)
        );
      },
      set(values, key, value) {
        checkValueName(key);
        return Reflect.set(values, key, value);
      },
    });
  }
}
