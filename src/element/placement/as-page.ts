// Loaded for a `src` that is not named as a script is.
import type { Description } from './placement.js';

const PAGE_NAME = /^[^?#]*\.html?([?#]|$)/i;

async function servesHtml(url: string): Promise<boolean> {
  // A failure is left to the module's loader, which explains it.
  const response = await fetch(url).catch(() => undefined);
  void response?.body?.cancel();
  return !!response?.ok && /html/.test(response.headers.get('content-type') ?? '');
}

/** A page has its own import maps. On the main thread it needs the element's canvas, as the shim does. */
export async function asPageIfOne([source, placement]: Description): Promise<Description> {
  const url = source.url!;
  if (!PAGE_NAME.test(url) && !(await servesHtml(url))) return [source, placement];
  // A page that would share its worker, or have no origin, is refused by its page half.
  const classic = !placement.group && !placement.sandbox;
  return [
    { ...source, isPage: true },
    { ...placement, classic, domShim: true },
  ];
}
