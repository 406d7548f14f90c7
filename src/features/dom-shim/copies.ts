// Scenes that share a worker each bring their own copy of what happens on the page. Each has a port
// of its own, and a busy worker reads those in any order.
import { MERGEABLE_TYPES } from '../../event-port/merge.js';
import type { SceneMouseEvent } from '../../event-port/worker/event-types.js';
import { stages, type Stage } from './stage.js';

/** More events of one type than a user can make while one port waits for another. */
const REMEMBERED = 64;

interface Arrival {
  stage: Stage;
  /** By the page's clock, which all copies share. */
  time: number;
  /** Whether it happened on the canvas of the scene that brought it. */
  isOwn: boolean;
}

/** Whether an event from outside one scene's canvas is on that of another, which will bring it too. */
function isAnothers(event: Event, stage: Stage): boolean {
  const { clientX: x, clientY: y } = event as SceneMouseEvent;
  const isKey = event.type.startsWith('key');
  return [...stages].some(
    (other) =>
      other !== stage && (isKey ? other.runtime.events.canvasStatus.focused : other.covers(x, y)),
  );
}

/** Lets one copy of each event of a type through, to the window or the document. */
export class Copies {
  readonly #arrivals: Arrival[] = [];
  #admitted?: Event;

  admits(event: Event, stage: Stage): boolean {
    if (event === this.#admitted) return true;
    const isOwn = event.target === stage.canvas || Object.hasOwn(event, 'target');
    if (!isOwn && isAnothers(event, stage)) return false;

    const time = stage.runtime.events.timeOrigin + event.timeStamp;
    // Each scene merges these by itself, so their copies do not pair off.
    const isMerged = MERGEABLE_TYPES.has(event.type);
    const standsForIt = (earlier: Arrival): boolean =>
      earlier.stage !== stage &&
      !(earlier.isOwn && isOwn) &&
      (isMerged ? earlier.time >= time : earlier.time === time);
    if (this.#arrivals.some(standsForIt)) return false;

    if (this.#arrivals.push({ stage, time, isOwn }) > REMEMBERED) this.#arrivals.shift();
    this.#admitted = event;
    return true;
  }
}
