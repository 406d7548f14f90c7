import { blockedError, blocksCode, violationsReported, type Violation } from '../shared/policy.js';
import { node } from './node.js';

const WITHOUT_BLOB =
  "serve the package's thread-worker.js from this origin, beside the script that spawns";

/** Runs something that loads code. If a policy is why it fails, this rejects with `blocked`. */
export async function blamePolicy<Result>(load: () => Promise<Result>): Promise<Result> {
  if (node) return load();
  const violations: Violation[] = [];
  const note = (event: Event): void => void violations.push(event as SecurityPolicyViolationEvent);
  addEventListener('securitypolicyviolation', note);
  try {
    return await load();
  } catch (cause) {
    await violationsReported();
    const violation = violations.find(blocksCode);
    if (!violation) throw cause;
    const alternative = violation.effectiveDirective === 'worker-src' ? WITHOUT_BLOB : undefined;
    throw blockedError(violation, { what: 'a thread', alternative, cause });
  } finally {
    removeEventListener('securitypolicyviolation', note);
  }
}
