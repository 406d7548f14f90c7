import { blockedError } from '../../../shared/policy.js';
import { FRAME_POLICY } from './inert.js';
import type { Frame } from './frame.js';

/** The frame inherits the host page's policy. Reports, once for each directive, what that blocks. */
export function reportViolations(
  frame: Frame,
  report: (error: unknown) => void,
  signal: AbortSignal,
): void {
  const reported = new Set<string>();
  function onViolation(violation: SecurityPolicyViolationEvent): void {
    const { effectiveDirective, disposition, originalPolicy, blockedURI } = violation;
    const isOwn =
      originalPolicy.startsWith(FRAME_POLICY) || effectiveDirective.startsWith('script');
    if (isOwn || disposition !== 'enforce' || reported.has(effectiveDirective)) return;
    reported.add(effectiveDirective);
    const source = blockedURI === 'inline' ? "'unsafe-inline'" : blockedURI;
    const plain = { effectiveDirective, disposition, blockedURI: source };
    report(blockedError(plain, { what: 'part of the page scene', cause: undefined }));
  }
  frame.withEachView((view) =>
    view.addEventListener('securitypolicyviolation', onViolation, { signal }),
  );
}
