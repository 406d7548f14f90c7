/*! Includes Acorn (MIT), Copyright (C) its contributors */
import { parse, type AnyNode, type Identifier, type Literal } from 'acorn';
import { edited, type Edit } from './edit.js';

/** A module taken apart, so that its statements can run inside a function. */
export interface Unwrapped {
  /** Its statements. They call `$sync$(value, ...indexes)` after each write to one of `locals`. */
  body: string;
  isAsync: boolean;
  /** The variables that it exports. */
  locals: string[];
  /** By the name that importers use: an index in `locals`, or an export of another module. */
  exports: Map<string, number | Borrowed>;
  /** The specifier of each `export *`. */
  stars: string[];
  /** An import of each module that it names, in order. */
  imports: Request[];
}

/** A specifier, and the text before and after it. */
type Request = [before: string, specifier: string, after: string];

interface Borrowed {
  name: string;
  specifier: string;
  /** The text after the specifier. */
  attributes: string;
}

const DEFAULT = '$default$';

const nameOf = (node: Identifier | Literal): string =>
  node.type === 'Identifier' ? node.name : `${node.value}`;

/** The variables that a pattern or a declaration binds. */
function bound(node?: AnyNode | null): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'ArrayPattern':
      return node.elements.flatMap(bound);
    case 'ObjectPattern':
      return node.properties.flatMap(bound);
    case 'VariableDeclaration':
      return node.declarations.flatMap(bound);
    case 'Property':
      return bound(node.value);
    case 'AssignmentPattern':
      return bound(node.left);
    case 'RestElement':
      return bound(node.argument);
    case 'ParenthesizedExpression':
      return bound(node.expression);
    case 'VariableDeclarator':
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return bound(node.id);
    default:
      return [];
  }
}

/** Reports each write to `locals`. A write to a variable that only shadows one does no harm. */
function watchWrites(program: AnyNode, locals: string[], edits: Edit[]): { isAsync: boolean } {
  const indexes = new Map(locals.map((name, index) => [name, index]));
  const written = (target: AnyNode): string =>
    `${bound(target).flatMap((name) => indexes.get(name) ?? [])}`;
  const insert = (at: number, text: string): unknown => edits.push([at, at, text]);
  let isAsync = false;

  /** The node to wrap, and the text to put before and after it. */
  function wrapperOf(node: AnyNode): [AnyNode, string, string] | '' | undefined {
    let list: string;
    switch (node.type) {
      case 'AssignmentExpression':
      case 'UpdateExpression':
        list = written('left' in node ? node.left : node.argument);
        return list && [node, ' $sync$(', `,${list})`];
      case 'VariableDeclarator':
        // One more declarator, which binds nothing.
        list = node.init ? written(node) : '';
        return list && [node, '', `,{}=$sync$(0,${list})`];
      case 'ClassDeclaration':
        list = written(node);
        return list && [node, '', `$sync$(0,${list});`];
      case 'ForInStatement':
      case 'ForOfStatement':
        list = written(node.left);
        return list && [node.body, `{$sync$(0,${list});`, '}'];
    }
  }

  function visit(node: AnyNode, atTop: boolean): void {
    const { type, kind, await: awaits } = node as { type: string; kind?: string; await?: boolean };
    if (atTop && (type === 'AwaitExpression' || awaits || kind === 'await using')) isAsync = true;
    const wrapper = wrapperOf(node);
    if (wrapper) insert(wrapper[0].start, wrapper[1]);
    for (const child of Object.values(node).flat())
      if (child?.type) visit(child, atTop && !type.includes('Function'));
    if (wrapper) insert(wrapper[0].end, wrapper[2]);
  }
  visit(program, true);
  return { isAsync };
}

export function unwrap(code: string): Unwrapped {
  const program = parse(code, {
    ecmaVersion: 'latest',
    sourceType: 'module',
    preserveParens: true,
  });
  const edits: Edit[] = [];
  const imports: Request[] = [];
  const exports: Unwrapped['exports'] = new Map();
  const stars: string[] = [];
  const exported: [local: string, name: string][] = [];
  /** Imported bindings, which stay live only if they are exported from where they came. */
  const imported = new Map<string, Borrowed>();
  let defaultEnd: number | undefined;

  for (const node of program.body) {
    const cut = (end: number, text = ';'): unknown => edits.push([node.start, end, text]);
    if ('source' in node && node.source) {
      const { start, end, value } = node.source;
      const request: Request = [
        code.slice(node.start, start),
        `${value}`,
        code.slice(end, node.end),
      ];
      const [, ...from] = request;
      const borrowed = (name: string): Borrowed => ({
        name,
        specifier: from[0],
        attributes: from[1],
      });
      cut(node.end);
      if (node.type === 'ImportDeclaration') {
        imports.push(request);
        for (const part of node.specifiers) {
          if (part.type === 'ImportNamespaceSpecifier') continue;
          const name = part.type === 'ImportSpecifier' ? nameOf(part.imported) : 'default';
          imported.set(part.local.name, borrowed(name));
        }
      } else if (node.type === 'ExportAllDeclaration' && node.exported) {
        const local = `$all${start}$`;
        imports.push([`import*as ${local} from`, ...from]);
        exported.push([local, nameOf(node.exported)]);
      } else {
        imports.push(['import', ...from]);
        if (!('specifiers' in node)) stars.push(from[0]);
        else
          for (const part of node.specifiers)
            exports.set(nameOf(part.exported), borrowed(nameOf(part.local)));
      }
    } else if (node.type === 'ExportNamedDeclaration') {
      cut(node.declaration?.start ?? node.end);
      for (const name of bound(node.declaration)) exported.push([name, name]);
      for (const part of node.specifiers)
        exported.push([nameOf(part.local), nameOf(part.exported)]);
    } else if (node.type === 'ExportDefaultDeclaration') {
      const { type, start, end } = node.declaration;
      const [name] = type.endsWith('Declaration') ? bound(node.declaration as AnyNode) : [];
      exported.push([name ?? DEFAULT, 'default']);
      if (name) {
        cut(start);
      } else if (type === 'FunctionDeclaration') {
        // It stays a declaration, to be hoisted.
        const paren = code.indexOf('(', start);
        cut(paren, `;${code.slice(start, paren)} ${DEFAULT}`);
      } else {
        // A class or a function takes its name from the property.
        cut(start, `;const ${DEFAULT}={default:`);
        defaultEnd = end;
      }
    }
  }

  const locals: string[] = [];
  for (const [local, name] of exported) {
    const origin = imported.get(local);
    if (!origin && !locals.includes(local)) locals.push(local);
    exports.set(name, origin ?? locals.indexOf(local));
  }
  const { isAsync } = watchWrites(program, locals, edits);
  if (defaultEnd)
    edits.push([defaultEnd, defaultEnd, `}.default;$sync$(0,${locals.indexOf(DEFAULT)});`]);
  return { body: edited(code, edits), isAsync, locals, exports, stars, imports };
}
