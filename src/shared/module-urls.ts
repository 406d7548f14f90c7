/** The caller revokes it. */
export const blobUrl = (code: string): string =>
  URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));

/** For an opaque origin, which may not import even its own blobs. */
export const dataUrl = (code: string): string => `data:text/javascript,${encodeURIComponent(code)}`;

/** An `import()` that a user's bundler leaves alone. */
export const importUrl = (url: string): Promise<object> =>
  import(/* @vite-ignore */ /* webpackIgnore: true */ url);

/** Imports a module from its text. */
export function importCode(code: string): Promise<object> {
  if (origin === 'null') return importUrl(dataUrl(code));
  const url = blobUrl(code);
  return importUrl(url).finally(() => URL.revokeObjectURL(url));
}
