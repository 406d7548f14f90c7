/** An event's `key`, except that WebKitGTK calls Shift+Tab "Unidentified". */
export const keyName = ({ key, code }: KeyboardEvent): string =>
  key === 'Unidentified' ? code : key;

/** Whether the key is one by which a keyboard user gets out of an element. */
export const isLeavingKey = (event: KeyboardEvent): boolean =>
  ['Tab', 'Escape'].includes(keyName(event));
