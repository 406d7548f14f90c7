import type { SceneContext, SceneHalf } from '../scene-half.js';
import type addFont from './add-font.js';

export default function fonts(context: SceneContext): SceneHalf {
  async function loadFont(
    family: string,
    path: string | URL,
    descriptors?: FontFaceDescriptors,
  ): Promise<FontFace> {
    const url = new URL(path, context.url);
    // Given a URL that fails, WebKit's `FontFace` never settles in a worker.
    const reply = fetch(url).catch((error) => error);
    const file = (await context.importFile('add-font')) as { default: typeof addFont };
    return file.default(family, url, await reply, descriptors);
  }

  return { members: { loadFont } };
}
