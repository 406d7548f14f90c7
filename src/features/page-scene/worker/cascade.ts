// Which declaration applies to an element, by the frame's rules. It knows no more of CSS than a guess at a box needs.
import { parse, SelectorType, stringify, type Selector } from 'css-what';
import type { Element } from '../../dom/elements/element.js';
import { parseDeclarations } from '../../dom/elements/style.js';
import { testFor } from '../../dom/tree/selectors.js';
import { MediaQueryList } from '../../dom/window/media-queries.js';
import type { Rule } from '../protocol.js';

const SIDES = ['top', 'right', 'bottom', 'left'];
const [ID, CLASS, TAG] = [10_000, 100, 1];
const IMPORTANT = 1_000_000;

interface Candidate {
  selector: string;
  media: string[];
  weight: number;
  value: string;
}

function weightOf(part: Selector): number {
  if (part.type === SelectorType.Attribute) return part.name === 'id' ? ID : CLASS;
  if (part.type === SelectorType.Pseudo) return CLASS;
  return part.type === SelectorType.Tag ? TAG : 0;
}

/** A declaration, and the sides that it sets if it is a shorthand. */
function expand([name, value]: [string, string]): [string, string][] {
  const [top = '', right = top, bottom = top, left = right] = value
    .replace('!important', '')
    .trim()
    .split(/\s+/);
  const each = (nameOf: (side: string) => string): [string, string][] =>
    [top, right, bottom, left].map((length, at) => [nameOf(SIDES[at]!), length]);
  const sides: [string, string][] = [];
  if (name === 'margin' || name === 'padding') sides.push(...each((side) => `${name}-${side}`));
  if (name === 'inset') sides.push(...each((side) => side));
  if (name === 'border-width') sides.push(...each((side) => `border-${side}-width`));
  for (const side of SIDES) {
    if (name === 'border' || name === `border-${side}`)
      sides.push([`border-${side}-width`, /[\d.]+px/.exec(value)?.[0] ?? '0px']);
  }
  return [[name, value], ...sides];
}

export const declarationsIn = (text: string): Map<string, string> =>
  new Map(parseDeclarations(text).flatMap(expand));

function selectorsIn(list: string): Selector[][] {
  try {
    return parse(list);
  } catch {
    return [];
  }
}

function applies({ selector, media }: Candidate, element: Element): boolean {
  try {
    return testFor(selector)(element) && media.every((query) => new MediaQueryList(query).matches);
  } catch {
    // It is for a pseudo-element, or a state that only the frame knows.
    return false;
  }
}

export class Cascade {
  #rules: Rule[] = [];
  /** For each property, the rules that set it, strongest first. Built when first needed. */
  #index?: Map<string, Candidate[]>;
  readonly #inline = new WeakMap<Element, [text: string, values: Map<string, string>]>();

  setRules(rules: Rule[]): void {
    this.#rules = rules;
    this.#index = undefined;
  }

  inline(element: Element, name: string): string | undefined {
    const text = element.getAttribute('style') ?? '';
    if (this.#inline.get(element)?.[0] !== text)
      this.#inline.set(element, [text, declarationsIn(text)]);
    return this.#inline.get(element)![1].get(name);
  }

  /** Whether any rule for the property `name` has one of these classes or ids in its selector. */
  dependsOn(name: string, classesAndIds: string[]): boolean {
    if (classesAndIds.length === 0) return false;
    this.#index ??= this.#buildIndex();
    const words = (this.#index.get(name) ?? []).flatMap(({ selector }) =>
      selector.split(/[^\w-]+/),
    );
    return classesAndIds.some((changed) => words.includes(changed));
  }

  /** The value that the element's own style or a rule gives it. */
  declared(element: Element, name: string): string | undefined {
    this.#index ??= this.#buildIndex();
    const own = this.inline(element, name);
    const rule = this.#index
      .get(name)
      ?.find((candidate) => (!own || candidate.weight >= IMPORTANT) && applies(candidate, element));
    return (rule?.value ?? own)?.replace('!important', '').trim();
  }

  #buildIndex(): Map<string, Candidate[]> {
    const index = new Map<string, Candidate[]>();
    for (const { selectors, declarations, media } of this.#rules) {
      const values = declarationsIn(declarations);
      for (const parts of selectorsIn(selectors)) {
        if (parts.some(({ type }) => type === SelectorType.PseudoElement)) continue;
        const selector = stringify([parts]);
        const specificity = parts.reduce((sum, part) => sum + weightOf(part), 0);
        for (const [name, value] of values) {
          const weight = specificity + (value.endsWith('!important') ? IMPORTANT : 0);
          if (!index.has(name)) index.set(name, []);
          index.get(name)!.push({ selector, media, weight, value });
        }
      }
    }
    for (const candidates of index.values())
      candidates.reverse().sort((one, other) => other.weight - one.weight);
    return index;
  }
}
