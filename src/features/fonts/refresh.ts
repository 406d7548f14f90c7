// In a worker, Chromium remembers for good what a `font` text stood for when it was first used, and
// WebKit does for as long as a context keeps it. Text that was drawn before its font arrived would
// stay in the fallback. A further family, which no font has, makes the same text new to them.
const TEXT_METHODS = ['fillText', 'strokeText', 'measureText'] as const;
const MARK = /, "?worker-canvas-\d+"?$/;

/** The family of each font that has arrived, in lower case. */
const families: string[] = [];
/** How many fonts had arrived when each context's font was set. */
const known = new WeakMap<object, number>();

function marked(font: unknown): string {
  const text = `${font}`;
  const lower = text.toLowerCase();
  const newest = families.findLastIndex((family) => lower.includes(family));
  return newest < 0 ? text : `${text}, worker-canvas-${newest}`;
}

function patchContexts(): void {
  const { prototype } = OffscreenCanvasRenderingContext2D;
  const { get, set } = Object.getOwnPropertyDescriptor(prototype, 'font')!;
  Object.defineProperty(prototype, 'font', {
    get() {
      return get!.call(this).replace(MARK, '');
    },
    set(font) {
      known.set(this, families.length);
      set!.call(this, marked(font));
    },
  });
  for (const name of TEXT_METHODS) {
    const method = new Proxy(prototype[name], {
      apply(original, context, args) {
        if (known.get(context) !== families.length) Reflect.set(context, 'font', context.font);
        return Reflect.apply(original, context, args);
      },
    });
    Reflect.set(prototype, name, method);
  }
}

/** Has every context look `family` up again. */
export function refreshFont(family: string): void {
  if (families.length === 0) patchContexts();
  families.push(family.toLowerCase().replace(/['"]/g, ''));
}
