import { HTMLAudioElement, HTMLMediaElement } from '../../audio/worker/media-element.js';
import { HTMLVideoElement } from '../../video/scene.js';
import { HTML, SVG } from '../namespaces.js';
import { defineElement, defineOtherElements, type ElementClass } from '../registry.js';
import { reflect, type Reflection } from './attribute-views.js';
import { HTMLCanvasElement } from './canvas.js';
import {
  HTMLButtonElement,
  HTMLFormElement,
  HTMLInputElement,
  HTMLTextAreaElement,
} from './controls.js';
import { Element } from './element.js';
import { HTMLElement, SVGElement } from './html-element.js';
import { HTMLImageElement } from './image.js';
import * as others from './others.js';
import { HTMLScriptElement } from './script.js';
import { HTMLOptionElement, HTMLSelectElement } from './select.js';

/** A class that adds nothing but properties for attributes. */
function plain(reflection: Reflection = {}): ElementClass {
  class Plain extends HTMLElement {}
  reflect(Plain, reflection);
  return Plain;
}

/** Each class by its global name, with the tags that make it. */
const CLASSES: Record<string, [tags: string, Class: ElementClass]> = {
  HTMLAnchorElement: ['a area', others.HTMLAnchorElement],
  HTMLAudioElement: ['audio', HTMLAudioElement],
  HTMLBodyElement: ['body', others.HTMLBodyElement],
  HTMLBRElement: ['br', plain()],
  HTMLButtonElement: ['button', HTMLButtonElement],
  HTMLCanvasElement: ['canvas', HTMLCanvasElement],
  HTMLDetailsElement: ['details', plain({ flag: 'open' })],
  HTMLDialogElement: ['dialog', others.HTMLDialogElement],
  HTMLDivElement: ['div', plain({ text: 'align' })],
  HTMLEmbedElement: ['embed', class extends others.HTMLIFrameElement {}],
  HTMLFieldSetElement: ['fieldset', plain({ flag: 'disabled' })],
  HTMLFormElement: ['form', HTMLFormElement],
  HTMLHeadElement: ['head', plain()],
  HTMLHeadingElement: ['h1 h2 h3 h4 h5 h6', plain()],
  HTMLHtmlElement: ['html', plain()],
  HTMLIFrameElement: ['iframe', others.HTMLIFrameElement],
  HTMLImageElement: ['img', HTMLImageElement],
  HTMLInputElement: ['input', HTMLInputElement],
  HTMLLabelElement: ['label', plain({ text: 'htmlFor' })],
  HTMLLIElement: ['li', plain()],
  HTMLLinkElement: ['link', plain({ url: 'href', text: 'rel type media as', flag: 'disabled' })],
  HTMLMetaElement: ['meta', plain({ text: 'name content' })],
  HTMLMeterElement: ['meter', plain({ number: 'value min max low high' })],
  HTMLObjectElement: ['object', class extends others.HTMLIFrameElement {}],
  HTMLOptGroupElement: ['optgroup', plain({ text: 'label', flag: 'disabled' })],
  HTMLOptionElement: ['option', HTMLOptionElement],
  HTMLOutputElement: ['output', others.HTMLOutputElement],
  HTMLParagraphElement: ['p', plain({ text: 'align' })],
  HTMLPictureElement: ['picture', plain()],
  HTMLPreElement: ['pre', plain()],
  HTMLProgressElement: ['progress', plain({ number: 'value max' })],
  HTMLScriptElement: ['script', HTMLScriptElement],
  HTMLSelectElement: ['select', HTMLSelectElement],
  HTMLSlotElement: ['slot', plain({ text: 'name' })],
  HTMLSourceElement: ['source', plain({ url: 'src', text: 'type' })],
  HTMLSpanElement: ['span', plain()],
  HTMLStyleElement: ['style', others.HTMLStyleElement],
  HTMLTableCellElement: ['td th', plain({ number: 'colSpan rowSpan', text: 'align width' })],
  HTMLTableElement: ['table', others.HTMLTableElement],
  HTMLTableRowElement: ['tr', others.HTMLTableRowElement],
  HTMLTableSectionElement: ['thead tbody tfoot', class extends others.HTMLTableElement {}],
  HTMLTemplateElement: ['template', others.HTMLTemplateElement],
  HTMLTextAreaElement: ['textarea', HTMLTextAreaElement],
  HTMLUListElement: ['ul', plain()],
  HTMLVideoElement: ['video', HTMLVideoElement],
};

class SVGSVGElement extends SVGElement {}
class SVGImageElement extends SVGElement {}
class SVGPathElement extends SVGElement {}

const SVG_CLASSES = new Map([
  ['svg', SVGSVGElement],
  ['image', SVGImageElement],
  ['path', SVGPathElement],
]);

function createOther(name: string, namespace: string | null): Element {
  if (namespace === HTML) return new HTMLElement(name);
  if (namespace !== SVG) return new Element(name, namespace);
  return new (SVG_CLASSES.get(name) ?? SVGElement)(name);
}

/** Signs in every class of element, and returns them by their global names. */
export function defineElements(): Record<string, { prototype: object }> {
  defineOtherElements(createOther);
  const named = Object.entries(CLASSES).map(([name, [tags, Class]]) => {
    for (const tag of tags.split(' ')) defineElement(tag, Class);
    return [name, Class];
  });
  const general = { Element, HTMLElement, HTMLMediaElement };
  const drawing = { SVGElement, SVGSVGElement, SVGImageElement, SVGPathElement };
  return { ...general, ...drawing, ...Object.fromEntries(named) };
}
