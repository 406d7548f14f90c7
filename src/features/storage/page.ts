import { WorkerCanvasError } from '../../shared/errors.js';
import type { PageContext } from '../page-half.js';
import { AREAS, type AreaName, type Entry, type StorageProtocol } from './protocol.js';

function storageOf(view: Window, area: AreaName): Storage | undefined {
  try {
    return AREAS.includes(area) ? (view[area] ?? undefined) : undefined;
  } catch {
    // The user has blocked site data, or the page itself is in a sandboxed frame.
    return undefined;
  }
}

function entriesOf(storage: Storage): Entry[] {
  const keys = Array.from({ length: storage.length }, (_, index) => storage.key(index)!);
  return keys.map((key) => [key, storage.getItem(key)]);
}

function store(storage: Storage, [key, value]: Entry): boolean {
  try {
    if (value === null) storage.removeItem(key);
    else storage.setItem(key, value);
    return true;
  } catch {
    return false;
  }
}

/** Lends a scene the page's storage. A sandboxed scene neither reads nor writes any of it. */
export default function storage(context: PageContext<StorageProtocol>): void {
  const { host, channel, trust, signal, report } = context;
  if (trust.sandboxed)
    return channel.handle({ read: () => undefined, watch() {}, write: () => [] });

  const page = host.ownerDocument.defaultView!;
  // A window hears only of what other windows write. With one of its own, the scene hears of the
  // page's writes, and the page and other scenes hear of the scene's.
  const frame = host.ownerDocument.createElement('iframe');
  let hasReportedRefusal = false;

  function sendAll(area: AreaName, url: string): void {
    const stored = storageOf(page, area);
    if (stored) channel.post('replaced', [area, entriesOf(stored), url]);
  }

  function forward({ storageArea, key, url, currentTarget }: StorageEvent): void {
    const area = AREAS.find((name) => storageOf(currentTarget as Window, name) === storageArea);
    if (!area) return;
    if (key === null) sendAll(area, url);
    // The event's own value may be older than one that the scene has written since.
    else channel.post('changed', [area, [key, storageArea!.getItem(key)], url]);
  }

  function followFrame(): void {
    frame.contentWindow!.addEventListener('storage', forward, { signal });
    for (const area of AREAS) {
      // A window hears of an area only once it has touched it.
      void storageOf(frame.contentWindow!, area)?.length;
      sendAll(area, page.location.href);
    }
  }

  function write(area: AreaName, entries: Entry[]): Entry[] {
    const stored = storageOf(frame.contentWindow ?? page, area) ?? storageOf(page, area);
    if (!stored) return [];
    const refused = entries.filter((entry) => !store(stored, entry)).map(([key]) => key);
    if (refused.length > 0 && !hasReportedRefusal) {
      hasReportedRefusal = true;
      const message = `${area} is full, so "${refused[0]}" was not saved. Store less, or use IndexedDB.`;
      report(new WorkerCanvasError('limit', message));
    }
    return refused.map((key) => [key, stored.getItem(key)]);
  }

  page.addEventListener('storage', forward, { signal });
  // A frame gets a new window each time that the element is moved.
  frame.addEventListener('load', followFrame, { signal });
  signal.addEventListener('abort', () => frame.remove());

  channel.handle({
    read(area) {
      const stored = storageOf(page, area);
      return stored && entriesOf(stored);
    },
    watch() {
      frame.style.setProperty('display', 'none', 'important');
      if (!frame.isConnected) host.shadowRoot!.append(frame);
    },
    write,
  });
}
