// A worker file of its own, loaded when modules that need the import map import each other.
//
// A made module's URL exists only once its text does, so made modules cannot form a cycle. Instead
// each member's exports live in a store that imports nothing, and members import the stores. Their
// statements become generators, which a runner first starts (that hoists functions) and then finishes.
import { quote } from './edit.js';
import { CycleExports, type Binding, type Target } from './resolve-exports.js';
import { unwrap, type Unwrapped } from './unwrap.js';

export interface Member {
  name: string;
  code: string;
  /** Text to put before and after the code. */
  head: string;
  tail: string;
  /** The index of the member whose end makes this one ready for those outside its own cycle. */
  root: number;
  targetOf(specifier: string): Target;
}

const each = <Item>(items: Item[], text: (item: Item, index: number) => string): string =>
  items.map(text).join('');

function unwrapped({ code, name }: Member): Unwrapped {
  try {
    return unwrap(code);
  } catch (error) {
    const { line = 1, column = 0 } = (error as { loc?: Record<string, number> }).loc ?? {};
    Object.assign(error as Error, { fileName: name, lineNumber: line, columnNumber: column + 1 });
    throw new TypeError(`The imported module ${name} has a ${error}.`, { cause: error });
  }
}

/** Imports of what lies outside the cycle, in the order in which a browser would come to it. */
function outsideImports(members: Member[], parts: Unwrapped[]): string {
  const visited = new Set<number>();
  function visit(index: number): string {
    if (visited.has(index)) return '';
    visited.add(index);
    return each(parts[index]!.imports, ([, specifier, after]) => {
      const target = members[index]!.targetOf(specifier);
      return typeof target === 'string' ? `import${quote(target)}${after};` : visit(target);
    });
  }
  return visit(members.length - 1);
}

/** Finishes each member. One waits only for those that it imports, and only if they may await. */
function schedule(members: Member[], parts: Unwrapped[]): { code: string; slow: Set<number> } {
  const slow = new Set<number>();
  const code = each(members, ({ root, targetOf }, at) => {
    const { imports, isAsync } = parts[at]!;
    const awaited = imports
      .map(([, specifier]) => targetOf(specifier))
      .filter((target) => typeof target === 'number')
      .map((target) => (members[target]!.root === root ? target : members[target]!.root))
      .filter((target) => slow.has(target));
    const finish = `run${at}.next()`;
    if (awaited.length === 0 && !isAsync) return `${finish};`;
    slow.add(at);
    const others = `Promise.all([${each(awaited, (target) => `done${target},`)}])`;
    return `export const done${at}=${awaited.length > 0 ? `${others}.then(()=>${finish})` : finish};`;
  });
  return { code, slow };
}

/** Takes the members in the order in which they run, and returns a URL to import each by. */
export default function linkCycle(
  members: Member[],
  create: (code: string, name: string) => string,
): string[] {
  const parts = members.map(unwrapped);
  const exports = new CycleExports(parts, (at, specifier) => members[at]!.targetOf(specifier));
  const broken = exports.findBroken();
  if (broken) {
    throw new TypeError(
      `The imported module ${members[broken.member]!.name} has a SyntaxError: it passes on "${broken.name}", which no one module exports to it.`,
    );
  }

  const made = new Map<string, string>();
  /** The quoted URL of a module that stands for the member at `index`. */
  function make(index: number, code: string): string {
    const { name, head } = members[index]!;
    // Equal texts would be one `data:` URL, and the head is like no other.
    const text = `${code}//${head}`;
    if (!made.has(text)) made.set(text, quote(create(text, name)));
    return made.get(text)!;
  }

  const stores = parts.map(({ locals }, index) => {
    const variables = each(locals, (_, at) => `export let $${at};`);
    return make(index, `${variables}export default[${each(locals, (_, at) => `v=>$${at}=v,`)}]`);
  });
  const starsOf = (index: number): string =>
    each(exports.outsideStars(index), (url) => `export*from${quote(url)};`);

  function originOf(binding: Binding): [name: string, from: string] {
    if (binding.kind === 'local') return [`$${binding.local}`, stores[binding.member]!];
    const from =
      binding.kind === 'outside'
        ? quote(binding.url) + binding.attributes
        : make(binding.member, starsOf(binding.member));
    return [quote(binding.name), from];
  }

  /** Each member's exports, straight from where they are kept. */
  const views = members.map((_, index) => {
    const bindings = exports.of(index);
    const lists = new Map<string, string>();
    for (const [exported, binding] of bindings) {
      const [name, from] = originOf(binding);
      lists.set(from, `${lists.get(from) ?? ''}${name} as ${quote(exported)},`);
    }
    const named = each([...lists], ([from, list]) => `export{${list}}from${from};`);
    return { url: make(index, named + starsOf(index)), hasDefault: bindings.has('default') };
  });

  const bodies = members.map(({ head, tail, name, targetOf }, index) => {
    const { body, isAsync, locals, imports } = parts[index]!;
    const linked = each(imports, ([before, specifier, after]) => {
      const target = targetOf(specifier);
      return `${before}${typeof target === 'string' ? quote(target) : views[target]!.url}${after};`;
    });
    const code =
      `${head}export default ${isAsync ? 'async ' : ''}function*(){` +
      `const $get$=[${each(locals, (local) => `()=>${local},`)}],` +
      // Reading a variable throws until its declaration has run.
      `$sync$=(value,...list)=>{for(const at of list)try{$set$[at]($get$[at]())}catch{}return value};` +
      `$sync$(0,...$get$.keys());yield;${body}\n}` +
      `import $set$ from${stores[index]};${linked}${tail}`;
    return quote(create(code, name));
  });

  const last = members.length - 1;
  const { code: finishes, slow } = schedule(members, parts);
  const runner = make(
    last,
    outsideImports(members, parts) +
      each(
        bodies,
        (url, at) => `import m${at} from${url};const run${at}=m${at}();run${at}.next();`,
      ) +
      finishes,
  );

  const links: string[] = [];
  members.forEach(({ name, root }, index) => {
    const { url, hasDefault } = views[index]!;
    const start = slow.has(root)
      ? `import{done${root} as done}from${runner};await done;`
      : `import${runner};`;
    // The last member is the one being imported. It has the browser read the others' URLs while they exist.
    const others = index === last ? each(links, (link) => `import${quote(link)};`) : '';
    const passedOn = `export*from${url};${hasDefault ? `export{default}from${url}` : ''}`;
    links.push(create(start + others + passedOn, name));
  });
  return links;
}
