import { CANVAS_PATH } from '../record.js';

/** The targets that a page offers to a worker, by name. */
export class OfferedTargets {
  /** Hears that a name was added, changed or removed. */
  onChange?: (name: string) => void;

  readonly #targets = new Map<string, EventTarget>();

  get names(): string[] {
    return [...this.#targets.keys()];
  }

  get(name: string): EventTarget | undefined {
    return this.#targets.get(name);
  }

  add(target: EventTarget, name: string): void {
    if (!target?.addEventListener || typeof name !== 'string' || CANVAS_PATH.includes(name)) {
      throw new TypeError(
        'Give an EventTarget, then a name other than canvas, document or window.',
      );
    }
    this.#targets.set(name, target);
    this.onChange?.(name);
  }

  remove(name: string): void {
    if (this.#targets.delete(name)) this.onChange?.(name);
  }
}
