import type { PackedTransfer } from '../record.js';
import type { SceneTransfer } from './event-types.js';

/** The list that a page has in place of an array. */
export const withItem = <Item>(list: Item[]): Item[] =>
  Object.defineProperty(list, 'item', { value: (index: number) => list[index] ?? null });

export function unpackTransfer({ items, ...fields }: PackedTransfer): SceneTransfer {
  const textOf = (type: string): string =>
    (items.find((item) => item.kind === 'string' && item.type === type)?.content as string) ?? '';
  const unpacked = items.map(({ kind, type, content }) => ({
    kind,
    type,
    getAsFile: () => (typeof content === 'string' ? null : content),
    getAsString(callback: (text: string) => void) {
      if (typeof content === 'string') queueMicrotask(() => callback(content));
    },
  }));

  return {
    ...fields,
    items: unpacked,
    files: withItem(unpacked.flatMap((item) => item.getAsFile() ?? [])),
    getData(format) {
      const type = format.toLowerCase();
      // Of a list of URLs, the first that is no comment.
      if (type === 'url') return /^[^#\r\n].*/m.exec(textOf('text/uri-list'))?.[0] ?? '';
      return textOf(type === 'text' ? 'text/plain' : type);
    },
  };
}
