import { FRAME_POLICY } from './inert.js';

export type View = Window & typeof globalThis;

const LINK_TAGS = new Set(['a', 'area']);

/** In WebKit, any MathML element with an `href` is one too. */
function isLink(target: EventTarget): boolean {
  const element = target as Element;
  const isMath = element.namespaceURI?.endsWith('MathML');
  return isMath ? element.hasAttribute('href') : LINK_TAGS.has(element.localName);
}

/** A frame inherits its page's demand for Trusted Types, but has policies of its own. */
function trustedHtml(html: string, view: View): string {
  try {
    const policy = Reflect.get(view, 'trustedTypes')?.createPolicy('worker-canvas', {
      createHTML: String,
    });
    return policy?.createHTML(html) ?? html;
  } catch {
    // The page does not allow the name, and may still not enforce Trusted Types.
    return html;
  }
}

/** Keeps links and forms from navigating the frame. The worker follows a link that no script cancels. */
function holdStill(view: View): void {
  const onClick = (event: Event): void => {
    if (event.composedPath().some(isLink)) event.preventDefault();
  };
  const onSubmit = (event: Event): void => {
    if ((event.target as HTMLFormElement).method !== 'dialog') event.preventDefault();
  };
  view.addEventListener('click', onClick, true);
  view.addEventListener('submit', onSubmit, true);
}

/** A frame of the page's origin in which no script runs. Its content outlives a move of the element. */
export class Frame {
  readonly element: HTMLIFrameElement;

  readonly #isQuirky: boolean;
  readonly #base: HTMLBaseElement;
  readonly #onOpen: ((view: View) => void)[] = [];
  #document!: Document;
  #root?: Element;

  /** `element` must be in a document. */
  constructor(element: HTMLIFrameElement, baseUrl: string, isQuirky: boolean) {
    this.element = element;
    this.#isQuirky = isQuirky;
    this.#open();
    this.#base = Object.assign(this.#document.createElement('base'), { href: baseUrl });
    this.#document.head.append(this.#base);
    // A frame that is moved gets a new, empty document.
    element.addEventListener('load', () => queueMicrotask(() => this.#reopen()));
  }

  get document(): Document {
    return this.#document;
  }

  /** Absent while the element is being moved. */
  get view(): View | undefined {
    return this.element.contentDocument === this.#document
      ? (this.#document.defaultView as View)
      : undefined;
  }

  /** Calls `listen` with the frame's window, and with each that replaces it. */
  withEachView(listen: (view: View) => void): void {
    this.#onOpen.push(listen);
    if (this.view) listen(this.view);
  }

  /** The frame's window, once any move is over. */
  opened(): Promise<View> {
    return new Promise((resolve) => (this.view ? resolve(this.view) : this.#onOpen.push(resolve)));
  }

  show(root: Element): void {
    this.#root = root;
    this.#document.documentElement.replaceWith(root);
  }

  /** Must come first in the document, so that what follows loads from beside the page. */
  get base(): Element {
    return this.#base;
  }

  #open(): void {
    const document = this.element.contentDocument!;
    const doctype = this.#isQuirky ? '' : '<!doctype html>';
    const policy = `<meta http-equiv="Content-Security-Policy" content="${FRAME_POLICY}">`;
    this.#document = document;
    // Nothing but the parser can take a document out of quirks mode.
    document.open();
    document.write(trustedHtml(doctype + policy, document.defaultView as View));
    document.close();
    holdStill(document.defaultView as View);
  }

  #reopen(): void {
    if (this.view || !this.element.contentDocument) return;
    this.#open();
    for (const listen of this.#onOpen) listen(this.view!);
    if (this.#root) this.show(this.#root);
  }
}
