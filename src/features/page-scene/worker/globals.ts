// The globals that a page scene has beyond those of the DOM.
import { rebaseUrls } from '../../../shared/rebase-urls.js';
import { reportUnsupported, urlOf } from '../../dom/host.js';
import { WINDOW } from '../protocol.js';
import { hideImportScripts } from './classic.js';
import { addNamedAccess } from './named-access.js';
import type { PageHost } from './page-host.js';
import type { Parser } from './parser.js';
import { pauseTimerLoops } from './timers.js';

/** A window's message to itself, which pages use as a timer with no delay. */
function selfPoster(): (data: unknown, targetOrigin?: unknown, transfer?: Transferable[]) => void {
  const { port1, port2 } = new MessageChannel();
  port2.onmessage = ({ data, ports }) => {
    const event = new MessageEvent('message', { data, origin, ports: [...ports] });
    self.dispatchEvent(Object.defineProperty(event, 'source', { value: self }));
  };
  return (data, options, transfer) =>
    port1.postMessage(data, transfer ?? (options as StructuredSerializeOptions)?.transfer ?? []);
}

export function addPageGlobals(host: PageHost, parser: Parser): void {
  const { context, document, navigation, mirror } = host;
  const location = navigation.createLocation();
  const scroller =
    (name: 'scrollTo' | 'scrollBy') =>
    (...args: unknown[]) =>
      mirror.request(WINDOW, name, args);

  hideImportScripts();
  rebaseUrls(() => host.baseUrl);
  pauseTimerLoops(context);
  addNamedAccess(document);
  for (const owner of [self, document])
    Object.defineProperty(owner, 'location', { get: () => location, set: navigation.go });
  Object.assign(self, {
    workerCanvas: context.scene,
    history: navigation.createHistory(),
    postMessage: selfPoster(),
    scroll: scroller('scrollTo'),
    scrollTo: scroller('scrollTo'),
    scrollBy: scroller('scrollBy'),
    close: () => reportUnsupported('close()', 'Remove the element from the host page.'),
    open(url?: unknown) {
      if (url) host.follow(urlOf(`${url}`), null);
      else reportUnsupported('Writing in a new window', 'Give open() a URL.');
      return null;
    },
  });
  Object.assign(document, {
    write: (...parts: string[]) => parser.write(parts.join('')),
    writeln: (...parts: string[]) => parser.write(`${parts.join('')}\n`),
  });
}
