import type { PageChannel } from '../../../connection/channel.js';
import type { EventData, PageSceneProtocol } from '../protocol.js';
import type { Copy } from './copy.js';
import { describeEvent } from './describe-event.js';
import type { Frame, View } from './frame.js';
import type { Measurer } from './measurer.js';
import { Prevention } from './prevention.js';

/** What the worker's DOM needs for itself, whether or not a script listens. */
const ALWAYS =
  'click input change submit reset toggle close keydown keypress pointerdown pointerup'.split(' ');
/**
 * Scripts start to listen for these once a press has begun, and a busy worker says so too late. They
 * are therefore sent through every press.
 */
const DRAG_TYPES = new Set([
  ...['pointermove', 'pointercancel', 'mousemove', 'mouseup'],
  ...['touchmove', 'touchend', 'touchcancel', 'keyup'],
]);
/** What the worker fires by itself. */
const NEVER = new Set([
  ...['resize', 'visibilitychange', 'readystatechange', 'DOMContentLoaded'],
  ...['hashchange', 'popstate', 'pageshow', 'pagehide', 'unload', 'beforeunload'],
  ...['gamepadconnected', 'gamepaddisconnected', 'storage'],
]);
const HOLDER_CHANGES = ['focus', 'blur', 'pointerlockchange', 'fullscreenchange'];

/** A busy worker gets only the latest of these, with the distances summed. */
const MERGEABLE_TYPES = new Set([
  'pointermove',
  'pointerrawupdate',
  'mousemove',
  'touchmove',
  'wheel',
  'drag',
  'dragover',
  'scroll',
]);
const DISTANCES = [
  'movementX',
  'movementY',
  'deltaX',
  'deltaY',
  'wheelDelta',
  'wheelDeltaX',
  'wheelDeltaY',
];
const PRESSES = new Set(['pointerdown', 'keydown']);

interface Waiting {
  data: EventData;
  learn?: (wasCancelled: boolean) => void;
}

const isSameStream = (one: EventData, other: EventData): boolean =>
  one.type === other.type &&
  one.target === other.target &&
  one.fields.pointerId === other.fields.pointerId;

/** Whether the worker's element fires this by itself, as an image does `load`. */
function isWorkersOwn(event: Event): boolean {
  const { localName } = event.target as Element;
  if (event.type === 'load' || event.type === 'error')
    return localName !== 'link' && localName !== 'style';
  const isFromUser = 'detail' in event;
  return (localName === 'audio' || localName === 'video') && !isFromUser;
}

/** Sends the frame's events to the worker. */
export class Input {
  readonly #channel: PageChannel<PageSceneProtocol>;
  readonly #frame: Frame;
  readonly #copy: Copy;
  readonly #measurer: Measurer;
  readonly #signal: AbortSignal;
  readonly #prevention = new Prevention();
  readonly #types = new Set(ALWAYS);
  readonly #waiting: Waiting[] = [];
  #unanswered = 0;

  constructor(
    channel: PageChannel<PageSceneProtocol>,
    { frame, copy, measurer }: { frame: Frame; copy: Copy; measurer: Measurer },
    signal: AbortSignal,
  ) {
    this.#channel = channel;
    this.#frame = frame;
    this.#copy = copy;
    this.#measurer = measurer;
    this.#signal = signal;
    frame.withEachView((view) => {
      for (const type of HOLDER_CHANGES)
        view.addEventListener(type, this.#sendHolders, { capture: true, signal });
      for (const type of [...this.#types, ...DRAG_TYPES]) this.#attach(view, type);
    });
  }

  listen(type: string, mayCancel: boolean): void {
    if (NEVER.has(type)) return;
    this.#types.add(type);
    if (mayCancel) this.#prevention.cancellable.add(type);
    if (this.#frame.view) this.#attach(this.#frame.view, type);
  }

  #attach(view: View, type: string): void {
    // A listener that may cancel a wheel or a touch makes scrolling wait for the page.
    const mayScroll = type.includes('wheel') || type.startsWith('touch');
    const passive = mayScroll && !this.#prevention.cancellable.has(type);
    const target = type === 'load' ? view.document : view;
    target.removeEventListener(type, this.#forward, true);
    target.addEventListener(type, this.#forward, { capture: true, passive, signal: this.#signal });
  }

  #sendHolders = (): void => {
    const { activeElement, pointerLockElement, fullscreenElement } = this.#frame.document;
    const [focus, pointer, screen] = [activeElement, pointerLockElement, fullscreenElement].map(
      (element) => this.#copy.idOf(element),
    );
    this.#channel.postIfChanged('holders', [
      { focus, pointer, screen },
      this.#frame.document.hasFocus(),
    ]);
  };

  #forward = (event: Event): void => {
    const isHover = event.type.endsWith('move') && (event as MouseEvent).buttons === 0;
    if (isWorkersOwn(event) || (isHover && !this.#types.has(event.type))) return;
    if (PRESSES.has(event.type) && !(event as KeyboardEvent).repeat) this.#measurer.catchUp();
    // A script that cancels the press would leave the keys with the host page.
    if (event.type === 'pointerdown' && !this.#frame.document.hasFocus()) this.#frame.view?.focus();
    if (event.type === 'scroll') this.#measurer.measureWatched(this.#copy.idOf(event.target));

    const data = describeEvent(event, this.#copy);
    const learn = this.#prevention.guess(event);
    const isMergeable = MERGEABLE_TYPES.has(event.type);
    if (isMergeable) this.#absorbEarlier(data);
    this.#waiting.push({ data, learn });
    if (!isMergeable || this.#unanswered === 0) void this.#flush();
  };

  #absorbEarlier(data: EventData): void {
    const index = this.#waiting.findIndex((earlier) => isSameStream(earlier.data, data));
    if (index < 0) return;
    const { fields } = this.#waiting.splice(index, 1)[0]!.data;
    for (const name of DISTANCES)
      if (name in fields) data.fields[name] = Number(data.fields[name]) + Number(fields[name]);
  }

  async #flush(): Promise<void> {
    const sent = this.#waiting.splice(0);
    if (sent.length === 0) return;
    this.#unanswered++;
    // The call fails only when the scene has ended.
    const answers = await this.#channel
      .call('events', [sent.map(({ data }) => data)])
      .catch(() => []);
    answers.forEach((wasCancelled, index) => sent[index]?.learn?.(wasCancelled));
    if (--this.#unanswered === 0) await this.#flush();
  }
}
