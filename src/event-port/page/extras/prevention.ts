import { WorkerCanvasError } from '../../../shared/errors.js';
import type { PreventRule } from '../../messages.js';
import { CANVAS, CANVAS_PATH } from '../../record.js';
import type { EventSender } from '../sender.js';
import { keyName } from './key-name.js';

const MAX_RULES = 256;
const SHORTCUT_KEYS = ['altKey', 'ctrlKey', 'metaKey'] as const;

/** A scene must never trap the keyboard, stop typing, or swallow a shortcut that it did not name. */
function isReserved(event: KeyboardEvent, rule: PreventRule): boolean {
  const namesKey = rule.code ?? rule.key;
  const origin = event.composedPath()[0] as Partial<HTMLElement>;
  const isOffered = !CANVAS_PATH.includes(rule.target ?? CANVAS);
  return (
    /^(Tab|Escape|F\d+)$/.test(keyName(event)) ||
    SHORTCUT_KEYS.some((name) => event[name] && !(rule[name] && namesKey)) ||
    (!isOffered && !!(origin.isContentEditable || origin.matches?.('input,textarea,select')))
  );
}

function matches(event: Event, rule: PreventRule): boolean {
  if ('key' in event && isReserved(event as KeyboardEvent, rule)) return false;
  return Object.entries(rule).every(
    ([field, wanted]) =>
      field === 'target' ||
      wanted === undefined ||
      [wanted].flat().includes(event[field as keyof Event] as never),
  );
}

/** Cancels default actions by rules declared ahead, as a worker's `preventDefault()` comes too late. */
export class Prevention {
  /** Rules that stand in for the worker's own. */
  pageRules?: PreventRule[];

  readonly #sender: EventSender;
  readonly #find: (name: string) => EventTarget | undefined;
  readonly #workerRules = new Map<unknown, PreventRule>();

  /** `find` gives the target of each name but the canvas's. */
  constructor(sender: EventSender, find: (name: string) => EventTarget | undefined) {
    this.#sender = sender;
    this.#find = find;
  }

  /** Adds one of the worker's rules, or withdraws the one with this `id`. */
  set(id: unknown, rule?: PreventRule): void {
    if (!rule) this.#workerRules.delete(id);
    else if (this.#workerRules.size < MAX_RULES) this.#workerRules.set(id, rule);
    else throw new WorkerCanvasError('limit', `Declare at most ${MAX_RULES} rules at a time.`);
    this.apply();
  }

  /** Listens afresh, for when the rules or their targets have changed. */
  apply(): void {
    const { canvas, host, options } = this.#sender;
    if (this.#sender.signal.aborted) return;
    // In the capture phase, so that the forwarded event already says `defaultPrevented`.
    const listening = { signal: this.#sender.renew('rules'), capture: true, passive: false };

    for (const rule of this.pageRules ?? this.#workerRules.values()) {
      const { type, target = CANVAS } = rule;
      const cancel = (event: Event): unknown =>
        event.cancelable && matches(event, rule) && event.preventDefault();
      if (target === CANVAS || (options.confined && CANVAS_PATH.includes(target))) {
        canvas?.addEventListener(type, cancel, listening);
        host?.addEventListener(type, (event) => event.target === host && cancel(event), listening);
      } else if (!options.confined) {
        this.#find(target)?.addEventListener(type, cancel, listening);
      }
    }
  }
}
