import type { CanvasStatus } from '../../event-port/record.js';
import type { SceneDocument } from '../../runtime/scene-types.js';
import { HTMLCanvasElement } from './canvas.js';
import { Element } from './element.js';
import { HTMLImageElement } from './image.js';
import { listenAt } from './input.js';
import { below, DOCUMENT, FRAGMENT, Node, TEXT } from './node.js';
import { HTMLMediaElement, HTMLScriptElement } from './resources.js';
import { mainStage, stages, type Stage } from './stage.js';

const stageWith = (status: keyof CanvasStatus): Stage | undefined =>
  [...stages].find(({ runtime }) => runtime.events.canvasStatus[status]);

const documentOf = (stage = mainStage()): SceneDocument & { hidden?: boolean } =>
  stage.runtime.events.target('document') as SceneDocument;

export class Document extends Node {
  readonly documentElement = new Element('html');
  readonly head = new Element('head');
  readonly body = new Element('body');
  readonly defaultView = self;
  readonly fonts = self.fonts;
  readonly nodeName = '#document';
  readonly readyState = 'complete';

  constructor() {
    super(DOCUMENT);
    this.documentElement.append(this.head, this.body);
    this.append(this.documentElement);
    listenAt(this, 'document');
  }

  /** The scene's folder. Libraries that join paths by hand would take a script's name for one. */
  get baseURI(): string {
    return URL.canParse('.', this.URL) ? new URL('.', this.URL).href : this.URL;
  }

  get URL(): string {
    return mainStage().runtime.url;
  }

  get location(): URL {
    return new URL(this.URL);
  }

  get hidden(): boolean {
    return !!documentOf().hidden;
  }

  get visibilityState(): string {
    return this.hidden ? 'hidden' : 'visible';
  }

  get activeElement(): Element {
    return stageWith('focused')?.front ?? this.body;
  }

  get pointerLockElement(): Element | null {
    return stageWith('locked')?.front ?? null;
  }

  get fullscreenElement(): Element | null {
    return stageWith('fullscreen')?.front ?? null;
  }

  hasFocus(): boolean {
    return !!stageWith('focused');
  }

  exitPointerLock(): void {
    documentOf(stageWith('locked')).exitPointerLock();
  }

  exitFullscreen(): Promise<void> {
    return documentOf(stageWith('fullscreen')).exitFullscreen();
  }

  createElement(tag: string): Element {
    const name = tag.toLowerCase();
    if (name === 'canvas') return new HTMLCanvasElement();
    if (name === 'img') return new HTMLImageElement();
    if (name === 'script') return new HTMLScriptElement();
    return /^(audio|video)$/.test(name) ? new HTMLMediaElement(name) : new Element(name);
  }

  createElementNS(_namespace: string, tag: string): Element {
    return this.createElement(tag);
  }

  createTextNode(text: unknown): Node {
    return new Node(TEXT, `${text}`);
  }

  createDocumentFragment(): Node {
    return new Node(FRAGMENT);
  }

  getElementById(id: string): Element | null {
    return below(this).find((element) => id && element.id === id) ?? null;
  }

  elementFromPoint(x: number, y: number): Element | null {
    return [...stages].find((stage) => stage.covers(x, y))?.front ?? null;
  }
}
