// What a thread's owner asks of it, beside the user's own methods.
import type { Port } from '../connection/index.js';

/** The first thing that a thread's script says in a browser. */
export const GREETING = '@thread';

/** `(code: Code, values?)`: imports more methods, and returns the names of all. */
export const ADD = '@add';
/** `(values)`: keeps values for `this`. */
export const SET = '@set';
/** `(name, on)`: whether to publish a method's results. */
export const WATCH = '@watch';
/** `(name, args, every)`: runs until the call is aborted. */
export const LOOP = '@loop';
/** `()`: returns once no aborted method is still running. */
export const SETTLE = '@settle';
/** `(pipeId, route: Route)`: starts to send a method's results down a pipe. */
export const OPEN_OUTLET = '@open-outlet';
/** `(pipeId, laneId, port)`: gives the pipe one more consumer, and returns once that is gone. */
export const OPEN_LANE = '@open-lane';
/** `(pipeId, laneId, drain)`: takes a consumer away, at once or when it has caught up. */
export const CLOSE_LANE = '@close-lane';
/** `(pipeId?)`: ends one pipe, or all, and returns once what was in it has been handled. */
export const CLOSE_OUTLET = '@close-outlet';
/** `(port, sent: Int32Array)`: in Node, sends what the thread prints down the port, and counts it. */
export const RELAY_OUTPUT = '@relay-output';

/** The topic for errors that have no caller to reject. */
export const ERROR = '@error';
/** The topic on which a crashing thread says how many calls it had begun and not answered. */
export const UNFINISHED = '@unfinished';

/** A module to import. `inline` code was made from functions, which have left their scope. */
export type Code = ({ url: string } | { parts: (string | Blob)[]; inline: boolean }) & {
  /** What its relative URLs resolve against. */
  base: string;
};

export type Interval = number | 'frame';

export interface Route {
  from: string;
  to: string;
  keep: 'all' | 'latest';
}

/** The only message that is sent to the worker itself. */
export interface Start {
  port: Port;
}

/** Where `defineThread` leaves its methods. Any copy of the library may be the one that does. */
export const DEFINED = Symbol.for('worker-canvas.thread');
/** Where a thread keeps the `base` of its first module, since its own URL is the library's. */
export const BASE = Symbol.for('worker-canvas.thread-base');
