// The types that a scene and its page share. None of this exists at run time.

/** What a scene promises its page. A part that is left out stays untyped. */
export interface SceneContract {
  /** What the page may set. */
  props?: object;
  /** What the scene shows to the page. */
  state?: object;
  /** The functions that the page may call. */
  methods?: object;
  /** Each of the scene's events, with the type of its `detail`. */
  events?: object;
}

declare const contract: unique symbol;

/** Lets a page read the contract from the type of a scene's set-up function. */
export interface HasContract<Contract> {
  readonly [contract]?: Contract;
}

/** `Source` is the type of a set-up function, of the module that exports one, or a contract. */
export type ContractOf<Source> = [Source] extends [typeof contract]
  ? SceneContract // Only `any` is that symbol. `instanceof` gives it.
  : Source extends { default: infer Setup }
    ? ContractOf<Setup>
    : Source extends (scene: infer Scene) => unknown
      ? Scene extends HasContract<infer Contract>
        ? Contract
        : SceneContract
      : Source;

/** One part of a contract, or `Otherwise` if the contract leaves it out. */
export type Part<Contract, Name extends keyof SceneContract, Otherwise> =
  Contract extends Record<Name, infer Given> ? Given : Otherwise;

/** `Typed` if the contract has the part, and `Untyped` if it leaves it out. */
export type IfTyped<Contract, Name extends keyof SceneContract, Typed, Untyped> =
  Contract extends Record<Name, unknown> ? Typed : Untyped;

export type StateOf<Contract> = Readonly<Part<Contract, 'state', Record<string, unknown>>>;
