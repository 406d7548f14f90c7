import { finalUrlOf, type Loaded } from './final-url.js';
import { framesOf, INLINE_MARK } from './stack.js';

/** The ways in which a frame may name a module. WebKit leaves out a URL's query. */
function namesOf(module: Loaded & { code?: string }): string[] {
  if (module.code !== undefined) return [module.url + INLINE_MARK];
  return [module.url!, finalUrlOf(module)].flatMap((url) => [url, url.replace(/[?#].*/, '')]);
}

/** The module whose code is nearest on the stack, if any is there. */
export function findCaller<Module extends Loaded>(modules: Iterable<Module>): Module | undefined {
  const candidates = [...modules].map((module) => ({ module, names: namesOf(module) }));
  for (const frame of framesOf(new Error())) {
    const caller = candidates.find(({ names }) => names.some((name) => frame.includes(`${name}:`)));
    if (caller) return caller.module;
  }
}
