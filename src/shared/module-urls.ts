/** The caller revokes it. */
export const blobUrl = (code: string): string =>
  URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));

/** For an opaque origin, which may not import even its own blobs. */
export const dataUrl = (code: string): string => `data:text/javascript,${encodeURIComponent(code)}`;
