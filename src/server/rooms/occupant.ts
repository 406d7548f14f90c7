import type { Route } from '../../router/route.js';

/** What rooms need of a link to this process. */
export interface Occupant extends Pick<Route, 'user' | 'endpoint' | 'post'> {
  /** A short name for it, which only a revised client knows. */
  readonly alias: number;
  readonly attempt: number;
  readonly isRevised: boolean;
  /** The stamp of this link's greeting. */
  readonly greetedAt: number;
  /** Whether the link broke, so that its endpoint may come back. */
  readonly lost: boolean;
  /** The names of the rooms in which it has a seat. */
  readonly rooms: Set<string>;
}
