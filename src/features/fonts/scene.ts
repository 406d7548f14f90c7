import { describe, WorkerCanvasError } from '../../shared/errors.js';
import type { SceneContext, SceneHalf } from '../scene-half.js';

/** On the main thread, fonts belong to the document. */
const fontSet = (): FontFaceSet =>
  self.fonts ?? (self as unknown as { document: typeof self }).document.fonts;

export default function fonts(context: SceneContext): SceneHalf {
  async function loadFont(
    family: string,
    path: string | URL,
    descriptors?: FontFaceDescriptors,
  ): Promise<FontFace> {
    const url = new URL(path, context.url);
    try {
      // Given a URL that fails, WebKit's `load()` never settles in a worker.
      const bytes = await (await fetch(url)).arrayBuffer();
      const font = await new FontFace(family, bytes, descriptors).load();
      fontSet().add(font);
      return font;
    } catch (error) {
      const message = `Could not load ${url}: ${describe(error)} Check its URL and CORS.`;
      throw new WorkerCanvasError('load-failed', message, error);
    }
  }

  return { members: { loadFont } };
}
