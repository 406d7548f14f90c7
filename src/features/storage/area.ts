import { QUOTA, type Entry } from './protocol.js';

/** Saves entries, and answers with what stands in place of those that it could not. */
type Save = (entries: Entry[]) => Promise<Entry[]>;

/** Hears of a change that the scene did not make. */
type OnChange = (
  key: string,
  oldValue: string | null,
  newValue: string | null,
  url: string,
) => void;

const sizeOf = (key: string, value: string | null): number =>
  value === null ? 0 : key.length + value.length;

/** The worker's copy of one storage area. It is read at once, and written through to the page. */
export class Area {
  readonly #values = new Map<string, string>();
  readonly #unsent = new Set<string>();
  /** How many writes of each key the page has yet to answer. They outdate what it says meanwhile. */
  readonly #unanswered = new Map<string, number>();
  readonly #save: Save;
  readonly #onChange: OnChange;
  #keys?: string[];
  #size = 0;

  constructor(save: Save, onChange: OnChange) {
    this.#save = save;
    this.#onChange = onChange;
  }

  get keys(): readonly string[] {
    return (this.#keys ??= [...this.#values.keys()]);
  }

  get(key: string): string | null {
    return this.#values.get(key) ?? null;
  }

  set(key: string, value: string | null): void {
    if (value === this.get(key)) return;
    const growth = sizeOf(key, value) - sizeOf(key, this.get(key));
    if (growth > 0 && this.#size + growth > QUOTA) {
      const message = `There is no room for "${key}": storage holds ${QUOTA} characters at most.`;
      throw new DOMException(message, 'QuotaExceededError');
    }
    this.#put(key, value);
    if (this.#unsent.size === 0) queueMicrotask(() => void this.#send());
    this.#unsent.add(key);
  }

  /** Takes the page's value for a key. */
  receive([key, value]: Entry, url: string): void {
    const old = this.get(key);
    if (value === old || this.#unsent.has(key) || this.#unanswered.has(key)) return;
    this.#put(key, value);
    this.#onChange(key, old, value, url);
  }

  receiveAll(entries: Entry[], url: string): void {
    const kept = new Map(entries);
    for (const key of this.keys) if (!kept.has(key)) this.receive([key, null], url);
    for (const entry of entries) this.receive(entry, url);
  }

  #put(key: string, value: string | null): void {
    const old = this.get(key);
    this.#size += sizeOf(key, value) - sizeOf(key, old);
    if (value === null || old === null) this.#keys = undefined;
    if (value === null) this.#values.delete(key);
    else this.#values.set(key, value);
  }

  async #send(): Promise<void> {
    const entries = [...this.#unsent].map((key): Entry => [key, this.get(key)]);
    this.#unsent.clear();
    for (const [key] of entries) this.#countUnanswered(key, 1);
    // What shrinks goes first, since it may have made the room for the rest.
    entries.sort((one, other) => sizeOf(...one) - sizeOf(...other));
    const standing = await this.#save(entries);
    for (const [key] of entries) this.#countUnanswered(key, -1);
    for (const entry of standing) this.receive(entry, '');
  }

  #countUnanswered(key: string, change: number): void {
    const count = (this.#unanswered.get(key) ?? 0) + change;
    if (count > 0) this.#unanswered.set(key, count);
    else this.#unanswered.delete(key);
  }
}
