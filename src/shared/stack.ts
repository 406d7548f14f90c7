/** Follows the page's URL in the name of a module that is written in the page. */
export const INLINE_MARK = '#inline-scene';

/** Firefox adds to the name of a file that arrives while a script waits, on a request or a dialog. */
export const withPlainNames = (text = ''): string =>
  text.replace(/ line \d+ > (srcScript|importedModule)/g, '');

/** The lines of an error's stack that name a place. */
export const framesOf = (error: unknown): string[] =>
  withPlainNames(`${(error as Error | undefined)?.stack}`).match(/.*:\d+:\d+\)?$/gm) ?? [];

/** Makes a console show `frames` under the error's message. */
export function setFrames(error: Error, frames: string[]): void {
  if (frames.length > 0) error.stack = [error, ...frames].join('\n');
}
