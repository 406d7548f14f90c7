/** `maxFps` as `max-fps`. A run of capitals, as in `playerID`, stays one word. */
export const kebabCase = (name: string): string =>
  name.replace(/([a-z\d])([A-Z])/g, '$1-$2').toLowerCase();

type IsCapital<Letter extends string> = Letter extends Lowercase<Letter> ? false : true;
type EndsWord<Letter extends string> = Letter extends `${number}`
  ? true
  : Letter extends Uppercase<Letter>
    ? false
    : true;

/** What `kebabCase` returns for a name. */
export type KebabCase<Name extends string> = Name extends `${infer First}${infer Next}${infer Rest}`
  ? `${Lowercase<First>}${[EndsWord<First>, IsCapital<Next>] extends [true, true] ? '-' : ''}${KebabCase<`${Next}${Rest}`>}`
  : Lowercase<Name>;

/** `max-fps` as `maxFps`, by the rule of `dataset`. */
export const camelCase = (name: string): string =>
  name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

/** The exact inverse of `camelCase`, as `dataset` and `style` need. */
export const hyphenate = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
