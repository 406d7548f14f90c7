// The frame cannot wait to hear whether a script cancels an event. It guesses, and learns from each answer.

/** Defaults that a page's scripts commonly cancel. Each says whether to expect that of a listener. */
const EXPECTED: Record<string, boolean> = {
  wheel: true,
  mousewheel: true,
  contextmenu: true,
  touchmove: true,
  dragover: true,
  drop: true,
  keydown: false,
  keypress: false,
  mousedown: false,
  touchstart: false,
  touchend: false,
  selectstart: false,
  dragstart: false,
};

const ARROWS = ['ArrowUp', 'ArrowDown', 'ArrowLeft', 'ArrowRight'];
const SCROLL_KEYS = new Set([...ARROWS, 'PageUp', 'PageDown', 'Home', 'End']);
const FIELD_TAGS = new Set(['input', 'textarea', 'select']);
const PRESSABLE_TAGS = new Set(['button', 'summary', 'audio', 'video']);

const isField = (element: HTMLElement): boolean =>
  FIELD_TAGS.has(element.localName) || element.isContentEditable;

function scrollsInside(target: Element): boolean {
  const { scrollingElement, defaultView } = target.ownerDocument;
  for (let above: Element | null = target; above; above = above.parentElement) {
    if (above.scrollHeight <= above.clientHeight + 1 || above === scrollingElement) continue;
    if (['auto', 'scroll'].includes(defaultView!.getComputedStyle(above).overflowY)) return true;
  }
  return false;
}

function wouldScroll(
  { type, key, altKey, ctrlKey, metaKey }: KeyboardEvent,
  target: Element,
): boolean {
  if (altKey || ctrlKey || metaKey) return false;
  // The space bar is stopped as late as can be, since a cancelled `keydown` has no `keypress`.
  if (type === 'keypress') return key === ' ' && !PRESSABLE_TAGS.has(target.localName);
  return SCROLL_KEYS.has(key);
}

export class Prevention {
  /** The types that have a listener which is allowed to cancel them. */
  readonly cancellable = new Set<string>();

  readonly #learnt = new WeakMap<EventTarget, Map<string, boolean>>();

  /** Cancels `event` if a script is likely to. Returns a function that takes the real answer. */
  guess(event: Event): ((wasCancelled: boolean) => void) | undefined {
    const { type } = event;
    const target = event.target as HTMLElement;
    if (!event.cancelable || !(type in EXPECTED)) return undefined;
    const isKey = type.startsWith('key');
    // What a field refuses depends on what it holds, so one refusal says nothing of the next key.
    if (isKey && isField(target)) return undefined;

    const { code, button, altKey, ctrlKey, metaKey } = event as KeyboardEvent & MouseEvent;
    const kind = [type, code, button, altKey, ctrlKey, metaKey].join();
    const known = this.#learnt.get(target) ?? new Map<string, boolean>();
    this.#learnt.set(target, known);
    const isLikely = known.get(kind) ?? EXPECTED[type];
    const isGameKey =
      isKey &&
      this.#listensForKeys &&
      wouldScroll(event as KeyboardEvent, target) &&
      !scrollsInside(target);
    if (isGameKey || (isLikely && this.cancellable.has(type))) event.preventDefault();
    return (wasCancelled) => known.set(kind, wasCancelled);
  }

  get #listensForKeys(): boolean {
    return ['keydown', 'keyup', 'keypress'].some((type) => this.cancellable.has(type));
  }
}
