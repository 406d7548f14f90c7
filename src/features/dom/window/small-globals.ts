// Globals that libraries touch, and that take a few lines each.
import { Control, type HTMLFormElement } from '../elements/controls.js';
import { Element } from '../elements/element.js';

const IDLE_MILLISECONDS = 10;

/** A worker is idle whenever it gets round to a timer. */
function requestIdleCallback(callback: (deadline: object) => void): number {
  return setTimeout(() => {
    const end = performance.now() + IDLE_MILLISECONDS;
    callback({ didTimeout: false, timeRemaining: () => Math.max(0, end - performance.now()) });
  }, 1);
}

/** Nothing in the worker's document is ever selected. */
const NO_SELECTION = {
  type: 'None',
  rangeCount: 0,
  isCollapsed: true,
  removeAllRanges() {},
  empty() {},
  toString: () => '',
};

function escapeIdentifier(text: string): string {
  return `${text}`
    .replace(/[^\w\u0080-\uffff-]/g, '\\$&')
    .replace(/^(-?)(\d)/, (_, dash, digit) => `${dash}\\3${digit} `);
}

function fillFromForm(data: FormData, form: HTMLFormElement): FormData {
  for (const control of form.elements) {
    const name = control.getAttribute('name');
    if (!name || !(control instanceof Control) || control.hasAttribute('disabled')) continue;
    const { type, value, checked, files } = control as Control & Record<string, never>;
    if (['button', 'submit', 'reset'].includes(type!)) continue;
    if (['checkbox', 'radio'].includes(type!) && !checked) continue;
    for (const entry of files ?? [value!]) data.append(name, entry);
  }
  return data;
}

export const smallGlobals = (): object => ({
  requestIdleCallback,
  cancelIdleCallback: (id: number) => clearTimeout(id),
  getSelection: () => NO_SELECTION,
  // Every browser that runs this supports what libraries ask about, bar other vendors' prefixes.
  CSS: { escape: escapeIdentifier, supports: (text: string) => !/-(moz|ms|o)-/.test(text) },
  FormData: new Proxy(FormData, {
    construct(Native, [form], type) {
      const data = Reflect.construct(Native, [], type);
      return form instanceof Element ? fillFromForm(data, form as HTMLFormElement) : data;
    },
  }),
});
