// The standard faces of an area.
import type { Area } from './area.js';

const areas = new WeakMap<Storage, Area>();
const areaOf = (storage: Storage): Area => areas.get(storage)!;

export class Storage {
  get [Symbol.toStringTag](): string {
    return 'Storage';
  }

  get length(): number {
    return areaOf(this).keys.length;
  }

  key(index: number): string | null {
    return areaOf(this).keys[index >>> 0] ?? null;
  }

  getItem(key: unknown): string | null {
    return areaOf(this).get(`${key}`);
  }

  setItem(key: unknown, value: unknown): void {
    areaOf(this).set(`${key}`, `${value}`);
  }

  removeItem(key: unknown): void {
    areaOf(this).set(`${key}`, null);
  }

  clear(): void {
    for (const key of areaOf(this).keys) areaOf(this).set(key, null);
  }
}

/** A `Storage` whose items are also its properties, as in `localStorage.best = 12`. */
export function createStorage(area: Area): Storage {
  const isItem = (target: Storage, key: string | symbol): key is string =>
    typeof key === 'string' && !(key in target) && area.get(key) !== null;

  const storage = new Proxy(new Storage(), {
    get: (target, key, receiver) =>
      isItem(target, key) ? area.get(key) : Reflect.get(target, key, receiver),
    has: (target, key) => key in target || isItem(target, key),
    set(target, key, value) {
      if (typeof key === 'symbol') return Reflect.set(target, key, value);
      area.set(key, `${value}`);
      return true;
    },
    deleteProperty(target, key) {
      if (isItem(target, key)) area.set(key, null);
      return true;
    },
    ownKeys: () => [...area.keys],
    getOwnPropertyDescriptor: (target, key) =>
      isItem(target, key)
        ? { value: area.get(key), writable: true, enumerable: true, configurable: true }
        : undefined,
  });
  areas.set(storage, area);
  return storage;
}

type Change = Pick<StorageEvent, 'key' | 'oldValue' | 'newValue' | 'url' | 'storageArea'>;

export class StorageEvent extends Event {
  readonly key: string | null;
  readonly oldValue: string | null;
  readonly newValue: string | null;
  readonly url: string;
  readonly storageArea: Storage | null;

  constructor(type: string, init: EventInit & Partial<Change> = {}) {
    super(type, init);
    this.key = init.key ?? null;
    this.oldValue = init.oldValue ?? null;
    this.newValue = init.newValue ?? null;
    this.url = init.url ?? '';
    this.storageArea = init.storageArea ?? null;
  }
}
