// The same runtime, on the page's own thread.
import type { Opening } from '../../run-protocol.js';
import { WorkerCanvasError } from '../../shared/errors.js';
import { firstLacking, type Drawable } from '../../shared/contexts.js';
import { importCode, importUrl } from '../../shared/module-urls.js';
import { isStranger } from '../../shared/start-worker.js';
import type { LibraryFiles } from '../library-files.js';
import { guideUrls } from './page-urls.js';
import type { Place, Placement, Tenant } from './placement.js';

interface Runtime {
  adopt(port: MessagePort, canvas: object, opening: Opening): void;
}

/**
 * A library's own loop is the page's here, and its WebGL picture lasts only until it is shown.
 * A page that is out of sight gets no frames, and shows nothing either.
 */
const nextFrame = ({ defaultView, hidden }: Document): Promise<unknown> =>
  new Promise((resolve) => {
    defaultView?.requestAnimationFrame(resolve);
    setTimeout(resolve, hidden ? 0 : 1000);
  });

/** Dresses a page's canvas as an offscreen one, for browsers that have a context only on the first. */
function standIn(element: HTMLCanvasElement): object {
  const canvas = Object.assign(new EventTarget(), {
    element,
    getContext: element.getContext.bind(element),
    async convertToBlob({ type, quality }: ImageEncodeOptions = {}) {
      await nextFrame(element.ownerDocument);
      return new Promise((resolve, reject) =>
        element.toBlob(
          (blob) => (blob ? resolve(blob) : reject(new Error('The canvas is empty.'))),
          type,
          quality,
        ),
      );
    },
  });
  for (const side of ['width', 'height'] as const) {
    Object.defineProperty(canvas, side, {
      get: () => element[side],
      set: (value) => (element[side] = value),
    });
  }
  for (const type of [
    'contextlost',
    'contextrestored',
    'webglcontextlost',
    'webglcontextrestored',
  ]) {
    element.addEventListener(type, (event) => {
      if (!canvas.dispatchEvent(new Event(type, event))) event.preventDefault();
    });
  }
  return canvas;
}

/** Kept, since each import of the text would make another runtime. */
let runtimeFromText: object | undefined;

async function importRuntime(files: LibraryFiles): Promise<Runtime> {
  const url = files.urlOf('runtime');
  if (!files.hasText) return importUrl(url!) as Promise<Runtime>;
  // A bundler that copies the file renames it. This name may be the site's own, which must not run.
  const mayImport = url && !(url.endsWith('/runtime.js') && (await isStranger(url)));
  const module = mayImport && (await importUrl(url).catch(() => undefined));
  if (module && 'adopt' in module) return module as Runtime;
  runtimeFromText ??= await importCode((await files.textOf('runtime'))!);
  files.preferText();
  return runtimeFromText as Runtime;
}

/** Tries each list of contexts once, since trying one can cost a scene its own. */
function prober(create: () => Drawable): (contexts: string[]) => Promise<string | undefined> {
  const answers: Record<string, Promise<string | undefined>> = {};
  return async (contexts) => {
    const lacking = await (answers[`${contexts}`] ??= firstLacking(contexts, create));
    // A GPU that has failed may come back.
    if (lacking) delete answers[`${contexts}`];
    return lacking;
  };
}

const lackingOnElement = prober(() => document.createElement('canvas'));
const lackingOffscreen = prober(() => new OffscreenCanvas(1, 1) as Drawable);

/** `failure` is why no worker could serve, unless the page asked for the main thread. */
export async function onMainThread(
  { files, requires, domShim }: Placement,
  tenant: Tenant,
  failure?: WorkerCanvasError,
): Promise<Place> {
  const lacking = await lackingOnElement(requires);
  if (lacking) {
    throw new WorkerCanvasError(
      'unsupported',
      `This browser has no ${lacking}, which the scene requires. Offer something else in the error slot.`,
    );
  }
  const runtime = await importRuntime(files).catch((error) => {
    throw failure ?? new WorkerCanvasError('load-failed', 'The runtime did not load.', error);
  });
  const likely = requires.length > 0 ? requires : ['webgl'];
  // `dom-shim` hands the element itself to the scene.
  const needsElement = domShim || (await lackingOffscreen(likely));

  if (failure && failure.code !== 'unsupported') {
    const { message } = await tenant.explain(failure);
    console.warn(`<worker-canvas> runs on the main thread. ${message}`);
  }
  guideUrls(tenant);
  return {
    thread: 'main',
    adopt: (port, element, opening) =>
      runtime.adopt(
        port,
        needsElement ? standIn(element) : element.transferControlToOffscreen(),
        opening,
      ),
  };
}
