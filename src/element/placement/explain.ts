// Browsers say next to nothing of why a worker or a module did not load. This finds out, and is
// itself loaded only then.
import type { PageChannel } from '../../connection/channel.js';
import type { RunProtocol, SceneSource } from '../../run-protocol.js';
import { WorkerCanvasError } from '../../shared/errors.js';
import {
  blockedError,
  blocksCode,
  violationsReported,
  type Violation,
} from '../../shared/policy.js';
import { editorHint } from '../editors/rewritten-script.js';
import type { Placement } from './placement.js';

/** What is known of a start that has failed. */
export interface Attempt {
  source: SceneSource;
  placement: Placement;
  /** Those that the page has heard since the start. */
  violations: Violation[];
  /** Absent if it is the runtime that did not start. */
  scene?: PageChannel<RunProtocol>;
}

const JAVASCRIPT = /(java|ecma)script/i;
const UNRESOLVED = /specifier|Module name/i;
const PAGE_GLOBAL = '(window|document|Image|localStorage|DOMParser|Audio|\\w*Element)';
/** The second wording is WebKit's. */
const NEEDS_PAGE = new RegExp(
  `ReferenceError: (${PAGE_GLOBAL} is not defined|Can't find variable: ${PAGE_GLOBAL}$)`,
);
const PATIENCE = 5000;
const SET_RUNTIME_URL = "copy the package's dist/cdn folder to your site and set runtimeUrl";

function withHint({ code, message, cause }: WorkerCanvasError, hint: string): WorkerCanvasError {
  const stop = message.endsWith('.') ? '' : '.';
  return new WorkerCanvasError(code, `${message}${stop} ${hint}`, cause);
}

/** What is wrong with the reply for `url`, if anything is. */
async function faultOf(url: string): Promise<string | undefined> {
  const request = (mode: RequestMode): Promise<Response | undefined> =>
    fetch(url, { mode, signal: AbortSignal.timeout(PATIENCE) }).catch(() => undefined);
  const response = await request('cors');
  if (!response) {
    return (await request('no-cors'))
      ? 'Its server does not allow this origin (CORS). Have it send Access-Control-Allow-Origin.'
      : 'It could not be fetched. Check the URL and the network, and serve the page over HTTP.';
  }
  void response.body?.cancel();
  const type = response.headers.get('content-type') ?? 'none';
  if (!response.ok) return `Its server answered ${response.status}. Check the URL.`;
  if (type === 'video/mp2t')
    return 'It is TypeScript. Have a bundler compile it, through createWorker.';
  if (!JAVASCRIPT.test(type))
    return `Its MIME type is ${type}, not JavaScript. Check the URL and the server's types.`;
}

async function explainUrl(
  error: WorkerCanvasError,
  url: string,
  { sandbox }: Placement,
): Promise<WorkerCanvasError> {
  const fault = await faultOf(url);
  if (fault) {
    const message = `Could not load ${url}. ${fault}`;
    return new WorkerCanvasError('load-failed', message, error.cause ?? error);
  }
  return withHint(
    error,
    sandbox
      ? `With sandbox every file is cross-origin (CORS), so serve ${url} and its imports with Access-Control-Allow-Origin: *.`
      : `${url} itself is served, so check the URLs that it imports.`,
  );
}

async function explainRuntime(
  error: WorkerCanvasError,
  { placement, violations }: Attempt,
): Promise<WorkerCanvasError> {
  // A worker that the user built has no URL that is known here.
  const url = placement.createWorker ? undefined : placement.files.urlOf('runtime');
  const violation = violations
    .filter(blocksCode)
    .find(({ blockedURI }) => url?.startsWith(blockedURI) || !blockedURI.includes('/'));
  if (!violation) return url ? explainUrl(error, url, placement) : error;
  return blockedError(violation, {
    what: placement.sandbox ? 'the worker that sandbox needs' : 'the worker',
    alternative: SET_RUNTIME_URL,
    cause: error.cause ?? error,
  });
}

async function explainScene(
  error: WorkerCanvasError,
  { source, placement, violations, scene }: Attempt,
): Promise<WorkerCanvasError> {
  const url = source.code === undefined ? source.url : undefined;
  const violation =
    violations.filter(blocksCode).find(({ blockedURI }) => url?.startsWith(blockedURI)) ??
    (await scene!.call('findViolation', [], { timeout: PATIENCE }).catch(() => undefined));
  if (!blocksCode(violation)) return url ? explainUrl(error, url, placement) : error;
  const cause = error.cause ?? error;
  // With no URLs to go by, the library's own lazy files are imported from blobs.
  if (url && violation.blockedURI === 'blob' && !placement.files.urlOf('runtime'))
    return blockedError(violation, {
      what: 'part of the library',
      alternative: SET_RUNTIME_URL,
      cause,
    });
  return blockedError(violation, { what: url ?? 'the scene', alternative: 'use src', cause });
}

/** The same failure, with its cause and the fix where they can be found. */
export async function explain(
  error: WorkerCanvasError,
  attempt: Attempt,
): Promise<WorkerCanvasError> {
  const { code, message } = error;
  const edited = attempt.scene && editorHint(attempt.source.code ?? '', message);
  if (edited) return withHint(error, edited);
  if (code === 'scene-error' && NEEDS_PAGE.test(message))
    return withHint(
      error,
      'A worker has no DOM. The dom-shim attribute gives libraries part of one.',
    );
  if (code !== 'load-failed' || (attempt.scene && attempt.source.isPage)) return error;
  if (attempt.scene && UNRESOLVED.test(message))
    return withHint(error, "Add it to the page's import map, or import it by its URL.");
  if (attempt.scene && message.includes('SyntaxError')) return error;

  await violationsReported();
  return attempt.scene ? explainScene(error, attempt) : explainRuntime(error, attempt);
}
