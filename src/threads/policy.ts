import { blockedError, blocksCode, violationsReported, type Violation } from '../shared/policy.js';
import { node } from './node.js';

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
    throw violation ? blockedError(violation, { what: 'a thread', cause }) : cause;
  } finally {
    removeEventListener('securitypolicyviolation', note);
  }
}
