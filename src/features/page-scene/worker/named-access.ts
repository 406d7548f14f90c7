// Older pages reach an element by its id as a global, and a form's field by its name.
import type { Document } from '../../dom/document.js';
import { below, changes, isElement, isShown, type ElementNode } from '../../dom/tree/node.js';
import { listOf } from '../../dom/tree/collections.js';
import { defineLive } from '../../dom/window/define.js';

const NAMED_TAGS = new Set(['form', 'img']);

function fieldsNamed(form: ElementNode, name: string): unknown {
  const fields = below(form).filter((field) => field.getAttribute('name') === name);
  if (fields.length < 2) return fields[0];
  const chosen = (): unknown =>
    fields.find((field) => Reflect.get(field, 'checked'))?.getAttribute('value');
  return Object.defineProperty(listOf(fields), 'value', { get: () => chosen() ?? '' });
}

export function addNamedAccess(document: Document): void {
  // Behind the global object, so that a script's own variable of the same name wins.
  const behindWindow = Object.getPrototypeOf(self);

  function offer(target: object, name: string | null, read: (name: string) => unknown): void {
    if (name && !(name in target))
      defineLive(target === self ? behindWindow : target, { [name]: () => read(name) });
  }

  function expose(element: ElementNode): void {
    offer(self, element.getAttribute('id'), (id) => document.getElementById(id) ?? undefined);
    const name = element.getAttribute('name');
    if (!name) return;
    for (const target of NAMED_TAGS.has(element.localName) ? [self, document] : [])
      offer(target, name, () => document.getElementsByName(name)[0]);
    const form = Reflect.get(element, 'form') as ElementNode | null | undefined;
    if (form) offer(form, name, () => fieldsNamed(form, name));
  }

  changes.watch((change) => {
    const isRenamed =
      change.type === 'attributes' && (change.name === 'id' || change.name === 'name');
    const root = change.type === 'childList' ? change.added : isRenamed && change.target;
    if (root && isElement(root) && isShown(root)) [root, ...below(root)].forEach(expose);
  });
}
