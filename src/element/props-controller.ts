import type { ReactiveController } from '@lit/reactive-element';
import { snapshot } from '../shared/clone.js';
import { WorkerCanvasError } from '../shared/errors.js';
import { kebabCase, parseJson } from '../shared/parse.js';
import { checkEncoding, checkLength, parseAttribute } from './attributes.js';
import type { Run } from './run.js';
import type { SceneFeed } from './scene-controller.js';
import type { WorkerCanvasElement } from './worker-canvas.js';

/** Sends `props` and `data-*` to the scene. A bad value is reported once, and the last good one stays. */
export class PropsController implements ReactiveController, SceneFeed {
  readonly #host: WorkerCanvasElement;
  readonly #report: (error: unknown) => void;
  readonly #observer: MutationObserver;
  #given: object = {};
  #values: object = {};
  #strings: Record<string, string> = {};
  #stringsAreStale = true;
  #run?: Run;
  #sent: [run?: Run, strings?: object, values?: object] = [];

  constructor(host: WorkerCanvasElement, report: (error: unknown) => void) {
    (this.#host = host).addController(this);
    // Later, so that listeners which are added along with the value hear of it.
    this.#report = (error) => queueMicrotask(() => report(error));
    this.#observer = new MutationObserver((records) => {
      this.#note(records);
      this.hostUpdate();
    });
    this.#observer.observe(host, { attributes: true });
  }

  get value(): object {
    return this.#given;
  }

  /** Takes an object, or the JSON of one. */
  set value(value: object | string | null | undefined) {
    try {
      if (typeof value === 'string') {
        checkEncoding('props', value, this.#report);
        value = value.trim() ? parseAttribute('props', value, (text) => parseJson(text)) : {};
      }
      value ??= {};
      if (typeof value !== 'object' || Array.isArray(value))
        throw new WorkerCanvasError('bad-attribute', 'props must be an object, such as { items }.');
      this.#values = snapshot(value, 'props');
      this.#given = value;
      this.#host.requestUpdate();
    } catch (error) {
      this.#report(error);
    }
  }

  attach(run: Run): void {
    this.flush((this.#run = run));
  }

  hostUpdate(): void {
    if (this.#run) this.flush(this.#run);
  }

  reset(): void {
    this.#run = undefined;
  }

  flush(run: Run): void {
    this.#note(this.#observer.takeRecords());
    if (this.#stringsAreStale) this.#readStrings();
    const [sentTo, strings, values] = this.#sent;
    const hasValues = sentTo === run && values === this.#values;
    if (hasValues && strings === this.#strings) return;
    this.#sent = [run, this.#strings, this.#values];
    run.post('@props', [this.#strings, hasValues ? undefined : this.#values]);
  }

  #note(records: MutationRecord[]): void {
    this.#stringsAreStale ||= records.some((record) => record.attributeName!.startsWith('data-'));
  }

  #readStrings(): void {
    this.#stringsAreStale = false;
    const strings = { ...this.#host.dataset } as Record<string, string>;
    for (const [key, text] of Object.entries(strings)) {
      if (text === this.#strings[key]) continue;
      const name = `data-${kebabCase(key)}`;
      try {
        checkEncoding(name, text, this.#report);
        checkLength(name, text);
      } catch (error) {
        delete strings[key];
        this.#report(error);
      }
    }
    this.#strings = strings;
  }
}
