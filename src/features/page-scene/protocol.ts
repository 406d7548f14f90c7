// The worker holds the document that scripts see. The page shows a copy of it in a frame where no
// script can run. Changes go up in batches, and boxes and events come down.
import type { Box, ControlState, ElementRequest, Holder, Viewport } from '../dom/model.js';

/** The most elements and pieces of text that the frame will show. */
export const MAX_NODES = 50_000;
/** The most characters of text and attributes in one batch. */
export const MAX_BATCH_CHARACTERS = 32_000_000;

/** Names an element on both sides. */
export type Id = number;
export const WINDOW: Id = -1;
export const DOCUMENT: Id = -2;

/** Text, an element that the other side already has, or a new one. */
export type Child = string | Id | ElementData;

export interface ElementData {
  id: Id;
  name: string;
  namespace: string | null;
  attributes: [name: string, value: string][];
  children: Child[];
  state?: ControlState;
}

export type Request = [
  target: Id,
  name: ElementRequest | 'exitPointerLock' | 'exitFullscreen',
  args: unknown[],
];

/** All that has changed since the last batch. However often a thing changed, it is here once. */
export interface Batch {
  number: number;
  children: [parent: Id, children: Child[]][];
  attributes: [element: Id, name: string, value: string | null][];
  states: [control: Id, state: ControlState][];
  /** Elements that have left the document. */
  removed: Id[];
  requests: Request[];
  /** Elements whose boxes scripts have read. */
  watched: Id[];
  /** Whether the worker is waiting for every box, as it does between the scripts of a page that loads. */
  isUrgent: boolean;
}

/** The computed styles that come with each box. */
export const MEASURED_STYLES = [
  ...['top', 'right', 'bottom', 'left'].flatMap((side) => [
    `margin-${side}`,
    `padding-${side}`,
    `border-${side}-width`,
  ]),
  ...'display position box-sizing visibility opacity transform overflow'.split(' '),
  ...'color background-color font-family font-size font-weight line-height'.split(' '),
];

export interface Measure {
  /** Absent for an element that is not laid out. */
  box?: Box;
  offsetParent?: Id;
  /** In the order of `MEASURED_STYLES`. */
  styles: string[];
  /** The size that a canvas's buffer had. A new size reaches the page only with a picture. */
  buffer?: [width: number, height: number];
}

export interface Layout {
  /** The number of the last batch that had been applied. */
  batch: number;
  measures: [Id, Measure][];
  /** Whether every element was measured. Those that are left out are then as they were. */
  isComplete: boolean;
  viewport: Viewport;
}

export interface Rule {
  selectors: string;
  declarations: string;
  /** The media queries that it stands under. */
  media: string[];
}

export interface Font {
  family: string;
  /** As `src` has it, with absolute URLs. */
  source: string;
  descriptors: Record<string, string>;
}

export interface Sheets {
  rules: Rule[];
  fonts: Font[];
}

export type Surface = [canvas: Id, buffer: OffscreenCanvas];

/** A page as it is before any script has run. */
export interface PageStart {
  url: string;
  baseUrl: string;
  isQuirky: boolean;
  hasTouch: boolean;
  root: ElementData;
  nextId: Id;
  /** The buffers of the markup's canvases. */
  surfaces: Surface[];
  /** Buffers for the canvases that scripts will make. */
  spares: Surface[];
  sheets: Sheets;
  layout: Layout;
}

export interface EventData {
  type: string;
  target: Id;
  /** The name of its class. */
  kind: string;
  /** With `relatedTarget`, `submitter` and the targets of touches as ids. */
  fields: Record<string, unknown>;
  /** The target's state, if it is a control. */
  state?: ControlState;
  /** Whether the target is open, if it is one that opens. */
  isOpen?: boolean;
  /** What a paste or a drop brought. */
  transfer?: { texts: Record<string, string>; files: File[] };
}

/**
 * Where no worker can serve, both halves are on the page's thread. The page half then leaves a
 * `FrameOpener` on the element's canvas under this key, since a `Scene` cannot be posted.
 */
export const OPEN_FRAME = Symbol.for('worker-canvas.open-frame');

/** Shows the page in an ordinary frame, whose window gets `globals` if it has the host's origin. */
export type FrameOpener = (globals: FrameGlobals) => Promise<void>;

export interface FrameGlobals {
  workerCanvas: object;
  requestAnimationFrame(callback: (time: number) => void): number;
  cancelAnimationFrame(id: number): void;
}

export type PageSceneProtocol = {
  toPage: {
    start(): Promise<PageStart>;
    /** Answered by `measured`. The next batch waits for that. */
    apply(batch: Batch): void;
    /** Resolves once the frame's style sheets, images and fonts have loaded. */
    settle(): Promise<void>;
    listen(type: string, mayCancel: boolean): void;
    follow(url: string, download: string | null): void;
    reload(): void;
    /** The element's picture. `pictures` are those of the canvases that the worker could copy. */
    capture(pictures: [Id, ImageData][], options?: ImageEncodeOptions): Promise<Blob>;
  };
  toScene: {
    measured(layout: Layout): void;
    sheets(sheets: Sheets): void;
    surface(...surface: Surface): void;
    holders(holders: Record<Holder, Id | undefined>, hasFocus: boolean): void;
    /** Answers whether each was cancelled. */
    events(events: EventData[]): Promise<boolean[]>;
  };
};
