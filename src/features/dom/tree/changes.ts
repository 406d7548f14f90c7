/** One change to a node. `state` is what a control holds besides its attributes, such as its value. */
export type Change<Node> = { target: Node } & (
  | { type: 'childList'; added?: Node; removed?: Node; previous: Node | null; next: Node | null }
  | { type: 'attributes'; name: string; oldValue: string | null }
  | { type: 'characterData'; oldValue: string }
  | { type: 'state' }
);

/** Tells of each change to any tree, as it is made. */
export class Changes<Node> {
  /** Counts the changes that can alter which elements a selector matches, bar those to a style. */
  version = 0;

  readonly #watchers = new Set<(change: Change<Node>) => void>();

  watch(watcher: (change: Change<Node>) => void): void {
    this.#watchers.add(watcher);
  }

  announce(change: Change<Node>): void {
    if (change.type !== 'attributes' || change.name !== 'style') this.version++;
    for (const watcher of this.#watchers) watcher(change);
  }
}
