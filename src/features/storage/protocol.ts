export const AREAS = ['localStorage', 'sessionStorage'] as const;

export type AreaName = (typeof AREAS)[number];

/** A value of `null` removes its key. */
export type Entry = [key: string, value: string | null];

/** The characters of keys and values that an area holds, which is what browsers allow an origin. */
export const QUOTA = 5 * 2 ** 20;

export type StorageProtocol = {
  toPage: {
    /** Gives `undefined` where the scene may not have the page's storage. */
    read(area: AreaName): Entry[] | undefined;
    /** The scene uses storage, so from now on it must hear of all that others write. */
    watch(): void;
    /** Answers with what is still stored under the keys whose new values the browser refused. */
    write(area: AreaName, entries: Entry[]): Entry[];
  };
  toScene: {
    changed(area: AreaName, entry: Entry, url: string): void;
    /** All that the area holds, after changes that the page could not follow one by one. */
    replaced(area: AreaName, entries: Entry[], url: string): void;
  };
};
