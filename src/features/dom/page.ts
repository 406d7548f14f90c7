// The page's side of the worker's DOM: its theme, and the images that only a page can decode.
import { Channel } from '../../connection/channel.js';
import { WorkerCanvasError } from '../../shared/errors.js';
import { inOwnWindow } from '../../shared/own-window.js';
import { FORMAT_PROBES } from '../audio/formats.js';
import type { PageContext } from '../page-half.js';
import storage from '../storage/page.js';
import type { DomProtocol, Theme } from './protocol.js';

const FEATURES = {
  'prefers-color-scheme': ['light', 'dark'],
  'prefers-reduced-motion': ['no-preference', 'reduce'],
  'prefers-contrast': ['no-preference', 'more', 'less'],
  'forced-colors': ['none', 'active'],
  'color-gamut': ['p3', 'srgb'],
  'dynamic-range': ['high', 'standard'],
  hover: ['hover', 'none'],
  'any-hover': ['hover', 'none'],
  pointer: ['fine', 'coarse', 'none'],
  'any-pointer': ['fine', 'coarse', 'none'],
};
const INHERITED = ['color', 'color-scheme', 'direction', 'font-family', 'font-size'];
/** Milliseconds between looks at the style, for changes such as a sheet's that no observer sees. */
const POLL_INTERVAL = 500;
/** Milliseconds over which changes are gathered, since a page may change an attribute on every frame. */
const SETTLING_TIME = 50;
const MAX_SVG_PIXELS = 4096 * 4096;

type View = Window & typeof globalThis;

function readStyle(element: Element, view: View): Theme['style'] {
  const computed = view.getComputedStyle(element);
  // Older versions of Chromium list custom properties only in the typed map.
  const listed = [...computed, ...(element.computedStyleMap?.().keys() ?? [])];
  const names = [...INHERITED, ...listed.filter((name) => name.startsWith('--')).sort()];
  return Object.fromEntries(names.map((name) => [name, computed.getPropertyValue(name).trim()]));
}

async function decodeSvg(svg: Blob, document: Document): Promise<ImageData> {
  const image = document.createElement('img');
  // A `data:` URL, since some browsers let nothing read the pixels of an SVG from a blob.
  image.src = `data:image/svg+xml,${encodeURIComponent(await svg.text())}`;
  await image.decode();
  const width = image.naturalWidth || 300;
  const height = image.naturalHeight || 150;
  if (width * height > MAX_SVG_PIXELS)
    throw new WorkerCanvasError('limit', `An SVG image may have ${MAX_SVG_PIXELS} pixels at most.`);
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.drawImage(image, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

let playableTypes: string[] | undefined;

function findPlayableTypes(): string[] {
  const video = document.createElement('video');
  return FORMAT_PROBES.filter((type) => video.canPlayType(type));
}

function queriesIn(view: View): { name: string; value: string; list: MediaQueryList }[] {
  return Object.entries(FEATURES).flatMap(([name, values]) =>
    values.map((value) => ({ name, value, list: view.matchMedia(`(${name}: ${value})`) })),
  );
}

function readTheme(host: Element): Theme {
  const view = host.ownerDocument.defaultView as View;
  const style = readStyle(host, view);
  const features: Theme['features'] = {};
  for (const { name, value, list } of queriesIn(view)) if (list.matches) features[name] ??= value;
  // As a frame does, the scene takes a scheme that the page has fixed for the element.
  const schemes = style['color-scheme']!.match(/\b(light|dark)\b/g);
  if (schemes?.length === 1) features['prefers-color-scheme'] = schemes[0];
  return { features, style };
}

export default function dom(context: PageContext<DomProtocol>): void {
  const { channel, host, trust, signal } = context;
  let due: ReturnType<typeof setTimeout> | undefined;
  let polling: ReturnType<typeof setInterval> | undefined;

  function send(): void {
    due ??= setTimeout(() => {
      due = undefined;
      if (host.isConnected && !signal.aborted) channel.postIfChanged('theme', [readTheme(host)]);
    }, SETTLING_TIME);
  }

  function watch(view: View, stay: AbortSignal): void {
    const observer = new MutationObserver(send);
    for (let above: Element | null = host; above; above = above.parentElement)
      observer.observe(above, { attributes: true });
    for (const { list } of queriesIn(view)) list.addEventListener('change', send, { signal: stay });
    stay.addEventListener('abort', () => {
      observer.disconnect();
      send();
    });
  }

  signal.addEventListener('abort', () => clearInterval(polling));

  // Every DOM copies storage in as it starts, so a download of its own would only delay that.
  storage({ ...context, channel: new Channel(context.link, 'storage') });

  channel.handle({
    playableTypes: () => (playableTypes ??= findPlayableTypes()),
    followTheme() {
      inOwnWindow(host, signal, watch);
      return readTheme(host);
    },
    pollTheme() {
      polling ??= setInterval(send, POLL_INTERVAL);
      send();
    },
    decodeSvg(image) {
      if (!trust.sandboxed) return decodeSvg(image, host.ownerDocument);
      // The page would paint it, and a few filters can keep it busy for minutes.
      throw new WorkerCanvasError('blocked', 'A sandboxed scene cannot have SVG. Use PNG or WebP.');
    },
  });
}
