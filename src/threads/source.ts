import { WorkerCanvasError } from '../connection/index.js';
import { BASE, type Code } from './control.js';
import { inlineModule, isClass } from './inline.js';
import { node } from './node.js';
import type { AnyFunction, Source, SourceOptions } from './types.js';

/** A source in a form that can be sent to a thread. */
export type Packed = [code: Code, values?: object];

export function packSource(source: Source, { imports = {} }: SourceOptions): Packed {
  const base = baseUrl();
  const header = Object.entries(imports).map(importStatement).join('');
  if (source instanceof URL || (typeof source === 'string' && source.trim())) {
    if (header)
      throw new TypeError('`imports` is for inline sources. A module imports for itself.');
    const url = new URL(source, base).href;
    return [{ url, base: url.startsWith('blob:') || url.startsWith('data:') ? base : url }];
  }
  if (source instanceof Blob) return [{ parts: [header, source], inline: false, base }];

  const members = Object.entries(
    typeof source === 'function' ? { default: source } : Object(source),
  );
  const functions = members.filter(
    (entry): entry is [string, AnyFunction] => typeof entry[1] === 'function',
  );
  if (functions.length === 0 || Array.isArray(source) || isClass(source)) {
    throw new TypeError(
      'A thread is made from a module URL, a Blob, a function or a plain object of functions.',
    );
  }
  return [
    { parts: [inlineModule(functions, header)], inline: true, base },
    Object.fromEntries(members.filter(([, member]) => typeof member !== 'function')),
  ];
}

function importStatement([specifier, clause]: [string, string]): string {
  if (typeof clause !== 'string' || /^\d+$/.test(specifier)) {
    throw new TypeError(
      `Give \`imports\` as modules and import clauses: { './math.js': '{ add, clamp as limit }' }.`,
    );
  }
  return `import ${clause.trim() && `${clause} from `}${JSON.stringify(resolve(specifier))};\n`;
}

/** An inline module has no address of its own, and import maps do not reach workers. */
function resolve(specifier: string): string {
  if (/^(\.{0,2}\/|[a-z][\w+.-]*:)/i.test(specifier)) return new URL(specifier, baseUrl()).href;
  try {
    // The webpack inside Next.js warns of `import.meta.resolve`, but not of this.
    const { resolve: byImportMap } = import.meta;
    return byImportMap(specifier);
  } catch (error) {
    throw new WorkerCanvasError(
      'load-failed',
      `The import "${specifier}" could not be resolved. Give its URL, or add it to the import map.`,
      error,
    );
  }
}

function baseUrl(): string {
  const scope = globalThis as { [BASE]?: string; document?: { baseURI: string } };
  if (scope[BASE]) return scope[BASE];
  if (node) return node.getBuiltinModule('node:url').pathToFileURL('./').href;
  // A scene's `location` is its own URL. Any `document` that it has is a stand-in.
  return 'WorkerGlobalScope' in scope || !scope.document ? location.href : scope.document.baseURI;
}
