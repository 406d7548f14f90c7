import type { Scopes } from './scopes.js';

/** The part of a page that one event port listens to. */
export interface Surroundings {
  canvas?: HTMLElement;
  /** The element around the canvas. Events on its children are none of the worker's business. */
  host?: HTMLElement;
  /** The window that holds the canvas now, and the moment from which its events are timed. */
  view: typeof window;
  timeOrigin: number;
  /** Whether input from outside the element must be kept from the worker. */
  sandboxed: boolean;
  /** Aborts when the port closes. */
  signal: AbortSignal;
  scopes: Scopes;
  /** The target of each name but the canvas's. */
  find(name: string): EventTarget | undefined;
}
