// Reads attribute text, for the element and the runtime. Each error's message follows the attribute.

import { WorkerCanvasError } from './errors.js';

export function refuse(reason: string): never {
  throw new Error(reason);
}

/** Names the attribute in what a parser threw. */
export const badAttribute = (name: string, text: string, thrown: unknown): WorkerCanvasError =>
  new WorkerCanvasError(
    thrown instanceof WorkerCanvasError ? thrown.code : 'bad-attribute',
    `${name}="${text.slice(0, 80)}" ${(thrown as Error).message}`,
  );

/** "1,5" and "1,000" mean different things in different places, so neither is guessed at. */
export function parseNumber(text: string): number {
  const number = Number(text.trim().replace('−', '-') || NaN);
  return isNaN(number)
    ? refuse('is not a number. Write it like 1500.5, with no comma or unit.')
    : number;
}

/** Present means on, as in HTML, except that templates write "false". */
export function parseFlag(text: string, name: string): boolean {
  const word = text.trim().toLowerCase();
  if (word === 'false' || word === '0') return false;
  return ['', 'true', '1', name].includes(word) || refuse('is neither "true" nor "false".');
}

export function parseJson(text: string, wantArray = false): object {
  const kind = wantArray ? 'array' : 'object';
  let value: unknown;
  try {
    value = JSON.parse(text.trim());
  } catch (error) {
    const fix = text.startsWith('[object')
      ? 'Pass it through JSON.stringify(), or assign the property.'
      : /[“”„]/.test(text)
        ? 'Replace its curly quotes with straight ones.'
        : /,\s*[}\]]/.test(text)
          ? 'Remove the trailing comma.'
          : 'Use double quotes, and no comment, code fence, NaN or Infinity.';
    refuse(`is not JSON (${(error as Error).message}). ${fix}`);
  }
  return Object(value) === value && Array.isArray(value) === wantArray
    ? (value as object)
    : refuse(`must be a JSON ${kind}.`);
}
