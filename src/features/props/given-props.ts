import { checkEncoding, parseAttribute } from '../../shared/attribute-text.js';
import { snapshot } from '../../shared/clone.js';
import { WorkerCanvasError } from '../../shared/errors.js';
import { parseJson } from '../../shared/parse.js';
import { perElement } from '../../shared/per-element.js';

function parseProps(text: string, report: (error: unknown) => void): object {
  checkEncoding('props', text, report);
  return text.trim() ? parseAttribute('props', text, () => parseJson(text)) : {};
}

/** An element's `props`, which outlast its scenes. */
class GivenProps {
  /** What the page assigned. */
  value: object = {};
  /** A copy from that moment, which is what scenes get. */
  copy: object = {};

  /** Takes an object, or the JSON of one. A bad value is reported, and the last good one stays. */
  assign(given: object | string | null | undefined, report: (error: unknown) => void): void {
    try {
      const value = typeof given === 'string' ? parseProps(given, report) : (given ?? {});
      if (typeof value !== 'object' || Array.isArray(value))
        throw new WorkerCanvasError('bad-attribute', 'props must be an object, such as { items }.');
      this.copy = snapshot(value, 'props');
      this.value = value;
    } catch (error) {
      report(error);
    }
  }
}

export const propsOf = perElement(() => new GivenProps());
