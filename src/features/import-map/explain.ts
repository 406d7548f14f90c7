// The browser blames the root of a graph for a module that it could not load. The loader has seen which.
import { WorkerCanvasError } from '../../shared/errors.js';
import type { Module } from './module.js';

const NEVER_RAN = /^SyntaxError|^TypeError.*(module|specifier|MIME type)/i;

/** What the policy has kept the loader from reading. */
const refused = new Set<string>();

export function watchRefusals(): void {
  addEventListener('securitypolicyviolation', (event) => {
    const { effectiveDirective, disposition, blockedURI } = event as SecurityPolicyViolationEvent;
    if (effectiveDirective === 'connect-src' && disposition === 'enforce') refused.add(blockedURI);
  });
}

const isRefused = ({ url }: Module): boolean => [...refused].some((uri) => url.startsWith(uri));

/** Throws `error`, or a better one. */
export async function explain(error: unknown, graph: Set<Module>): Promise<never> {
  const unread = [...graph].filter(({ fault }) => fault);
  if (unread.length === 0 || !(error instanceof Error) || !NEVER_RAN.test(`${error}`)) throw error;

  // A violation is reported in a task of its own.
  await new Promise((resolve) => setTimeout(resolve));
  const culprit = unread.find((module) => !isRefused(module));
  if (culprit) throw new TypeError(`The imported module ${culprit.fault}`, { cause: error });
  const { url, withCredentials } = unread[0]!;
  if (!withCredentials && !/specifier|module name/i.test(error.message)) throw error;
  throw new WorkerCanvasError(
    'blocked',
    `The page's policy (connect-src) blocks reading ${url}, which ${withCredentials ? 'crossorigin' : 'the import map'} needs. Allow it in connect-src.`,
    error,
  );
}
