import { checkEncoding, checkLength } from '../../shared/attribute-text.js';
import { hyphenate } from '../../shared/case.js';
import { inPlace } from '../../shared/errors.js';
import type { EarlyContext, PageHalf } from '../page-half.js';
import { propsOf } from './given-props.js';
import type { PropsProtocol } from './protocol.js';

type Strings = Record<string, string>;

const touchesData = (records: MutationRecord[]): boolean =>
  records.some((record) => record.attributeName!.startsWith('data-'));

/** The element's `data-*` attributes. Only those that differ from `checked` are checked. */
function readStrings(
  host: HTMLElement,
  checked: Strings,
  report: (error: unknown) => void,
): Strings {
  const strings = { ...host.dataset } as Strings;
  for (const [key, text] of Object.entries(strings)) {
    if (text === checked[key]) continue;
    const name = `data-${hyphenate(key)}`;
    try {
      checkEncoding(name, text, report);
      checkLength(name, text);
    } catch (error) {
      delete strings[key];
      report(error);
    }
  }
  return strings;
}

/** Sends `props` and the `data-*` attributes to the scene. */
export default function props(context: EarlyContext<PropsProtocol>): PageHalf {
  const { host, channel, signal } = context;
  // Errors wait a moment, so that listeners which are added along with a value hear of it.
  const report = (error: unknown): void => queueMicrotask(() => context.report(error));
  let strings: Strings = {};
  let stringsAreStale = true;
  let sentValues: object | undefined;

  const observer = new MutationObserver((records) => {
    if (!touchesData(records)) return;
    stringsAreStale = true;
    host.requestUpdate();
  });
  observer.observe(host, { attributes: true });
  signal.addEventListener('abort', () => observer.disconnect());

  function send(): void {
    const hasNewStrings = touchesData(observer.takeRecords()) || stringsAreStale;
    const values = propsOf(host).copy;
    if (!hasNewStrings && values === sentValues) return;
    if (hasNewStrings) strings = readStrings(host, strings, report);
    channel.call('update', [strings, values === sentValues ? undefined : values]).catch((error) => {
      if (error.code !== 'not-cloneable') return;
      // The attributes were lost along with the props that the scene could not read.
      channel.post('update', [strings]);
      report(inPlace('props', error));
    });
    stringsAreStale = false;
    sentValues = values;
  }

  return { update: send, flush: send };
}
