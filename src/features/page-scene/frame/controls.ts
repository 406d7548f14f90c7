import type { ControlState } from '../../dom/model.js';

type Field = HTMLInputElement;

const VALUELESS_TYPES = new Set(['checkbox', 'radio', 'file']);

/** For each field, the value that both sides last had, and how often the user has changed it. */
const agreed = new WeakMap<Element, { value: string; edits: number }>();

/** A value is sent only when it is news, or it could undo what a script has just set. */
export function readState(element: Element): ControlState | undefined {
  if (element.localName === 'select') {
    const { selectedOptions } = element as HTMLSelectElement;
    return { selected: [...selectedOptions].map(({ index }) => index) };
  }
  if (element.localName !== 'input' && element.localName !== 'textarea') return undefined;
  const { type, value, checked, selectionStart, selectionEnd, files } = element as Field;
  if (VALUELESS_TYPES.has(type)) return { value, checked, files: files ? [...files] : undefined };
  const last = agreed.get(element);
  if (last?.value === value) return { selectionStart, selectionEnd };
  const news = { value, edits: (last?.edits ?? 0) + 1 };
  agreed.set(element, news);
  return { ...news, selectionStart, selectionEnd };
}

/** The form is about to be reset, which changes its fields with no event of their own. */
export function forgetValues(form: Element): void {
  for (const field of form.querySelectorAll('input, textarea')) agreed.delete(field);
}

/** What `state` leaves out goes back to what the attributes say. */
export function writeState(
  element: Element,
  { value, checked, selected, edits }: ControlState,
): void {
  if (selected) {
    const select = element as HTMLSelectElement;
    if (!select.multiple) select.selectedIndex = selected[0] ?? -1;
    else for (const option of select.options) option.selected = selected.includes(option.index);
    return;
  }
  if (element.localName !== 'input' && element.localName !== 'textarea') return;
  const field = element as Field;
  if (field.type === 'checkbox' || field.type === 'radio') {
    field.checked = checked ?? field.defaultChecked;
    return;
  }
  const made = agreed.get(field)?.edits ?? 0;
  // The user has typed on since the script answered, and the script will answer that too.
  if (edits !== undefined && edits < made) return;
  const wanted = value ?? field.defaultValue;
  // Setting the same text again would move the caret, and a file field can only be cleared.
  if (field.value !== wanted && (field.type !== 'file' || !wanted)) field.value = wanted;
  agreed.set(field, { value: field.value, edits: made });
}
