// What a worker cannot do. Each answers as a page would if the user refused, and is reported once.
import { reportUnsupported } from '../host.js';

const USE_HTML = 'It would have to stop the worker until the user answers. Show HTML in its place.';

function refuse<Answer>(name: string, advice: string, answer?: Answer): () => Answer | undefined {
  return () => {
    reportUnsupported(name, advice);
    return answer;
  };
}

export const unsupportedGlobals = (): object => ({
  alert: (text = '') => reportUnsupported('alert()', `${USE_HTML} It said: ${text}`),
  confirm: refuse('confirm()', USE_HTML, false),
  prompt: refuse('prompt()', USE_HTML, null),
  customElements: {
    get: () => undefined,
    define: refuse('customElements.define()', 'Its elements are shown as plain ones.'),
  },
  print: refuse('print()', 'Print from the page.'),
});

/** Cookies last as long as the scene, so that code which reads its own back still works. */
export function addCookies(document: object): void {
  const cookies = new Map<string, string>();
  Object.defineProperty(document, 'cookie', {
    configurable: true,
    get: () => [...cookies.values()].join('; '),
    set(text) {
      reportUnsupported('document.cookie', 'Cookies end with the scene. Use localStorage.');
      const pair = `${text}`.split(';')[0]!.trim();
      cookies.set(pair.split('=')[0]!, pair);
    },
  });
}
