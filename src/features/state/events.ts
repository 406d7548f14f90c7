export type State = Readonly<Record<string, unknown>>;

export class StateChangeEvent extends Event {
  readonly state: State;
  /** The keys whose values differ. */
  readonly changed: readonly string[];

  constructor(state: State, changed: string[]) {
    super('statechange');
    this.state = state;
    this.changed = changed;
  }
}
