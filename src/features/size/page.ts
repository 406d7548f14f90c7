import { inOwnWindow, type OwnWindow } from '../../shared/own-window.js';
import type { PageContext, PageHalf } from '../page-half.js';
import { layoutFor, type Box } from './layout.js';
import type { SizeProtocol } from './protocol.js';

/** The content box's length between two sides. Under `border-box`, a style's length has more in it. */
function contentLength(style: CSSStyleDeclaration, length: string, sides: string[]): number {
  const pixels = (name: string): number => parseFloat(style.getPropertyValue(name));
  if (style.boxSizing !== 'border-box') return pixels(length);
  return sides.reduce(
    (rest, side) => rest - pixels(`padding-${side}`) - pixels(`border-${side}-width`),
    pixels(length),
  );
}

function boxOf(view: OwnWindow, canvas: HTMLElement, entry?: ResizeObserverEntry): Box {
  if (entry) {
    const { width, height } = entry.contentRect;
    return { width, height, device: entry.devicePixelContentBoxSize?.[0] };
  }
  const style = view.getComputedStyle(canvas);
  return {
    width: contentLength(style, 'width', ['left', 'right']),
    height: contentLength(style, 'height', ['top', 'bottom']),
  };
}

/** Tells the scene how large its buffer should be, as layout, the display and the attributes change. */
export default function size(context: PageContext<SizeProtocol>): PageHalf {
  const { host, canvas, channel, signal, announceResize } = context;
  let box: Box = { width: 300, height: 150 };
  let displayRatio = 1;

  function update(): void {
    const layout = layoutFor(box, host, displayRatio);
    if (channel.postIfChanged('layout', [layout])) announceResize();
  }

  inOwnWindow(host, signal, (view, signal) => {
    function measure(entry?: ResizeObserverEntry): void {
      // A hidden element keeps its last size, as a buffer of no pixels breaks most scenes.
      if (canvas.clientWidth && canvas.clientHeight) box = boxOf(view, canvas, entry);
      displayRatio = view.devicePixelRatio;
      update();
    }

    function watchRatio(): void {
      const query = view.matchMedia(`(resolution: ${view.devicePixelRatio}dppx)`);
      query.addEventListener('change', watchRatio, { signal, once: true });
      measure();
    }

    const observer = new view.ResizeObserver(([entry]) => measure(entry));
    try {
      observer.observe(canvas, { box: 'device-pixel-content-box' });
    } catch {
      // WebKit does not know that box.
      observer.observe(canvas);
    }
    signal.addEventListener('abort', () => observer.disconnect());
    watchRatio();
  });

  return {
    update,
    flush() {
      if (host.isUpdatePending) update();
    },
  };
}
