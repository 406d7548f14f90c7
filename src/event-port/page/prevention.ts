import { WorkerCanvasError } from '../../shared/errors.js';
import type { PreventRule } from '../protocol.js';
import { CANVAS, CANVAS_PATH } from '../record.js';
import { isLeavingKey, keyName } from './key-name.js';
import type { Surroundings } from './surroundings.js';

const MAX_RULES = 256;
const FUNCTION_KEY = /^F\d+$/;
const SHORTCUT_KEYS = ['altKey', 'ctrlKey', 'metaKey'] as const;

/** A scene must never trap the keyboard, stop typing, or swallow a shortcut that it did not name. */
function isReserved(event: KeyboardEvent, rule: PreventRule): boolean {
  const namesKey = rule.code ?? rule.key;
  const origin = event.composedPath()[0] as Partial<HTMLElement>;
  const isOffered = !CANVAS_PATH.includes(rule.target ?? CANVAS);
  return (
    isLeavingKey(event) ||
    FUNCTION_KEY.test(keyName(event)) ||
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
  readonly #around: Surroundings;
  readonly #workerRules = new Map<unknown, PreventRule>();
  #pageRules?: PreventRule[];

  constructor(around: Surroundings) {
    this.#around = around;
  }

  get isOverridden(): boolean {
    return !!this.#pageRules;
  }

  /** Puts the page's rules in place of the worker's own, or with none goes back to the worker's. */
  override(rules?: PreventRule[]): void {
    this.#pageRules = rules;
    this.apply();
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
    const { canvas, host, sandboxed, scopes, find } = this.#around;
    // In the capture phase, so that the forwarded event already says `defaultPrevented`.
    const listening = { signal: scopes.renew('rules'), capture: true, passive: false };

    for (const rule of this.#pageRules ?? this.#workerRules.values()) {
      const { type, target = CANVAS } = rule;
      const cancel = (event: Event): void => {
        if (event.cancelable && matches(event, rule)) event.preventDefault();
      };
      const cancelOnHost = (event: Event): void => {
        if (event.target === host) cancel(event);
      };
      if (target === CANVAS || (sandboxed && CANVAS_PATH.includes(target))) {
        canvas?.addEventListener(type, cancel, listening);
        host?.addEventListener(type, cancelOnHost, listening);
      } else if (!sandboxed) {
        find(target)?.addEventListener(type, cancel, listening);
      }
    }
  }
}
