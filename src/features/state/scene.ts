import { setOwn, snapshot } from '../../shared/clone.js';
import { equal } from '../../shared/equal.js';
import { inPlace, type WorkerCanvasError } from '../../shared/errors.js';
import type { SceneContext, SceneHalf } from '../scene-half.js';
import { checkKeyCount, type Changes, type StateProtocol } from './protocol.js';

/** The least time between batches that nothing else has hurried, in milliseconds. */
const INTERVAL = 16;

/** Stands for the sent value of a new key, which counts at once and differs from any value. */
const NOTHING = Symbol();

/** The scene's state, which reaches the page in batches of what has changed. */
export default function state({ channel, report }: SceneContext<StateProtocol>): SceneHalf {
  const values: Record<string, unknown> = {};
  /** Copies, so that a value which is changed in place and set again counts as changed. */
  const sent = new Map<string, unknown>();
  const unsent = new Map<string, unknown>();
  let isDraining = false;

  function takeChanges(): Changes {
    const changes = [...unsent].filter(([key, value]) => !equal(sent.get(key), value));
    unsent.clear();
    for (const [key, value] of changes) sent.set(key, value);
    return changes;
  }

  /** Never rejects. A value that the page cannot read is reported, and costs no other its turn. */
  async function send(changes: Changes): Promise<void> {
    try {
      await channel.call('merge', [changes]);
    } catch (error) {
      if ((error as WorkerCanvasError).code !== 'not-cloneable') return;
      if (changes.length === 1) report(inPlace(`state.${changes[0]![0]}`, error));
      else for (const [key] of changes) void send([[key, sent.get(key)]]);
    }
  }

  /** Each batch waits for the page to have taken the last, so a slow page skips values and never lags. */
  async function drain(): Promise<void> {
    isDraining = true;
    await Promise.resolve();
    for (let changes = takeChanges(); changes.length > 0; changes = takeChanges()) {
      await Promise.all([send(changes), new Promise((resolve) => setTimeout(resolve, INTERVAL))]);
    }
    isDraining = false;
  }

  function setState(patch: object): void {
    if (typeof patch !== 'object' || !patch)
      throw new TypeError('Give setState an object: setState({ score: 1 }).');
    // Everything is checked first, so that a bad patch changes nothing.
    const entries = Object.entries(patch).map(([key, value]) => ({
      key,
      value,
      copy: snapshot(value, `state.${key}`, 2),
    }));
    checkKeyCount(sent.size + entries.filter(({ key }) => !sent.has(key)).length);
    for (const { key, value, copy } of entries) {
      setOwn(values, key, value);
      if (!sent.has(key)) sent.set(key, NOTHING);
      unsent.set(key, copy);
    }
    if (!isDraining) void drain();
  }

  return {
    members: { state: values, setState },
    flush() {
      if (unsent.size === 0) return;
      const changes = takeChanges();
      if (changes.length > 0) void send(changes);
    },
  };
}
