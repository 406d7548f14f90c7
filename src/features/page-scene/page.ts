import { WorkerCanvasError } from '../../shared/errors.js';
import type { PlayerStage } from '../audio/protocol.js';
import type { PageContext, PageHalf } from '../page-half.js';
import { capture } from './frame/capture.js';
import { OrdinaryFrame } from './frame/ordinary-frame.js';
import { follow } from './frame/requests.js';
import { showPage, type ShownPage } from './frame/show-page.js';
import { fetchPage } from './frame/source.js';
import { OPEN_FRAME, type FrameOpener, type PageSceneProtocol } from './protocol.js';

const FRAME_STYLE = `position: absolute; inset: 0; z-index: -1; width: 100%; height: 100%;
  border: 0; border-radius: inherit`;

function refuseSharing({ source, trust }: PageContext<PageSceneProtocol>): void {
  if (!trust.sandboxed && !source.isGrouped) return;
  const reason = trust.sandboxed
    ? "sandbox, since its HTML is shown with this page's origin. Use a sandboxed <iframe>"
    : 'worker-group, since it needs a window of its own. Remove the attribute';
  throw new WorkerCanvasError('unsupported', `A page scene cannot have ${reason}.`);
}

/** Puts a frame where the element's canvas would show. */
export default function pageScene(context: PageContext<PageSceneProtocol>): PageHalf {
  const { host, canvas, channel, source, signal, report } = context;
  refuseSharing(context);
  const url = source.url!;
  const element = Object.assign(host.ownerDocument.createElement('iframe'), {
    part: 'frame',
    allow: 'fullscreen; autoplay; gamepad',
  });
  element.style.cssText = FRAME_STYLE;
  const withCredentials = host.getAttribute('crossorigin') === 'use-credentials';
  const fetched = fetchPage(url, withCredentials, signal);
  // The failure is the scene's, once it asks for the page.
  fetched.catch(() => {});
  let ordinary: OrdinaryFrame | undefined;
  let shown: ShownPage | undefined;

  function place(): void {
    signal.throwIfAborted();
    canvas.style.visibility = 'hidden';
    canvas.after(element);
  }

  const openFrame: FrameOpener = async (globals) => {
    // A frame does not say that its page was missing. One of another origin needs no CORS, though.
    if (new URL(url).origin === origin) await fetched;
    element.src = url;
    ordinary = new OrdinaryFrame(element, globals, report, place);
    await ordinary.loaded;
  };
  const showPlayer: PlayerStage<Element>['showPlayer'] = (id, player) =>
    shown?.substitute(id, player);
  Object.assign(canvas, { [OPEN_FRAME]: openFrame, showPlayer });

  channel.handle({
    async start() {
      const page = await fetched;
      place();
      shown = showPage(page, element, context);
      return shown.start();
    },
    apply: (batch) => shown!.apply(batch),
    settle: () => shown!.settle(),
    listen: (type, mayCancel) => shown!.listen(type, mayCancel),
    follow: (link, download) => follow(link, download, host.ownerDocument),
    reload: () => void host.reload(),
    capture(pictures, encoding) {
      if (shown) return shown.capture(pictures, encoding);
      if (ordinary?.view) return capture(ordinary.view, () => undefined, encoding);
      throw new WorkerCanvasError('unsupported', 'A frame of another origin cannot be captured.');
    },
  });
  // A frame with no scripts can stay, and show what a scene that has failed last showed.
  signal.addEventListener('abort', () => ordinary && element.remove());

  return {
    update() {
      element.title = host.getAttribute('alt') ?? '';
      ordinary?.equip();
    },
    resized: () => shown?.remeasure(),
    discard() {
      element.remove();
      canvas.style.removeProperty('visibility');
    },
  };
}
