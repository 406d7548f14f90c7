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
import { framesOf, setFrames } from '../../shared/stack.js';
import { editorHint } from '../editors/rewritten-script.js';
import type { Placement } from './placement.js';
import { embedderConflict, faultOf, PATIENCE, unreachable } from './replies.js';

/** What is known of a start that has failed. */
export interface Attempt {
  source: SceneSource;
  placement: Placement;
  /** Those that the page has heard since the start. */
  violations: Violation[];
  /** Absent if it is the runtime that did not start. */
  scene?: PageChannel<RunProtocol>;
}

const UNRESOLVED = /specifier|Module name/i;
const PAGE_GLOBAL = '(window|document|Image|localStorage|DOMParser|Audio|\\w*Element)';
/** The second wording is WebKit's. */
const NEEDS_PAGE = new RegExp(
  `ReferenceError: (${PAGE_GLOBAL} is not defined|Can't find variable: ${PAGE_GLOBAL}$)`,
);
const SET_RUNTIME_URL = "copy the package's dist/cdn folder to your site and set runtimeUrl";

function withHint(error: WorkerCanvasError, hint: string): WorkerCanvasError {
  const { code, message, cause } = error;
  const stop = message.endsWith('.') ? '' : '.';
  const hinted = new WorkerCanvasError(code, `${message}${stop} ${hint}`, cause);
  setFrames(hinted, framesOf(error));
  return hinted;
}

async function explainUrl(
  error: WorkerCanvasError,
  url: string,
  { placement: { sandbox }, source, scene }: Attempt,
): Promise<WorkerCanvasError> {
  const fault = await faultOf(url, scene ? !!source.withCredentials : undefined);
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
  attempt: Attempt,
): Promise<WorkerCanvasError> {
  const { placement, violations } = attempt;
  const { createWorker, files, classic } = placement;
  // A worker that the user built has no URL that is known here.
  const url = createWorker ? undefined : files.urlOf(classic ? 'classic' : 'runtime');
  const violation = violations
    .filter(blocksCode)
    .find(({ blockedURI }) => url?.startsWith(blockedURI) || !blockedURI.includes('/'));
  if (!violation) {
    const conflict = await embedderConflict(url, placement.sandbox);
    if (conflict && url) return new WorkerCanvasError('blocked', conflict, error.cause ?? error);
    if (conflict) return withHint(error, conflict);
    return url ? explainUrl(error, url, attempt) : error;
  }
  return blockedError(violation, {
    what: placement.sandbox ? 'the worker that sandbox needs' : 'the worker',
    alternative: SET_RUNTIME_URL,
    cause: error.cause ?? error,
  });
}

async function explainScene(
  error: WorkerCanvasError,
  attempt: Attempt,
): Promise<WorkerCanvasError> {
  const { source, placement, violations, scene } = attempt;
  const url = source.code === undefined ? source.url : undefined;
  const violation =
    violations.filter(blocksCode).find(({ blockedURI }) => url?.startsWith(blockedURI)) ??
    (await scene!.call('findViolation', [], { timeout: PATIENCE }).catch(() => undefined));
  if (!blocksCode(violation)) return url ? explainUrl(error, url, attempt) : error;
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
  if (code === 'scene-error' && message.includes('importScripts'))
    return withHint(
      error,
      'Only a classic script with a worker of its own can call importScripts. In a module, use import.',
    );
  if (code !== 'load-failed') return error;
  if (attempt.source.isPage) {
    const reason = unreachable(attempt.source.url!);
    if (reason) return withHint(error, reason);
    if (attempt.scene) return error;
  }
  if (attempt.scene && UNRESOLVED.test(message))
    return withHint(error, "Add it to the page's import map, or import it by its URL.");
  if (attempt.scene && message.includes('SyntaxError')) return error;

  await violationsReported();
  return attempt.scene ? explainScene(error, attempt) : explainRuntime(error, attempt);
}
