// A browser's own error never says that a Content Security Policy was the cause.
import { WorkerCanvasError } from './errors.js';

export type Violation = Pick<
  SecurityPolicyViolationEvent,
  'effectiveDirective' | 'blockedURI' | 'disposition'
>;

const CODE_DIRECTIVES = new Set([
  'default-src',
  'child-src',
  'worker-src',
  'script-src',
  'script-src-elem',
  'trusted-types',
  'require-trusted-types-for',
]);

/** A violation is reported after the failure that it caused, in Firefox by some milliseconds. */
const REPORT_DELAY = 100;

export const violationsReported = (): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, REPORT_DELAY));

/** Whether a violation kept a worker or a module from loading. */
export const blocksCode = (violation?: Violation): violation is Violation =>
  violation?.disposition === 'enforce' &&
  CODE_DIRECTIVES.has(violation.effectiveDirective) &&
  violation.blockedURI !== 'eval';

function fixFor({ effectiveDirective, blockedURI }: Violation): string {
  if (effectiveDirective.includes('trusted-types')) return 'Add worker-canvas to trusted-types';
  const source = ['blob', 'data'].includes(blockedURI) ? `${blockedURI}:` : blockedURI;
  return `Allow ${source} in ${effectiveDirective}`;
}

/** `alternative` is how to do without a blob. */
export function blockedError(
  violation: Violation,
  { what, alternative, cause }: { what: string; alternative?: string; cause: unknown },
): WorkerCanvasError {
  const otherwise = alternative && violation.blockedURI === 'blob' ? `, or ${alternative}` : '';
  return new WorkerCanvasError(
    'blocked',
    `The page's policy (${violation.effectiveDirective}) blocks ${what}. ${fixFor(violation)}${otherwise}.`,
    cause,
  );
}
