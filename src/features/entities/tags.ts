/** The tags that count as entities, whether or not they are defined yet. */
const tags = ['worker-entity'];

/** Fires `change` when a tag joins them. */
export const tagDefinitions = new EventTarget();

export function addEntityTag(tag: string): void {
  if (tags.includes(tag)) return;
  tags.push(tag);
  tagDefinitions.dispatchEvent(new Event('change'));
}

export const isEntity = (element: Element): boolean => tags.includes(element.localName);

export const entitiesIn = (host: Element): Iterable<Element> => host.querySelectorAll(tags.join());

export const holdsEntities = (host: Element): boolean => !!host.querySelector(tags.join());
