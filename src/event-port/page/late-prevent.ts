import type { EventPortProtocol } from '../protocol.js';
import { CANVAS } from '../record.js';

const SCROLLING_KEYS = new Set([
  'Space',
  'ArrowUp',
  'ArrowDown',
  'ArrowLeft',
  'ArrowRight',
  'PageUp',
  'PageDown',
  'Home',
  'End',
]);

/** Whether the user would notice the default action of such an event. */
function hasEffect(type: string, code: string, canvas?: Element): boolean {
  if (type === 'keydown') return SCROLLING_KEYS.has(code);
  if (type === 'touchstart' || type === 'touchmove')
    return !canvas || getComputedStyle(canvas).touchAction !== 'none';
  return type === 'wheel' || type === 'contextmenu' || type === 'submit';
}

/** Warns, once per type, of a `preventDefault()` that was meant to stop something and could not. */
export function latePreventWarner(canvas?: Element): EventPortProtocol['toPage']['preventedLate'] {
  const warned = new Set<string>();
  return (target, type, code = '') => {
    if (!hasEffect(type, code, canvas) || warned.has(type)) return;
    warned.add(type);
    const codes = type === 'keydown' ? `, code: ['${code}']` : '';
    const where = target === CANVAS ? '' : `, target: '${target}'`;
    console.warn(
      `preventDefault() in a worker comes too late to cancel "${type}". Declare it ahead: ` +
        `scene.prevent({ type: '${type}'${codes}${where} })${where ? '' : ', or the prevent attribute'}.`,
    );
  };
}
