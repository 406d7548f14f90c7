// What the DOM knows of the screen, as plain data that can come from the page.

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** What an element's `getBoundingClientRect()` and its `offset`, `client` and `scroll` members give. */
export type Box = Record<'rect' | 'offset' | 'client' | 'scroll', Area>;

const NOWHERE: Area = { x: 0, y: 0, width: 0, height: 0 };
export const NO_BOX: Box = { rect: NOWHERE, offset: NOWHERE, client: NOWHERE, scroll: NOWHERE };

/** The methods of an element that only the page can carry out. */
export const ELEMENT_REQUESTS = [
  'focus',
  'blur',
  'setPointerCapture',
  'releasePointerCapture',
  'hasPointerCapture',
  'requestPointerLock',
  'requestFullscreen',
  'scrollTo',
  'scrollBy',
  'scrollIntoView',
] as const;

export type ElementRequest =
  | (typeof ELEMENT_REQUESTS)[number]
  | 'select'
  | 'setSelectionRange'
  | 'showPicker'
  | 'show'
  | 'showModal'
  | 'close';

/** The elements that have the focus, the pointer and the screen. */
export type Holder = 'focus' | 'pointer' | 'screen';

export interface Viewport {
  width: number;
  height: number;
  pixelRatio: number;
  scrollX: number;
  scrollY: number;
  hidden: boolean;
  focused: boolean;
}

/** What a form control holds besides its attributes. Only what differs from them need be given. */
export interface ControlState {
  value?: string;
  checked?: boolean;
  /** The positions of a select's chosen options. */
  selected?: number[];
  selectionStart?: number | null;
  selectionEnd?: number | null;
  files?: File[];
  /** How many of the user's edits this follows. */
  edits?: number;
}
