// Turns functions and classes back into the text of a module.
import type { AnyFunction } from './types.js';

type Member = [name: string, member: AnyFunction];

/**
 * Compilers rewrite a function to call helpers that they declare at the top of its file, which the
 * function leaves behind. These are the ones that appear even when the target is a current engine.
 */
const COMPILER_HELPERS = new Map([
  // esbuild, and so tsx.
  [
    '__name',
    `(target, value) => Object.defineProperty(target, 'name', { value, configurable: true })`,
  ],
  [
    '__publicField',
    `(target, key, value) => Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true })[key]`,
  ],
]);

const textOf = (member: unknown): string => Function.prototype.toString.call(member);
const wordsOf = (text: string): Set<string> => new Set(text.match(/[\p{ID_Continue}$]+/gu));
const isNative = (member: unknown): boolean =>
  /^[^{]*\{\s*\[native code\]\s*\}$/.test(textOf(member));

/** A method that is named `class` starts with the same word, but has no prototype. */
export const isClass = (member: unknown): boolean =>
  typeof member === 'function' && 'prototype' in member && /^class\b/.test(textOf(member));

/** A module whose default export has the members. `header` holds its import statements. */
export function inlineModule(members: Member[], header: string): string {
  const imported = wordsOf(header.replace(/"(\\.|[^"])*"/g, ''));
  const classes = new ClassList(imported);
  const fields = members.map(([name, member]) => {
    const value = isClass(member) ? classes.add(member) : functionExpression(name, member);
    return `[${JSON.stringify(name)}]: ${value},\n`;
  });
  const body = `${classes.declarations}export default {\n${fields.join('')}};`;
  return header + helpersFor(body, imported) + body;
}

function functionExpression(name: string, method: AnyFunction): string {
  if (isNative(method)) {
    throw new TypeError(
      `"${name}" is a bound or built-in function, so it cannot run in a thread. ` +
        'Write a function that does the work.',
    );
  }
  const text = textOf(method);
  const isExpression = /^(async\s*)?(function\b|\(|[\p{ID_Continue}$]+\s*=>)/u.test(text);
  // The text of a method, `add(a, b) {}`, is valid only inside an object.
  return isExpression ? text : `Object.values({ ${text} })[0]`;
}

/** Declares each class once, after the classes that it extends, so that `instanceof` holds. */
class ClassList {
  declarations = '';

  readonly #imported: Set<string>;
  readonly #variables = new Map<AnyFunction, string>();

  constructor(imported: Set<string>) {
    this.#imported = imported;
  }

  /** Returns the variable that holds the class. */
  add(type: AnyFunction): string {
    const known = this.#variables.get(type);
    if (known) return known;
    const text = textOf(type);
    // A class with no name in its text takes one from the key that it is first given to.
    const key = JSON.stringify(String(type.name));
    let expression = `({ [${key}]: ${text} })[${key}]`;

    const base = Object.getPrototypeOf(type);
    const baseName = /^class\b[^{]*?\bextends\s+([\p{ID_Continue}$]+)\s*\{/u.exec(text)?.[1];
    if (baseName && isClass(base) && !this.#isInThread(baseName, base)) {
      expression = `((${baseName}) => ${expression})(${this.add(base)})`;
    }
    const variable = `__threadClass${this.#variables.size}`;
    this.#variables.set(type, variable);
    this.declarations += `const ${variable} = ${expression};\n`;
    return variable;
  }

  /** Node writes some of its globals, such as `EventTarget`, as classes that cannot travel. */
  #isInThread(name: string, type: unknown): boolean {
    return this.#imported.has(name) || Reflect.get(globalThis, name) === type;
  }
}

/** A bundler numbers a helper whose name is taken: `__name2`. */
function helpersFor(code: string, imported: Set<string>): string {
  const declarations = [...wordsOf(code)].map((word) => {
    const helper = COMPILER_HELPERS.get(word.replace(/\d+$/, ''));
    return helper && !imported.has(word) ? `const ${word} = ${helper};\n` : '';
  });
  return declarations.join('');
}
