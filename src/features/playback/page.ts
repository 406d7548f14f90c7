import { inOwnWindow } from '../../shared/own-window.js';
import type { PageContext, PageHalf } from '../page-half.js';
import type { PlaybackProtocol } from './protocol.js';

/** Tells the scene whether to run frames: not while paused, off screen or in a hidden tab. */
export default function playback(context: PageContext<PlaybackProtocol>): PageHalf {
  const { host, channel, signal } = context;
  let motion: MediaQueryList;
  let isOnScreen = false;

  function update(): void {
    const { paused, maxFps, offscreen, ownerDocument } = host;
    const playing = !paused && !ownerDocument.hidden && (isOnScreen || offscreen === 'run');
    channel.postIfChanged('set', [{ playing, paused, maxFps, reducedMotion: motion.matches }]);
  }

  inOwnWindow(host, signal, (view, signal) => {
    const observer = new view.IntersectionObserver((entries) => {
      isOnScreen = entries.at(-1)!.isIntersecting;
      update();
    });
    observer.observe(host);
    signal.addEventListener('abort', () => observer.disconnect());
    view.document.addEventListener('visibilitychange', update, { signal });
    motion = view.matchMedia('(prefers-reduced-motion: reduce)');
    motion.addEventListener('change', update, { signal });
  });

  return {
    update,
    flush() {
      if (host.isUpdatePending) update();
    },
  };
}
