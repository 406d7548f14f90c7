// A worker file of its own, loaded when modules that need the import map import each other.
//
// A made module's URL exists only once its text does, so made modules cannot form a cycle. Instead
// each member's exports live in a store that imports nothing, and members import the stores. Their
// statements become generators, which a runner first starts (that hoists functions) and then finishes.
import { quote } from './edit.js';
import { unwrap, type Request, type Unwrapped } from './unwrap.js';

export interface Member {
  name: string;
  code: string;
  /** Text to put before and after the code. */
  head: string;
  tail: string;
  /** A URL, or the index of another member. */
  targetOf(specifier: string): string | number;
}

const each = <Item>(items: Item[], text: (item: Item, index: number) => string): string =>
  items.map(text).join('');

function unwrapped({ code, name }: Member): Unwrapped {
  try {
    return unwrap(code);
  } catch (error) {
    throw new TypeError(`The imported module ${name} has a ${error}.`, { cause: error });
  }
}

/** Takes the members in the order in which they run, and returns a URL to import each by. */
export default function linkCycle(
  members: Member[],
  create: (code: string, name: string) => string,
): string[] {
  const parts = members.map(unwrapped);
  const made = new Map<string, string>();
  /** The quoted URL of a module that stands for the member at `index`. */
  function make(index: number, code: string): string {
    const { name, head } = members[index]!;
    // Equal texts would be one `data:` URL, and the head is like no other.
    const text = `${code}//${head}`;
    if (!made.has(text)) made.set(text, quote(create(text, name)));
    return made.get(text)!;
  }

  const storeOf = (index: number): string => {
    const { locals } = parts[index]!;
    const variables = each(locals, (_, at) => `export let $${at};`);
    return make(index, `${variables}export default[${each(locals, (_, at) => `v=>$${at}=v,`)}]`);
  };

  const linked = (index: number, requests: Request[], path: number[]): string =>
    each(requests, ([before, specifier, after]) => {
      const target = members[index]!.targetOf(specifier);
      return `${before}${typeof target === 'string' ? quote(target) : viewOf(target, path)}${after};`;
    });

  /** A member's exports. `path` holds the members that re-export it, so that a loop of those ends. */
  function viewOf(index: number, path: number[] = []): string {
    const { exports, reexports } = parts[index]!;
    const own = each(exports, ([local, name]) => `$${local} as ${quote(name)},`);
    const others = path.includes(index) ? '' : linked(index, reexports, [...path, index]);
    return make(index, `export{${own}}from${storeOf(index)};${others}`);
  }

  const bodies = members.map(({ head, tail, name }, index) => {
    const { body, isAsync, locals, imports } = parts[index]!;
    const code =
      `${head}export default ${isAsync ? 'async ' : ''}function*(){` +
      `const $get$=[${each(locals, (local) => `()=>${local},`)}],` +
      // Reading a variable throws until its declaration has run.
      `$sync$=(value,...list)=>{for(const at of list)try{$set$[at]($get$[at]())}catch{}return value};` +
      `$sync$(0,...$get$.keys());yield;${body}\n}` +
      `import $set$ from${storeOf(index)};${linked(index, imports, [])}${tail}`;
    return quote(create(code, name));
  });

  const last = members.length - 1;
  const runner = make(
    last,
    each(bodies, (url, at) => `import m${at} from${url};const run${at}=m${at}();run${at}.next();`) +
      each(parts, ({ isAsync }, at) => `${isAsync ? 'await ' : ''}run${at}.next();`),
  );

  const links: string[] = [];
  members.forEach(({ name }, index) => {
    const view = viewOf(index);
    const { hasDefault } = parts[index]!;
    // The last member is the one being imported. It has the browser read the others' URLs while they exist.
    const others = index === last ? each(links, (url) => `import${quote(url)};`) : '';
    const exports = `export*from${view};${hasDefault ? `export{default}from${view}` : ''}`;
    links.push(create(`import${runner};${others}${exports}`, name));
  });
  return links;
}
