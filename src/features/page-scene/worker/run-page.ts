import type { HTMLCanvasElement } from '../../dom/elements/canvas.js';
import { loadingImages } from '../../dom/elements/image.js';
import { quirks } from '../../dom/elements/style.js';
import { joinDom } from '../../dom/join.js';
import { setFields, callListeners } from '../../dom/tree/listeners.js';
import { mayMakeModules } from '../../import-map/module-urls.js';
import type { SceneContext } from '../../scene-half.js';
import type { PageSceneProtocol, Sheets } from '../protocol.js';
import { lend } from './classic.js';
import { addFonts } from './fonts.js';
import { addPageGlobals } from './globals.js';
import { Input } from './input.js';
import type * as modulesFile from './modules.js';
import { PageHost } from './page-host.js';
import { Parser } from './parser.js';
import { servePictures } from './pictures.js';

function takeSheets({ geometry }: PageHost, { rules, fonts }: Sheets): Promise<void> {
  geometry.cascade.setRules(rules);
  return addFonts(fonts);
}

function followFrame(host: PageHost): void {
  const { context, document, mirror, geometry, requests, canvases } = host;
  const input = new Input(mirror, document, requests.captured);
  context.channel.handle({
    measured(layout) {
      geometry.receive(layout, document);
      mirror.noteAnswer(layout.batch);
    },
    sheets: (sheets) => void takeSheets(host, sheets),
    surface: (id, buffer) => canvases.copyTo(id, buffer),
    holders(ids, hasFocus) {
      requests.setHolders(ids);
      geometry.viewport.focused = hasFocus;
    },
    events: (events) => input.fireAll(events),
  });
  servePictures(context, async () => {
    await mirror.sync();
    const shown = document.querySelectorAll('canvas') as unknown as HTMLCanvasElement[];
    return canvases.pictures(shown);
  });
}

/** The window's `load` and `pageshow` have the document as their target. */
function fireOnWindow(type: string, document: object): void {
  const event = new Event(type);
  setFields(event, { target: document });
  for (const capture of [true, false]) callListeners(self, event, capture);
}

/** Takes the document from its first byte to its `load` event. Scripts find true boxes at each step. */
async function load(
  { context, document, mirror, scripts }: PageHost,
  parser: Parser,
): Promise<void> {
  const catchUp = (): Promise<void> => mirror.catchUp();
  function enter(state: string): void {
    document.readyState = state;
    document.dispatchEvent(new Event('readystatechange'));
  }

  document.readyState = 'loading';
  for (const script of parser.run()) {
    if (scripts.blocks(script)) await catchUp();
    await scripts.meet(script);
  }
  enter('interactive');
  await scripts.runDeferred(catchUp);
  await catchUp();
  document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));

  await scripts.settled();
  await catchUp();
  await Promise.all([context.channel.call('settle', []), ...loadingImages]);
  await mirror.sync();
  enter('complete');
  for (const type of ['load', 'pageshow']) fireOnWindow(type, document);
  await catchUp();
}

/** Runs a page in this worker. Resolves after its `load` event. */
export async function runPage(context: SceneContext<PageSceneProtocol>): Promise<void> {
  const [mayMakeScripts, { Modules }] = await Promise.all([
    mayMakeModules(),
    context.importFile('page-modules') as Promise<typeof modulesFile>,
  ]);
  // The frame reports from its start on, so nothing more may be awaited until it is followed.
  const start = await context.channel.call('start', []);
  const modules = new Modules({
    base: start.baseUrl,
    mayMakeScripts,
    importCycleLinker: () => context.importFile('import-cycle'),
    lend,
  });
  quirks.enabled = start.isQuirky;
  const host = new PageHost(context, start, modules, mayMakeScripts);
  followFrame(host);
  const joined = joinDom(context, host.page);

  const buffers = new Map(
    start.surfaces.map((surface) => [surface[0], host.canvases.bind(surface)]),
  );
  const parser = new Parser(host.document, host.mirror, start.root, (id) => buffers.get(id));
  host.geometry.measurements.receive(start.layout);
  addPageGlobals(host, parser);
  for (const script of parser.scripts) host.scripts.preload(script);
  await Promise.all([joined, takeSheets(host, start.sheets)]);
  await load(host, parser);
}
