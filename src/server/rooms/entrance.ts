import { assertName } from '../../router/props.js';
import { REMEMBERED_KICKS, type Arrival, type Kick } from '../../router/protocol.js';
import { isStamp } from './clock.js';
import type { Occupant } from './occupant.js';

/** What a client brings to a room. Its props are checked when they are written. */
export interface Entrance {
  props: unknown;
  shared: unknown;
  /** Whether its props may be older than the room's, and so must not simply be written. */
  isReturn: boolean;
  seatedAt?: number;
  source?: unknown;
  propVersions: Map<string, number>;
  sharedVersions: Map<string, number>;
  kicks: Kick[];
}

function stampedNames(list: unknown, what: string): [name: string, stamp: number][] {
  if (!Array.isArray(list)) return [];
  const pairs = list.filter((pair) => Array.isArray(pair) && isStamp(pair[1]));
  for (const [name] of pairs) assertName(name, what);
  return pairs;
}

/** Reads an arrival, in which nothing can be trusted. */
export function toEntrance({ props, shared, resume }: Arrival, client: Occupant): Entrance {
  return {
    props,
    shared,
    // A router of the first revision does not say, but follows each join with all that is new.
    isReturn: client.isRevised ? Boolean(resume) : client.attempt > 1,
    seatedAt: isStamp(resume?.seatedAt) ? resume.seatedAt : undefined,
    source: resume?.source,
    propVersions: new Map(stampedNames(resume?.props, 'a prop')),
    sharedVersions: new Map(stampedNames(resume?.shared, 'a prop')),
    kicks: stampedNames(resume?.kicks, 'a user').slice(0, REMEMBERED_KICKS),
  };
}
