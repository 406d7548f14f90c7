// The DOM keeps a tree and fires events. All that takes a screen is asked of its host, which is
// either `dom-shim` or a page scene.
import { WorkerCanvasError } from '../../shared/errors.js';
import { resolveUrl } from '../../shared/url.js';
import type { SceneContext } from '../scene-half.js';
import type { Box, ElementRequest, Holder, Viewport } from './model.js';
import type { PageLink } from './page-link.js';

/** Nodes are plain `object`s here, since their classes import this file. */
export interface Host {
  /** The document's own URL. */
  readonly url: string;
  /** What relative URLs resolve against. */
  readonly baseUrl: string;
  readonly viewport: Viewport;
  /** The scene that the window stands for. In a group it is the oldest. */
  readonly context: SceneContext;
  readonly page: PageLink;
  report(error: unknown): void;

  boxOf(element: object): Box;
  offsetParentOf(element: object): object | null;
  /** The value of a CSS property, which is named as in a style sheet. */
  styleOf(element: object, name: string): string;
  elementAt(x: number, y: number): object | null;

  holderOf(what: Holder): object | null;
  release(what: 'pointer' | 'screen'): Promise<void>;
  request(element: object, name: ElementRequest, args: unknown[]): unknown;
  /** Follows a link that nothing has cancelled. `download` is the name to save it by. */
  follow(url: string, download: string | null): void;
  /** The listeners of `target` for `type` have changed. */
  listenersChanged(target: object, type: string): void;

  /** The buffer for a new `<canvas>`. */
  createCanvas(): OffscreenCanvas;
  contextCreated(canvas: object, context: object): void;
  /** The browser gave no context of this name. */
  contextRefused?(name: string): void;
  /** A script element has been put in the document. */
  runScript(script: object): void;
  /** The id of the element's copy, once a host that shows HTML has one. */
  placeOf?(element: object): Promise<number | undefined>;
  /** The function for an attribute such as `onclick`, where the host can run text. */
  compileHandler?(element: object, code: string): unknown;
}

/** Taken now, since a page's script may declare `fonts` of its own. */
export const workerFonts = self.fonts;

export let host: Host;

export function setHost(chosen: Host): void {
  host = chosen;
}

/** As an element's `src` or `href` does, leaves alone what is no URL. */
export const urlOf = (value: string): string => resolveUrl(value, host.baseUrl) ?? value;

const reported = new Set<string>();

/** Tells the page, once, of something that a worker cannot do. */
export function reportUnsupported(name: string, advice: string): void {
  if (reported.has(name)) return;
  reported.add(name);
  host.report(new WorkerCanvasError('unsupported', `${name} cannot work in a worker. ${advice}`));
}
