// `matchMedia()` must answer at once, so queries are worked out here from what the page has sent.
import { host } from '../host.js';

const OFF_VALUES = new Set(['none', 'no-preference']);
const UNITS: Record<string, number> = { em: 16, rem: 16, dpi: 1 / 96, dpcm: 2.54 / 96 };
/** Browsers keep a pixel ratio less exactly than code prints it. */
const TOLERANCE = 1e-4;

function measureOf(name: string): number | undefined {
  const { width, height, pixelRatio } = host.viewport;
  const measures: Record<string, number> = {
    width,
    height,
    'aspect-ratio': width / height,
    resolution: pixelRatio,
    'pixel-ratio': pixelRatio,
  };
  return measures[name.replace('device-', '')];
}

/** A feature's name, a length, a resolution or a ratio, as a number. */
function numberOf(term: string): number {
  const [over, under = '1'] = term.split('/');
  const unit = /[a-z]*$/.exec(over!.trim())![0];
  return measureOf(term) ?? (Number.parseFloat(over!) * (UNITS[unit] ?? 1)) / Number(under);
}

function compare(left: string, operator: string, right: string): boolean {
  const difference = numberOf(left) - numberOf(right);
  if (Math.abs(difference) < TOLERANCE) return operator.includes('=');
  return (difference < 0 && operator.includes('<')) || (difference > 0 && operator.includes('>'));
}

/** What stands between one pair of brackets. */
function matchesFeature(text: string): boolean {
  const terms = text.split(/([<>]=?|=)/).map((term) => term.trim());
  if (terms.length > 1) {
    const [first, operator, middle, nextOperator, last] = terms;
    return compare(first!, operator!, middle!) && (!last || compare(middle!, nextOperator!, last));
  }
  const [name, value] = text.split(':').map((part) => part.trim().replace('-webkit-', ''));
  const { width, height } = host.viewport;
  if (name === 'orientation')
    return !value || value === (width > height ? 'landscape' : 'portrait');
  const keyword = host.page.feature(name!);
  if (keyword) return value ? value === keyword : !OFF_VALUES.has(keyword);
  if (!value) return name === 'color' || Boolean(measureOf(name!));
  if (name!.startsWith('min-')) return compare(name!.slice('min-'.length), '>=', value);
  if (name!.startsWith('max-')) return compare(name!.slice('max-'.length), '<=', value);
  return compare(name!, '=', value);
}

/** Words joined by `not`, `and` and `or`, where each pair of brackets has become `all` or `none`. */
function matchesWords(text: string): boolean {
  const plain = text.trim().replace(/^only /, '');
  if (plain.startsWith('not ')) return !matchesWords(plain.slice('not '.length));
  const isTrue = (word: string): boolean => ['all', 'screen', ''].includes(word.trim());
  return plain.split(' or ').some((choice) => choice.split(' and ').every(isTrue));
}

function matchesQuery(query: string): boolean {
  const reduced = query.replace(/\(([^()]*)\)/g, (_, inner: string) => {
    const isGroup = /^\s*(not\s+)?(all|none)\b/.test(inner);
    return (isGroup ? matchesWords(inner) : matchesFeature(inner)) ? ' all ' : ' none ';
  });
  return reduced === query ? matchesWords(query) : matchesQuery(reduced);
}

/** The lists that have had a listener, with what each last said. */
const watched = new Map<MediaQueryList, boolean>();

/** Fires `change` on each list whose answer is new. */
export function notifyMediaQueries(): void {
  for (const [list, matched] of watched) {
    const { matches, media } = list;
    if (matches === matched) continue;
    watched.set(list, matches);
    list.dispatchEvent(Object.assign(new Event('change'), { matches, media }));
  }
}

export class MediaQueryList extends EventTarget {
  readonly media: string;

  #onchange: EventListener | null = null;

  constructor(media: string) {
    super();
    this.media = `${media}`;
  }

  get matches(): boolean {
    return this.media.toLowerCase().split(',').some(matchesQuery);
  }

  get onchange(): EventListener | null {
    return this.#onchange;
  }

  set onchange(listener: EventListener | null) {
    this.removeListener(this.#onchange);
    this.#onchange = listener;
    this.addListener(listener);
  }

  override addEventListener(...args: Parameters<EventTarget['addEventListener']>): void {
    if (!watched.has(this)) watched.set(this, this.matches);
    super.addEventListener(...args);
  }

  addListener(listener: EventListener | null): void {
    this.addEventListener('change', listener);
  }

  removeListener(listener: EventListener | null): void {
    this.removeEventListener('change', listener);
  }
}
