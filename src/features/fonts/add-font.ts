// A worker file of its own, loaded while a scene's first font is on its way.
import { WorkerCanvasError } from '../../shared/errors.js';
import { isWorker } from '../../shared/scope.js';
import { refreshFont } from './refresh.js';

/** On the main thread, fonts belong to the document. */
const fontSet = (): FontFaceSet =>
  self.fonts ?? (self as unknown as { document: typeof self }).document.fonts;

/** `reply` is what `fetch` gave, or threw. */
export default async function addFont(
  family: string,
  url: URL,
  reply: Response | Error,
  descriptors?: FontFaceDescriptors,
): Promise<FontFace> {
  function fail(why: string, cause?: unknown): never {
    throw new WorkerCanvasError('load-failed', `Could not load the font ${url}. ${why}`, cause);
  }
  if (reply instanceof Error)
    fail("It could not be fetched. Check its URL, CORS, and the policy's connect-src.", reply);
  if (!reply.ok) fail(`Its server answered ${reply.status}. Check the URL.`);

  const bytes = await reply.arrayBuffer().catch((error) => fail('Its download broke off.', error));
  const type = reply.headers.get('content-type') ?? 'none';
  let font: FontFace;
  try {
    font = await new FontFace(family, bytes, descriptors).load();
  } catch (error) {
    if (type.includes('html')) fail('Its server sent a page, not a font. Check the URL.', error);
    if (type.includes('css'))
      fail('It is a style sheet. Use the URL of a font file that it names.', error);
    const suspects = descriptors ? 'The file or a descriptor is' : 'The file is';
    fail(`${suspects} not one that this browser can read: ${error}`, error);
  }
  fontSet().add(font);
  if (isWorker()) refreshFont(family);
  return font;
}
