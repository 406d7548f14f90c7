import { perElement } from '../../../shared/per-element.js';
import type { Id } from '../protocol.js';

/** The elements that a run's scene plays, by the run's canvas. The `video` feature takes their frames. */
export const mediaElementsOf = perElement(() => new Map<Id, HTMLMediaElement>());
