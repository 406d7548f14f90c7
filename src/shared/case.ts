/** `maxFps` as `max-fps`. A run of capitals, as in `playerID`, stays one word. */
export const kebabCase = (name: string): string =>
  name.replace(/([a-z\d])([A-Z])/g, '$1-$2').toLowerCase();

/** `max-fps` as `maxFps`, by the rule of `dataset`. */
export const camelCase = (name: string): string =>
  name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

/** The exact inverse of `camelCase`, as `dataset` and `style` need. */
export const hyphenate = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
