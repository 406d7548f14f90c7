import type { PageContext, PageHalf } from '../page-half.js';
import type { PlaybackProtocol } from './protocol.js';

/** Tells the scene whether to run frames: not while paused, off screen or in a hidden tab. */
export default function playback(context: PageContext<PlaybackProtocol>): PageHalf {
  const { host, channel, signal } = context;
  const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
  let isOnScreen = false;

  function update(): void {
    const playing = isOnScreen && !host.paused && !document.hidden;
    channel.postIfChanged('set', [
      { playing, maxFps: host.maxFps, reducedMotion: reducedMotion.matches },
    ]);
  }

  const observer = new IntersectionObserver((entries) => {
    isOnScreen = entries.at(-1)!.isIntersecting;
    update();
  });
  observer.observe(host);
  signal.addEventListener('abort', () => observer.disconnect());
  document.addEventListener('visibilitychange', update, { signal });
  reducedMotion.addEventListener('change', update, { signal });

  return {
    update,
    flush() {
      if (host.isUpdatePending) update();
    },
  };
}
