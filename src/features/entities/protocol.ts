/** One batch of changes to the entities. Each has a key of its own, and 0 is the element. */
export interface EntityChanges {
  /** Every attribute of each entity that is new or was edited. */
  attributes: [key: number, ...namesAndValues: string[]][];
  /** Where each entity that is new or was moved now stands. `previous` is 0 for a first child. */
  places: [key: number, parent: number, previous: number][];
  removed: number[];
}

export type EntitiesProtocol = {
  toPage: { emit(key: number, type: string, detail: unknown): void };
  toScene: { apply(changes: EntityChanges): void };
};
