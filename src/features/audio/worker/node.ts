import { kindOf, NODE_FIELDS, type NodeType } from '../nodes.js';
import type { Id, Reference } from '../protocol.js';
import { AudioParam } from './param.js';
import { nextId } from './remote.js';
import { encode, finite, REFER, REMOTE, type Owner, type StandIn } from './stand-in.js';

export type Options = Record<string, unknown>;

/** Names the method that calls one of the page's object's own. */
export const CALL = Symbol('call');
/** Names the values of an object's fields. */
export const FIELDS = Symbol('fields');

/** The options that a browser takes only as it makes an object. Others are set afterwards. */
const FIXED_OPTIONS = [
  ...['maxDelayTime', 'numberOfInputs', 'numberOfOutputs', 'feedforward', 'feedback'],
  ...['mediaElement', 'real', 'imag', 'disableNormalization'],
];

function coerce(value: unknown, like: unknown, name: string): unknown {
  if (typeof like === 'number') return finite(value, name);
  if (typeof like === 'string') return `${value}`;
  return typeof like === 'boolean' ? Boolean(value) : (value ?? null);
}

/** Gives a class properties that are kept here, and set on the page's object too. */
export function defineFields({ prototype }: { prototype: GraphObject }, fields: Options): void {
  for (const [name, first] of Object.entries(fields)) {
    Object.defineProperty(prototype, name, {
      configurable: true,
      enumerable: true,
      get(this: GraphObject) {
        return name in this[FIELDS] ? this[FIELDS][name] : first;
      },
      set(this: GraphObject, given) {
        const value = coerce(given, first, name);
        const remote = this.context[REMOTE];
        if (typeof value !== 'object' && value === Reflect.get(this, name)) return;
        this[FIELDS][name] = value;
        remote.send(['set', this[REFER]().id, name, encode(value, remote)]);
      },
    });
  }
}

/** The stand-in for something that belongs to a context on the page. */
export class GraphObject extends EventTarget implements StandIn {
  readonly context: Owner;
  readonly [FIELDS]: Options = {};

  readonly #id: Id = nextId();

  /** `extras` are options that go to the page as they are. */
  constructor(context: Owner, type: NodeType, options: Options = {}, extras?: Options) {
    super();
    if (!(REMOTE in Object(context))) throw new TypeError(`${type} needs an AudioContext.`);
    const remote = context[REMOTE];
    const { params = {}, fields } = kindOf(type);
    const fixed = FIXED_OPTIONS.filter((name) => options[name] !== undefined);
    // A filter's coefficients are doubles, which `encode` would round.
    const copy = (value: unknown): unknown =>
      Symbol.iterator in Object(value)
        ? Array.from(value as number[], Number)
        : encode(value, remote);
    const given = Object.fromEntries(fixed.map((name) => [name, copy(options[name])]));
    this.context = context;
    remote.send(['create', this.#id, context[REFER](remote).id, type, { ...given, ...extras }]);
    remote.releaseWith(this, this.#id);

    for (const [name, first] of Object.entries(params)) {
      const param = new AudioParam(context, this, name, first);
      // An assignment to the parameter itself, a common slip, does nothing on a page either.
      Object.defineProperty(this, name, { get: () => param, enumerable: true, configurable: true });
      if (options[name] !== undefined) param.value = options[name] as number;
    }
    for (const name of Object.keys({ ...NODE_FIELDS, ...fields }))
      if (options[name] !== undefined) Reflect.set(this, name, options[name]);
  }

  [REFER](): Reference {
    return { id: this.#id };
  }

  [CALL](method: string, args: unknown[]): void {
    const remote = this.context[REMOTE];
    remote.send(['call', this.#id, method, args.map((arg) => encode(arg, remote))]);
  }
}

export class AudioNode extends GraphObject {
  static {
    defineFields(this, NODE_FIELDS);
  }

  readonly numberOfInputs: number;
  readonly numberOfOutputs: number;

  constructor(context: Owner, type: NodeType, options: Options = {}, extras?: Options) {
    super(context, type, options, extras);
    const { inputs = 1, outputs = 1 } = kindOf(type);
    this.numberOfInputs = Number(options.numberOfInputs ?? inputs);
    this.numberOfOutputs = Number(options.numberOfOutputs ?? outputs);
  }

  connect(destination: unknown, output = 0, input = 0): AudioNode | undefined {
    const isNode = destination instanceof AudioNode;
    if (!isNode && !(destination instanceof AudioParam))
      throw new TypeError('connect() takes an AudioNode or an AudioParam.');
    if (isNode && destination.context !== this.context)
      throw new DOMException('The nodes belong to different contexts.', 'InvalidAccessError');
    if (output >= this.numberOfOutputs || (isNode && input >= destination.numberOfInputs))
      throw new DOMException('The node has no such input or output.', 'IndexSizeError');
    this[CALL]('connect', isNode ? [destination, output, input] : [destination, output]);
    return isNode ? destination : undefined;
  }

  disconnect(...what: unknown[]): void {
    this[CALL]('disconnect', what);
  }
}
