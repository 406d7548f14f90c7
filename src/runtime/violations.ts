// A worker has a policy of its own, whose violations the page does not hear.
import type { SceneSource } from '../run-protocol.js';
import { importCode } from '../shared/module-urls.js';
import type { Violation } from '../shared/policy.js';

let lastViolation: Violation | undefined;

export function watchViolations(): void {
  addEventListener('securitypolicyviolation', (event) => {
    const { effectiveDirective, blockedURI, disposition } = event as SecurityPolicyViolationEvent;
    if (disposition === 'enforce' && blockedURI !== 'eval')
      lastViolation = { effectiveDirective, blockedURI, disposition };
  });
}

export function forgetViolations(): void {
  lastViolation = undefined;
}

export async function findViolation({ code }: SceneSource): Promise<Violation | undefined> {
  if (lastViolation || code === undefined) return lastViolation;
  try {
    // WebKit tells a worker of no violation, but only a policy would refuse a module that does nothing.
    await importCode('');
  } catch {
    const blockedURI = origin === 'null' ? 'data' : 'blob';
    return { effectiveDirective: 'script-src', blockedURI, disposition: 'enforce' };
  }
}
