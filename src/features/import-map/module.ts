import type { Source } from './read.js';

/** A node of the graph that the loader has seen. */
export interface Module {
  /** Empty for an inline scene. */
  url: string;
  /** What errors call it. */
  name: string;
  /** `json`, for one. Absent for JavaScript. */
  type?: string;
  /** Whether it is fetched with cookies on any origin, as is all that it imports. */
  withCredentials?: boolean;
  reading?: Promise<unknown>;
  /** Absent if it was not read, which leaves it to the browser. */
  source?: Source;
  /** Why it could not be read. */
  fault?: string;
  /** What each of its specifiers leads to. */
  targets: Map<string, Module>;
  /** What the browser imports it by: its own URL, or that of a rewritten copy. */
  link?: string;
}

export const dependenciesOf = (module: Module): Module[] => [...module.targets.values()];

export const isRewritten = ({ link, url }: Module): boolean => !!link && link !== url;

/** Whether the browser, left to itself, would ask for it without the cookies that it needs. */
export const needsCookies = ({ url, source, withCredentials }: Module): boolean =>
  !!withCredentials && !(source?.base ?? url).startsWith(`${origin}/`);
