// The script of the Scenes screen.
import { watchFailures } from './failures.js';

const { __, sprintf } = wp.i18n;

watchFailures(document, (message) => {
  const notice = document.getElementById('worker-canvas-failure')!;
  notice.firstElementChild!.textContent = message;
  notice.hidden = false;
});

for (const link of document.querySelectorAll<HTMLElement>('[data-deletes]')) {
  link.addEventListener('click', (event) => {
    const question = __(
      /* translators: %s: a scene's name. */
      'Delete “%s” and its files? Posts that use it will show nothing in its place.',
      'worker-canvas',
    );
    if (!confirm(sprintf(question, link.dataset.deletes!))) event.preventDefault();
  });
}
