// Fetches a page and reads it as the browser would, short of running or loading anything.
import { WorkerCanvasError } from '../../../shared/errors.js';
import { resolveUrl } from '../../../shared/url.js';
import type { Child, ElementData, Id } from '../protocol.js';

export interface PageSource {
  /** After redirects. */
  url: string;
  baseUrl: string;
  isQuirky: boolean;
  root: ElementData;
  nextId: Id;
}

/** Unlike `DOMParser`, a request heeds the page's encoding, and needs no Trusted Types policy. */
function request(
  url: string,
  withCredentials: boolean,
  signal: AbortSignal,
): Promise<XMLHttpRequest> {
  return new Promise((resolve) => {
    const pending = new XMLHttpRequest();
    pending.open('GET', url);
    Object.assign(pending, { responseType: 'document', withCredentials });
    pending.setRequestHeader('accept', 'text/html, */*');
    // Some hosts serve a page as plain text. One that names its encoding in a header is left alone.
    pending.onreadystatechange = () => {
      if (pending.readyState !== pending.HEADERS_RECEIVED) return;
      if (!pending.getResponseHeader('content-type')?.includes('html'))
        pending.overrideMimeType('text/html');
    };
    pending.onloadend = () => resolve(pending);
    signal.addEventListener('abort', () => pending.abort());
    pending.send();
  });
}

export async function fetchPage(
  asked: string,
  withCredentials: boolean,
  signal: AbortSignal,
): Promise<PageSource> {
  const {
    status,
    responseXML: parsed,
    responseURL,
  } = await request(asked, withCredentials, signal);
  if (!parsed || status >= 400) {
    const cause = status
      ? `Its server answered ${status}. Check its URL.`
      : "Check its URL, CORS, and connect-src in the page's policy.";
    throw new WorkerCanvasError('load-failed', `Could not load ${asked}. ${cause}`);
  }

  let nextId = 0;
  function describe(element: Element): ElementData {
    const { localName: name, namespaceURI: namespace, attributes } = element;
    const id = nextId++;
    const content = name === 'template' ? (element as HTMLTemplateElement).content : undefined;
    const nodes = name === 'noscript' ? [] : [...(content ?? element).childNodes];
    const children = nodes.flatMap((node): Child[] => {
      if (node.nodeType === node.TEXT_NODE) return [node.nodeValue!];
      return node.nodeType === node.COMMENT_NODE ? [] : [describe(node as Element)];
    });
    const pairs = [...attributes].map(({ name, value }): [string, string] => [name, value]);
    return { id, name, namespace, attributes: pairs, children };
  }

  const root = describe(parsed.documentElement);
  const url = responseURL.split('#')[0] + new URL(asked).hash;
  const base = parsed.querySelector('base[href]')?.getAttribute('href') ?? '';
  const isQuirky = parsed.compatMode === 'BackCompat';
  return { url, baseUrl: resolveUrl(base, url) ?? url, isQuirky, root, nextId };
}
