// A module that does not parse has no stack. Each engine keeps the place somewhere else.
import type { SceneSource } from '../../run-protocol.js';
import { isWorker } from '../../shared/scope.js';
import { INLINE_MARK, setFrames } from '../../shared/stack.js';
import { resolveUrl } from '../../shared/url.js';
import { parseText, readText } from './text.js';

interface Position {
  file?: string;
  line?: number;
  column?: number;
}

type EngineError = Error &
  Partial<Record<'fileName' | 'sourceURL', string>> &
  Partial<Record<'lineNumber' | 'columnNumber' | 'line', number>>;

/** Firefox's properties, or WebKit's. */
const fromProperties = (error: EngineError): Position => ({
  file: error.fileName ?? error.sourceURL,
  line: error.lineNumber ?? error.line,
  column: error.columnNumber,
});

/** V8 tells only an `error` event. On a page, the page's own handlers would take that for a fault. */
function fromEvent(error: Error): Position {
  let position: Position = {};
  if (!isWorker()) return position;
  function note(event: ErrorEvent): void {
    event.preventDefault();
    // An engine that does not know the place gives that of the call below.
    if (event.filename !== import.meta.url)
      position = { file: event.filename, line: event.lineno, column: event.colno };
  }
  addEventListener('error', note);
  reportError(Object.defineProperty(error, 'isBeingLocated', { value: true }));
  removeEventListener('error', note);
  return position;
}

/** Parses the scene, and the modules that it names by URL. */
async function fromText({ url, code, withCredentials }: SceneSource): Promise<Position> {
  const urls = new Set([url!]);
  for (const next of urls) {
    const isInline = next === url && code !== undefined;
    const file = isInline ? { text: code, url } : await readText(next, withCredentials);
    const program = file && parseText(file.text, 'module');
    if (program instanceof Error) {
      const { line, column = 0 } = program.loc ?? {};
      return { file: isInline ? url + INLINE_MARK : file!.url, line, column: column + 1 };
    }
    for (const node of program?.body ?? []) {
      if (!('source' in node) || !node.source || node.attributes?.length) continue;
      const specifier = `${node.source.value}`;
      const target = resolveUrl(specifier, /^\.{0,2}\//.test(specifier) ? file!.url : undefined);
      if (target) urls.add(target);
    }
  }
  return {};
}

export function syntaxErrorOf(error: unknown): SyntaxError | undefined {
  if (error instanceof SyntaxError) return error;
  return error instanceof Error ? syntaxErrorOf(error.cause) : undefined;
}

/** Puts the file and line of the syntax error that caused `failure` in its message and its stack. */
export async function locateSyntaxError(failure: Error, source: SceneSource): Promise<void> {
  const error = syntaxErrorOf(failure);
  if (!error) return;
  // Engines know an inline scene only by a URL that was made for it.
  const isInline = source.code !== undefined && parseText(source.code, 'module') instanceof Error;
  let position = isInline ? await fromText(source) : fromProperties(error);
  if (!position.file) position = fromEvent(error);
  if (!position.file && source.url) position = await fromText(source);
  const { file, line, column } = position;
  if (!file || !line) return;

  const place = `${file}:${line}:${column || 1}`;
  failure.message += ` (at ${place})`;
  // The failure is given its cause's frames on its way to the page.
  setFrames(failure.cause as Error, [`    at ${place}`]);
}
