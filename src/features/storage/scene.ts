import { Channel, type SceneChannel } from '../../connection/channel.js';
import { reportUnsupported } from '../dom/host.js';
import { defineHandlers } from '../dom/tree/handlers.js';
import { defineLive } from '../dom/window/define.js';
import type { SceneContext } from '../scene-half.js';
import { Area } from './area.js';
import { AREAS, type AreaName, type Entry, type StorageProtocol } from './protocol.js';
import { createStorage, Storage, StorageEvent } from './storage.js';

/** Scenes that share a worker share its areas. The oldest speaks to the page for them all. */
const channels: SceneChannel<StorageProtocol>[] = [];
const areas = new Map<AreaName, Area>();
/** The areas that the browser denies to the page itself. */
const denied = new Set<AreaName>();
let isUsed = false;

function watch(): void {
  isUsed = true;
  channels[0]?.postIfChanged('watch', []);
}

async function save(name: AreaName, entries: Entry[]): Promise<Entry[]> {
  if (denied.has(name))
    reportUnsupported(
      `Saving to ${name}`,
      'The browser denies it to this page, so it will be lost.',
    );
  // A call fails only when its scene has ended.
  return (await channels[0]?.call('write', [name, entries]).catch(() => undefined)) ?? [];
}

function installArea(name: AreaName): void {
  const area: Area = new Area(
    (entries) => save(name, entries),
    (key, oldValue, newValue, url) =>
      self.dispatchEvent(
        new StorageEvent('storage', { key, oldValue, newValue, url, storageArea }),
      ),
  );
  const storageArea = createStorage(area);
  areas.set(name, area);
  defineLive(self, {
    [name]() {
      if (!isUsed) watch();
      return storageArea;
    },
  });
}

/** Gives the window `localStorage` and `sessionStorage`. Resolves once they hold the page's items. */
export async function addStorage({ link, signal }: SceneContext): Promise<void> {
  if (areas.size === 0) {
    AREAS.forEach(installArea);
    Object.assign(self, { Storage, StorageEvent });
    defineHandlers(self, ['storage'], self);
  }
  // The page keeps its storage from a sandboxed scene, so there is nothing to ask it.
  if (origin === 'null') return;

  const channel: SceneChannel<StorageProtocol> = new Channel(link, 'storage');
  channels.push(channel);
  signal.addEventListener('abort', () => {
    channels.splice(channels.indexOf(channel), 1);
    if (isUsed) watch();
  });
  // Another scene's messages are in no order with the writes, and could undo one.
  const heeded = (name: AreaName): Area | undefined =>
    channel === channels[0] ? areas.get(name) : undefined;
  channel.handle({
    changed: (name, entry, url) => heeded(name)?.receive(entry, url),
    replaced: (name, entries, url) => heeded(name)?.receiveAll(entries, url),
  });
  if (isUsed) watch();

  const reads = AREAS.map(async (name) => {
    const entries = await channel.call('read', [name]);
    if (entries) heeded(name)?.receiveAll(entries, '');
    else denied.add(name);
  });
  await Promise.all(reads);
}
