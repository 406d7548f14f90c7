import { isEntity } from '../../features/entities/tags.js';

/**
 * Editors wrap the tag in `<p>`, and the parser then ends it at the next paragraph, silently. What
 * that has left outside is sought only on a page that shows the signs.
 */
export function checkClosedEarly(host: Element): void {
  if (host.closest('p') || isEntity(host.nextElementSibling ?? host))
    import('./strays.js').then((strays) => strays.warnOfStrays(host), console.warn);
}
