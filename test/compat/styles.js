import { generate, parse, walk } from 'css-tree';
import { data, lacking, own } from './support.js';

const { properties, selectors, types, 'at-rules': atRules } = data.css;

/** These change only looks, so a browser that ignores them loses nothing else. */
const COSMETIC = new Set(['scrollbar-width', 'text-wrap']);

/** Whether its block sets the same property before it, plainly or with Safari's prefix. */
function hasFallback(declaration, block) {
  const siblings = block?.children.toArray() ?? [];
  return siblings
    .slice(0, siblings.indexOf(declaration))
    .some(({ property }) => property?.replace('-webkit-', '') === declaration.property);
}

/** MDN files a function under `types`, either by itself or under the type that it gives. */
const functionNamed = (name) =>
  [types, ...Object.values(types)].map((group) => own(group, name)).find(Boolean);

function featureOf(node, { declaration, rule }) {
  switch (node.type) {
    case 'Declaration':
      return [node.property, own(properties, node.property)];
    case 'Identifier':
      return [node.name, own(own(properties, declaration?.property), node.name)];
    case 'Function':
      return [`${node.name}()`, functionNamed(node.name)];
    case 'PseudoClassSelector':
    case 'PseudoElementSelector':
      return [`:${node.name}`, own(selectors, node.name)];
    case 'Atrule':
      return [`@${node.name}`, own(atRules, node.name)];
    case 'NestingSelector':
      return ['nesting', selectors.nesting];
    case 'Rule':
      return ['nesting', rule && selectors.nesting];
    default:
      return [];
  }
}

/** What a style sheet uses that is too new, unless it has a fallback or asks with `@supports`. */
export function checkStyles(text) {
  const found = [];
  const conditions = [];
  walk(parse(text, { positions: true, parseCustomProperty: true }), function (node) {
    if (node.type === 'Atrule' && node.name === 'supports') conditions.push(generate(node.prelude));
    if (
      node.type === 'Declaration' &&
      (COSMETIC.has(node.property) || hasFallback(node, this.block))
    )
      return walk.skip;
    const [name, feature] = featureOf(node, this);
    const browsers = lacking(feature);
    if (browsers.length > 0) found.push({ name, browsers, line: node.loc.start.line });
  });
  const isAskedAbout = ({ name }) => conditions.some((text) => text.includes(name.split('(')[0]));
  return found.filter((use) => !isAskedAbout(use));
}
