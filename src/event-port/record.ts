import { fieldNames, type Kind } from './fields.js';

/** One event: a flat array, since that is the cheapest thing to clone that can hold a string. */
export type EventRecord = [
  target: string,
  type: string,
  kind: Kind,
  /** Milliseconds since the epoch, which both threads can turn into their own clock. */
  time: number,
  flags: number,
  extra: Extra | undefined,
  ...values: unknown[],
];

/** One of the moves that an event stands for, with only what it does not share with that event. */
export type Point = number[];

export const TARGET = 0;
export const TYPE = 1;
export const KIND = 2;
export const TIME = 3;
export const FLAGS = 4;
export const EXTRA = 5;
export const VALUES = 6;

export const positionOf = (kind: Kind, field: string): number =>
  VALUES + fieldNames(kind).indexOf(field);

// Pointer and wheel events begin with the fields of a mouse event, so these hold for them too.
export const OFFSET_X = positionOf('MouseEvent', 'offsetX');
export const OFFSET_Y = positionOf('MouseEvent', 'offsetY');
export const CLIENT_X = positionOf('MouseEvent', 'clientX');
export const CLIENT_Y = positionOf('MouseEvent', 'clientY');
export const MOVEMENT_X = positionOf('MouseEvent', 'movementX');
export const MOVEMENT_Y = positionOf('MouseEvent', 'movementY');
export const BUTTONS = positionOf('MouseEvent', 'buttons');
export const BUTTON = positionOf('MouseEvent', 'button');

export const POINTER_ID = positionOf('PointerEvent', 'pointerId');
export const POINTER_TYPE = positionOf('PointerEvent', 'pointerType');
/** The deltas of a wheel event follow it. */
export const DELTA_MODE = positionOf('WheelEvent', 'deltaMode');
export const KEY_CODE = positionOf('KeyboardEvent', 'code');

// The bits of `FLAGS`.
export const BUBBLES = 1;
export const CANCELABLE = 2;
export const COMPOSED = 4;
export const PREVENTED = 8;
/** The bit of the first of `MODIFIERS`. The rest follow. */
export const FIRST_MODIFIER = 16;
export const MODIFIERS = [
  'Alt',
  'Control',
  'Meta',
  'Shift',
  'AltGraph',
  'CapsLock',
  'NumLock',
  'ScrollLock',
];

export type Fields = Record<string, unknown>;

export interface PackedTouch {
  identifier: number;
  offsetX: number;
  offsetY: number;
  /** Whether it began on the event's own target. */
  isOnTarget: boolean;
}

/** What is pasted or dragged. A page shows the `content` only in `paste` and `drop`. */
export interface PackedTransfer {
  types: string[];
  items: { kind: string; type: string; content: string | File | null }[];
  dropEffect: string;
  effectAllowed: string;
}

/** What does not fit the table. */
export interface Extra {
  /** The moves that this one stands for. */
  points?: (Point | EventRecord)[];
  /** The contents of `dataTransfer` or `clipboardData`, under that name. */
  transfers?: Record<string, PackedTransfer>;
  /** Fields by name. */
  fields?: Fields;
  /** The three lists of a touch event, by name. */
  touches?: Record<string, PackedTouch[]>;
  /** The event's target on the page, when that is a descendant of the record's target. */
  source?: Fields;
  /** New values for properties of the record's target. */
  status?: Fields;
}

/** The type of a record that carries only a `status`, and is not dispatched. */
export const STATUS = '';

/** The name of the target that input is measured against. Its events bubble to the next two. */
export const CANVAS = 'canvas';
export const CANVAS_PATH = [CANVAS, 'document', 'window'];

export type Fit = Record<'objectFit' | 'objectPosition' | 'paddingLeft' | 'paddingTop', string>;

/** Where the canvas is on the page, and what it holds. */
export type CanvasStatus = {
  rect?: [x: number, y: number, width: number, height: number];
  /** CSS `zoom`, which an event's offsets include and the canvas's size does not. */
  zoom?: number;
  /** The computed styles that decide where in its box the picture is. */
  fit?: Fit;
  focused?: boolean;
  locked?: boolean;
  fullscreen?: boolean;
};

/** The identifiers of the fingers that a touch event is about. */
export const fingersOf = (record: EventRecord): number[] | undefined =>
  record[EXTRA]?.touches?.changedTouches?.map((touch) => touch.identifier);
