import { keyName } from '../../event-port/page/key-name.js';

/** Unseen but rendered, so that it can have the focus. Under 16px, iOS would zoom in on it. */
const HIDDEN =
  'position:absolute;left:0;bottom:0;width:1px;height:1px;padding:0;border:0;opacity:0;font-size:16px;pointer-events:none';

/**
 * A hidden textarea that holds the focus in the canvas's stead, since only a text field gets input
 * methods and on-screen keyboards. Its key and composition events bubble to the host as they are.
 */
export class TextField {
  readonly #canvas: HTMLElement;
  readonly #root: ShadowRoot;
  readonly #field: HTMLTextAreaElement;
  #isComposing = false;
  #isHandingOver = false;

  constructor(canvas: HTMLElement, signal: AbortSignal) {
    const field = canvas.ownerDocument.createElement('textarea');
    this.#field = field;
    this.#canvas = canvas;
    this.#root = canvas.getRootNode() as ShadowRoot;
    Object.assign(field, {
      tabIndex: -1,
      spellcheck: false,
      autocapitalize: 'off',
      autocomplete: 'off',
    });
    field.style.cssText = HIDDEN;

    field.addEventListener('compositionstart', () => (this.#isComposing = true));
    field.addEventListener('compositionend', (event) => {
      // Sent from here, so that it comes before the `input`.
      event.stopPropagation();
      canvas.dispatchEvent(new CompositionEvent(event.type, event));
      this.#isComposing = false;
      this.#commit('insertText');
    });
    field.addEventListener('input', (event) => {
      event.stopPropagation();
      this.#commit((event as InputEvent).inputType);
    });
    field.addEventListener('keydown', (event) => {
      // Tab moves on from wherever the focus then is, and from the field it would reach the canvas.
      if (keyName(event) === 'Tab' && !this.#isComposing) this.#handOver(canvas);
    });
    for (const type of ['focus', 'blur', 'focusin', 'focusout'])
      this.#root.addEventListener(type, this.#onFocusChange, { signal, capture: true });
    signal.addEventListener('abort', () => field.remove());
  }

  /** Without `takeFocus`, it waits until the user gives the canvas the focus. */
  start(takeFocus: boolean): void {
    if (!this.#canvas.isConnected) return;
    this.#field.setAttribute('aria-label', this.#canvas.getAttribute('aria-label') ?? 'Text');
    if (!this.#field.isConnected) this.#canvas.after(this.#field);
    if (takeFocus || this.#root.activeElement === this.#canvas) this.#handOver(this.#field);
  }

  stop(): void {
    if (this.#root.activeElement === this.#field) this.#handOver(this.#canvas);
    this.#field.remove();
  }

  /** Browsers differ on the order of `input` and `compositionend`, so this goes by the field's text. */
  #commit(inputType: string): void {
    const data = this.#field.value;
    if (this.#isComposing || !data) return;
    this.#field.value = '';
    this.#canvas.dispatchEvent(new InputEvent('input', { data, inputType, bubbles: true }));
  }

  #handOver(to: HTMLElement): void {
    if (this.#canvas.tabIndex < 0) this.#canvas.tabIndex = -1;
    this.#isHandingOver = true;
    to.focus({ preventScroll: true });
    this.#isHandingOver = false;
  }

  /** To the scene the two are one, so it hears nothing of the focus passing between them. */
  #onFocusChange = (event: Event): void => {
    const { type, target, relatedTarget } = event as FocusEvent;
    const pair: unknown[] = [this.#canvas, this.#field];
    if (pair.includes(target) && pair.includes(relatedTarget)) event.stopPropagation();
    if (type === 'focusin' && target === this.#canvas && !this.#isHandingOver)
      this.#handOver(this.#field);
  };
}
