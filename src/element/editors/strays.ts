// Warns of the parts of a scene that stand just after its tag, where it never sees them.
import { isEntity } from '../../features/entities/tags.js';

const SCRIPT = 'script[type="worker-canvas" i]';

/** The entities and inline scenes after `host` and before the next canvas, in the block around it. */
function straysAfter(host: Element): Element[] {
  const block = (host.closest('p') ?? host).parentNode;
  const canvases = `worker-canvas, ${host.localName}`;
  // What follows a nested canvas belongs to the outer one.
  if (!block || host.parentElement?.closest(canvases)) return [];
  const walker = host.ownerDocument.createTreeWalker(block, NodeFilter.SHOW_ELEMENT);
  const strays: Element[] = [];
  walker.currentNode = host;
  while (walker.nextNode()) {
    const element = walker.currentNode as Element;
    if (host.contains(element)) continue;
    if (element.matches(canvases)) break;
    if (isEntity(element) || element.matches(SCRIPT)) strays.push(element);
  }
  return strays;
}

export function warnOfStrays(host: Element): void {
  const { ownerDocument, localName } = host;
  if (ownerDocument.readyState === 'loading')
    return ownerDocument.addEventListener('DOMContentLoaded', () => warnOfStrays(host));
  const strays = straysAfter(host);
  const meansToRun =
    host.hasAttribute('src') ||
    host.querySelector(SCRIPT) ||
    strays.some((stray) => stray.matches(SCRIPT));
  if (strays.length === 0 || !meansToRun) return;
  const names = new Set(
    strays.map((stray) => (isEntity(stray) ? `<${stray.localName}>` : 'an inline scene')),
  );
  console.warn(
    `<${localName}> has ${[...names].join(' and ')} just outside it, where that does nothing. ` +
      'An editor may have wrapped the tag in <p>, so that it ends at the next paragraph. ' +
      `Put a <div> around <${localName}>, and leave no blank line inside it.`,
    ...strays.slice(0, 3),
  );
}
