import type { ControlState } from '../../dom/model.js';

type Field = HTMLInputElement;

export function readState(element: Element): ControlState | undefined {
  if (element.localName === 'select')
    return {
      selected: [...(element as HTMLSelectElement).selectedOptions].map(({ index }) => index),
    };
  if (element.localName !== 'input' && element.localName !== 'textarea') return undefined;
  const { value, checked, selectionStart, selectionEnd, files } = element as Field;
  return { value, checked, selectionStart, selectionEnd, files: files ? [...files] : undefined };
}

/** What `state` leaves out goes back to what the attributes say. */
export function writeState(element: Element, { value, checked, selected }: ControlState): void {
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
  const wanted = value ?? field.defaultValue;
  // Setting the same text again would move the caret, and a file field can only be cleared.
  if (field.value !== wanted && (field.type !== 'file' || !wanted)) field.value = wanted;
}
