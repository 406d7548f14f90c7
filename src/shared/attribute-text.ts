// Checks on the text of any attribute, whatever it means.
import { WorkerCanvasError } from './errors.js';
import { badAttribute } from './parse.js';

/** In characters. Far above real use, and low enough that parsing one never freezes a page. */
const MAX_LENGTH = 2 ** 22;

export function checkLength(name: string, text: string): void {
  if (text.length <= MAX_LENGTH) return;
  throw new WorkerCanvasError(
    'limit',
    `${name} is over ${MAX_LENGTH} characters. Assign the props property, or fetch it.`,
  );
}

/** Reports bytes that did not suit the page's encoding. The text is still used, as the rest is sound. */
export function checkEncoding(name: string, text: string, report: (error: unknown) => void): void {
  if (text.includes('\ufffd'))
    report(new WorkerCanvasError('bad-attribute', `${name} has garbled text. Save it as UTF-8.`));
}

/** Runs `parse`, and names the attribute in what it throws. */
export function parseAttribute<Value>(
  name: string,
  text: string,
  parse: (text: string, name: string) => Value,
): Value {
  checkLength(name, text);
  try {
    return parse(text, name);
  } catch (error) {
    throw badAttribute(name, text, error);
  }
}
