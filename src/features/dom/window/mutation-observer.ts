import { host } from '../host.js';
import type { Change } from '../tree/changes.js';
import { listOf } from '../tree/collections.js';
import { changes, type Node } from '../tree/node.js';

interface Options {
  subtree?: boolean;
  childList?: boolean;
  attributes?: boolean;
  attributeFilter?: string[];
  attributeOldValue?: boolean;
  characterData?: boolean;
  characterDataOldValue?: boolean;
}

function wants(options: Options, change: Change<Node>): boolean {
  if (change.type === 'childList') return Boolean(options.childList);
  if (change.type === 'characterData')
    return Boolean(options.characterData ?? options.characterDataOldValue);
  if (change.type === 'state') return false;
  const { attributeFilter, attributes, attributeOldValue } = options;
  return attributeFilter?.includes(change.name) ?? Boolean(attributes ?? attributeOldValue);
}

function recordOf(change: Change<Node>, options: Options): object {
  const list = change.type === 'childList' ? change : undefined;
  const keepsOld =
    change.type === 'attributes' ? options.attributeOldValue : options.characterDataOldValue;
  return {
    type: change.type,
    target: change.target,
    addedNodes: listOf(list?.added ? [list.added] : []),
    removedNodes: listOf(list?.removed ? [list.removed] : []),
    previousSibling: list?.previous ?? null,
    nextSibling: list?.next ?? null,
    attributeName: 'name' in change ? change.name : null,
    oldValue: keepsOld && 'oldValue' in change ? change.oldValue : null,
  };
}

const active = new Set<MutationObserver>();

export class MutationObserver {
  static {
    changes.watch((change) => {
      for (const observer of active) observer.#note(change);
    });
  }

  readonly #callback: (records: object[], observer: MutationObserver) => void;
  readonly #targets = new Map<Node, Options>();
  readonly #records: object[] = [];

  constructor(callback: (records: object[], observer: MutationObserver) => void) {
    this.#callback = callback;
  }

  observe(target: Node, options: Options = {}): void {
    this.#targets.set(target, options);
    active.add(this);
  }

  disconnect(): void {
    this.#targets.clear();
    this.#records.length = 0;
    active.delete(this);
  }

  takeRecords(): object[] {
    return this.#records.splice(0);
  }

  #note(change: Change<Node>): void {
    for (const [target, options] of this.#targets) {
      if (!wants(options, change)) continue;
      if (target !== change.target && !(options.subtree && target.contains(change.target)))
        continue;
      if (this.#records.length === 0) queueMicrotask(() => this.#deliver());
      this.#records.push(recordOf(change, options));
      return;
    }
  }

  #deliver(): void {
    try {
      if (this.#records.length > 0) this.#callback(this.takeRecords(), this);
    } catch (error) {
      host.report(error);
    }
  }
}
