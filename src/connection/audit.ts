// A message can arrive and yet be unreadable: a `WebAssembly.Module` for a sandbox, or a value too
// deep for the reader's stack. Nothing says which message that was, so the two ends compare their
// open calls. Frames keep their order, so a call that one end waits for, and the other is not
// running, has lost its arguments or its result.
import { WorkerCanvasError } from '../shared/errors.js';
import type { AuditStep } from './frames.js';
import type { PendingCall } from './pending-call.js';

/** What an audit needs of its end of the connection. */
interface Books {
  /** This end's calls, by id. */
  pending: Map<number, PendingCall>;
  /** The other end's calls. */
  running: ReadonlyMap<number, unknown>;
  report(error: Error): void;
}

type Auditor = (step: AuditStep, lastId: number) => AuditStep | undefined;

const unreadable = (): Error =>
  new WorkerCanvasError(
    'not-cloneable',
    'A value could not be read on the other thread. Send plain data, with less nesting.',
  );

/**
 * Returns what takes each step of an audit, and gives the next, if there is one. The reader asks;
 * the sender answers and asks; the reader answers. It takes anything, as the peer may not be trusted.
 */
export function auditor({ pending, running, report }: Books): Auditor {
  /** Lost calls that one audit has found ahead of those that will look for them. */
  let surplus = 0;

  return (step, lastId) => {
    const { ask, answer, open } = step;
    const isAnswer = typeof answer === 'number' && open instanceof Set;
    let found = typeof step.found === 'number' ? step.found : 0;
    for (const [id, call] of isAnswer ? pending : []) {
      if (id > answer! || open!.has(id)) continue;
      pending.delete(id);
      call.reject(unreadable());
      found++;
    }
    if (!isAnswer || typeof ask === 'number') {
      const next = { answer: ask, open: new Set(running.keys()), found };
      return isAnswer ? next : { ...next, ask: lastId };
    }
    // If no call was lost, it was a message that nobody waits on.
    if (surplus + found < 1) report(unreadable());
    else surplus += found - 1;
  };
}
