// `build/locations.ts` writes this module, for the script that every thread starts from.

/** Where the script is, if the user's bundler has copied it and kept its URL. This may throw. */
export function threadUrl(): URL;

/**
 * The script's text, absent from the CDN's files. It is not imported lazily, since Vite 7 and
 * earlier refuse to build a worker that has an `import()`, and scenes start threads from workers.
 */
export const threadText: string | undefined;
