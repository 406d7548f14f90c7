// Finds the uses of newer APIs that eslint-plugin-compat misses: methods, static methods, and CSS in
// strings. It asks TypeScript what each receiver is, and goes by names where that is unknown.
import ts from 'typescript';
import { checkStyles } from './styles.js';
import { data, featuresOf, lacking, own } from './support.js';

const OPTIONS = {
  allowJs: true,
  noEmit: true,
  jsx: ts.JsxEmit.Preserve,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ['lib.esnext.d.ts', 'lib.dom.d.ts', 'lib.webworker.d.ts'],
  types: [],
};

/** TypeScript's names for what MDN knows by another. */
const ALIASES = [
  [/Constructor$/, ''],
  [/^Readonly/, ''],
  [/^IteratorObject$/, 'Iterator'],
  [/^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/, 'TypedArray'],
];
const CONTEXT_NAME = /(^|\.)(ctx|context)$/;
const CSS_DECLARATION = /[a-z-]+\s*:[^;{}]+[;}]|^[a-z]+(-[a-z]+)+\s*:/;
const EXCUSE = /\/\/ compat: \S/;

const hyphenate = (name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
const allOwners = [...Object.values(data.api), ...Object.values(data.javascript.builtins)];

/** Whether the code only asks for `node`, and copes if it is missing. */
function isProbe(node) {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isProbe(parent);
  if (ts.isBindingElement(node)) return !!node.initializer;
  // A field that is only listed among others is passed on as it is, `undefined` or not.
  if (ts.isArrayLiteralExpression(parent)) return ts.isPropertyAccessExpression(node);
  if (parent.questionDotToken) return parent.expression === node;
  if (ts.isBinaryExpression(parent))
    return parent.left === node && ['??', '||', '&&'].includes(parent.operatorToken.getText());
  return (
    ts.isTypeOfExpression(parent) ||
    parent.operator === ts.SyntaxKind.ExclamationToken ||
    (ts.isIfStatement(parent) && parent.expression === node) ||
    parent.condition === node
  );
}

/** Whether `node` runs only after a condition that mentions `name`. */
function isGuarded(node, name) {
  const mention = new RegExp(`\\b${name}\\b`);
  return !!ts.findAncestor(node, (branch) => {
    const { parent } = branch;
    if (!parent) return false;
    const isAnd = ts.isBinaryExpression(parent) && parent.operatorToken.getText() === '&&';
    const test = ts.isIfStatement(parent)
      ? parent.expression
      : isAnd
        ? parent.left
        : parent.condition;
    return test && test !== branch && mention.test(test.getText());
  });
}

class Checker {
  #program;
  #types;

  constructor(scripts) {
    const host = ts.createCompilerHost(OPTIONS, true);
    host.readFile = (path) => scripts.get(path) ?? ts.sys.readFile(path);
    this.#program = ts.createProgram([...scripts.keys()], OPTIONS, host);
    this.#types = this.#program.getTypeChecker();
  }

  check(path) {
    const file = this.#program.getSourceFile(path);
    const lines = file.text.split('\n');
    const found = [];
    const visit = (node) => {
      if (ts.isPartOfTypeNode(node)) return;
      for (const { line = 1, ...use } of this.#usesAt(node)) {
        const first = file.getLineAndCharacterOfPosition(node.getStart()).line;
        if (!EXCUSE.test(lines[first - 1] ?? '')) found.push({ ...use, line: first + line });
      }
      ts.forEachChild(node, visit);
    };
    visit(file);
    return found;
  }

  #usesAt(node) {
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return stylesIn(node);
    const [name, browsers = []] = this.#lackingAt(node) ?? [];
    return browsers.length === 0 || isProbe(node) || isGuarded(node, name)
      ? []
      : [{ name, browsers }];
  }

  #lackingAt(node) {
    const { parent } = node;
    if (ts.isPropertyAccessExpression(node))
      return [node.name.text, this.#lackingMember(node.expression, node.name.text)];
    if (ts.isBindingElement(node) && ts.isObjectBindingPattern(parent)) {
      const name = (node.propertyName ?? node.name).getText();
      return [name, this.#lackingMember(parent, name)];
    }
    if (ts.isIdentifier(node) && parent.name !== node && parent.propertyName !== node)
      return [node.text, this.#lackingGlobal(node.text, this.#types.getSymbolAtLocation(node))];
    if (ts.isRegularExpressionLiteral(node) && /v[a-z]*$/.test(node.text))
      return ['unicodeSets', lacking(data.javascript.builtins.RegExp.unicodeSets)];
    if (node.kind === ts.SyntaxKind.ImportKeyword && parent.arguments?.length > 1)
      return ['import options', lacking(data.javascript.operators.import.options_parameter)];
    if (ts.isImportAttributes(node))
      return ['import attributes', lacking(data.javascript.statements.import.import_attributes)];
    if (ts.isForOfStatement(node) && node.awaitModifier)
      return ['asyncIterator', this.#lackingAsyncIterator(node.expression)];
  }

  #isBuiltIn(symbol) {
    const isOfLibrary = (node) => this.#program.isSourceFileDefaultLibrary(node.getSourceFile());
    return symbol?.declarations?.some(isOfLibrary);
  }

  #lackingGlobal(name, symbol) {
    if (symbol && !this.#isBuiltIn(symbol)) return [];
    return lacking(featuresOf(name) ?? own(data.api.Window, name));
  }

  #lackingAsyncIterator(iterable) {
    const type = this.#types.getNonNullableType(this.#types.getTypeAtLocation(iterable));
    return lacking(own(featuresOf(type.symbol?.name), '@@asyncIterator'));
  }

  #lackingMember(receiver, name) {
    const type = this.#types.getNonNullableType(this.#types.getTypeAtLocation(receiver));
    if (type.flags & ts.TypeFlags.Any) return lackingByName(receiver.getText(), name);
    const member = this.#types.getPropertyOfType(this.#types.getApparentType(type), name);
    if (member && !this.#isBuiltIn(member)) return [];
    if (member?.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Function)) {
      const asGlobal = this.#lackingGlobal(name, member);
      if (asGlobal.length > 0) return asGlobal;
    }

    const owners = [...this.#lineOf(type), receiver.getText()];
    if (owners.includes('CSSStyleDeclaration') && own(data.css.properties, hyphenate(name)))
      return lacking(data.css.properties[hyphenate(name)]);
    const aliases = owners.flatMap((owner) => ALIASES.map((alias) => owner.replace(...alias)));
    for (const owner of [...owners, ...aliases].map(featuresOf)) {
      const feature = own(owner, name) ?? own(owner, `${name}_static`);
      // A browser that lacks the whole class is never handed one of its instances.
      if (feature) return lacking(feature).filter((browser) => !lacking(owner).includes(browser));
    }
    return [];
  }

  /** The names of a type and of all that it extends. */
  #lineOf(given) {
    const type = this.#types.getApparentType(given);
    if (type.isUnionOrIntersection()) return type.types.flatMap((part) => this.#lineOf(part));
    const bases = (type.target ?? type).getBaseTypes() ?? [];
    return [type.symbol?.name ?? '', ...bases.flatMap((base) => this.#lineOf(base))];
  }
}

/** A scene's argument has no type in plain JavaScript, so neither has its canvas's context. */
function lackingByName(receiver, name) {
  if (CONTEXT_NAME.test(receiver)) return lacking(own(data.api.CanvasRenderingContext2D, name));
  const namesakes = allOwners.filter((owner) => own(owner, name));
  const isDistinctive = /[a-z][A-Z]/.test(name) && namesakes.length > 0;
  const isOnlyNew = namesakes.every((owner) => lacking(owner[name]).length > lacking(owner).length);
  return isDistinctive && isOnlyNew ? lacking(namesakes[0][name]) : [];
}

function stylesIn(node) {
  const callee = ts.isCallExpression(node.parent) ? node.parent.expression.getText() : '';
  if (callee === 'CSS.supports') return [];
  const text = ts.isTemplateExpression(node)
    ? [node.head, ...node.templateSpans.map((span) => span.literal)]
        .map((part) => part.text)
        .join(1)
    : node.text;
  if (callee.endsWith('.setProperty')) return checkStyles(`a { ${text}: initial }`);
  if (/\.(querySelector(All)?|matches|closest)$/.test(callee)) return checkStyles(`${text} {}`);
  if (!CSS_DECLARATION.test(text)) return [];
  return checkStyles(text.includes('{') ? text : `a { ${text} }`);
}

/** Takes scripts by their absolute paths, and gives the uses in each that are too new. */
export function checkScripts(scripts) {
  const checker = new Checker(scripts);
  return new Map([...scripts.keys()].map((path) => [path, checker.check(path)]));
}
