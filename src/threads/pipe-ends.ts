// Threads, pools, scenes and functions, in the one shape that a pipe needs.
import type { CallOptions, Port } from '../connection/index.js';
import { defer } from '../shared/defer.js';
import type { Follower } from './crew.js';
import { Inlet } from './inlet.js';
import { CREW, Pool } from './pool.js';
import { REPORT, requireMethod, Thread } from './thread.js';

/** Something that serves its methods on a port when `CONNECT` is called. */
export interface Consumer {
  call(name: string, args: unknown[], options: CallOptions): Promise<unknown>;
  readonly closed: Promise<unknown>;
  /** Resolves `closed` if this has ended without a word. */
  probe?(): void;
}

/** The part of a `<worker-canvas>` that a pipe uses. */
export interface SceneHost extends EventTarget {
  readonly ready: Promise<void>;
  call(name: string, args?: unknown[], options?: CallOptions): Promise<unknown>;
}

interface End<Member> {
  readonly method: string;
  follow(follower: Follower<Member>): () => void;
}

export type SourceEnd = End<Thread> & { report(error: unknown): void };
export type TargetEnd = End<Consumer>;

export function sourceEnd(source: unknown): SourceEnd {
  const end = Array.isArray(source) && threadsEnd(source[0], source[1]);
  if (end) return end;
  throw new TypeError(
    `A pipe starts at a method of a thread or a pool: pipe([thread, 'step'], …).`,
  );
}

export function targetEnd(target: unknown): TargetEnd {
  if (typeof target === 'function') return functionEnd(target as (value: unknown) => unknown);
  const [owner, method] = Array.isArray(target) ? target : [];
  const end = threadsEnd(owner, method);
  if (end) return end;
  if (owner instanceof EventTarget && 'call' in owner && typeof method === 'string') {
    return sceneEnd(owner as SceneHost, method);
  }
  throw new TypeError(
    'A pipe ends at a function, or at a method of a thread, a pool or a <worker-canvas> whose ' +
      `script has loaded: pipe(…, [element, 'draw']).`,
  );
}

function threadsEnd(owner: unknown, method: string): SourceEnd | undefined {
  if (owner instanceof Pool) {
    const crew = owner[CREW];
    requireMethod(crew, method);
    return { method, report: crew.report, follow: (follower) => crew.follow(follower) };
  }
  if (!(owner instanceof Thread)) return undefined;
  requireMethod(owner, method);
  return {
    method,
    report: owner[REPORT],
    follow(follower) {
      follower.join(owner);
      void owner.closed.then(follower.close);
      return () => {};
    },
  };
}

function functionEnd(consume: (value: unknown) => unknown): TargetEnd {
  const method = 'consume';
  return {
    method,
    follow({ join }) {
      const inlet = new Inlet((_, value) => consume(value));
      join({
        call: async (_, [port]) => inlet.connect(port as Port, [method]),
        closed: new Promise(() => {}),
      });
      return () => {};
    },
  };
}

/** Each scene that the element runs is a new consumer. */
function sceneEnd(element: SceneHost, method: string): TargetEnd {
  return {
    method,
    follow({ join }) {
      let current: { ready: Promise<void>; end(): void } | undefined;
      const meetScene = (): void => {
        const { ready } = element;
        if (ready === current?.ready) return;
        current?.end();
        const { promise: closed, resolve: end } = defer();
        current = { ready, end };
        join({
          closed,
          call: (...args) => element.call(...args),
          // A scene that hangs cannot close its ports. Only a live one says that it lacks a method.
          probe: () =>
            element.call('').catch(({ code }) => {
              if (code !== 'no-such-method') end();
            }),
        });
      };
      meetScene();
      element.addEventListener('load', meetScene);
      return () => element.removeEventListener('load', meetScene);
    },
  };
}
