/** Calling this with a `MessagePort` serves a scene's or a thread's methods on that port too. */
export const CONNECT = '@connect';
