// Browsers say next to nothing of why a worker or a module did not load. This finds out, and is
// itself loaded only then.
import type { Endpoint } from '../connection/endpoint.js';
import { WorkerCanvasError } from '../shared/errors.js';
import type { SceneSource, Violation } from '../protocol.js';
import { blobUrl, dataUrl } from '../shared/module-urls.js';
import type { Placement } from './place-scene.js';
import type { Run } from './run.js';

const RELEVANT =
  /^(worker-src|child-src|script-src(-elem)?|default-src|(require-)?trusted-types(-for)?)$/;
const JAVASCRIPT = /(java|ecma)script/i;
const UNRESOLVED = /specifier|Module name/i;
const PAGE_GLOBAL = '(window|document|Image|localStorage|DOMParser|Audio|\\w*Element)';
/** The second wording is WebKit's. */
const NEEDS_PAGE = new RegExp(
  `ReferenceError: (${PAGE_GLOBAL} is not defined|Can't find variable: ${PAGE_GLOBAL}$)`,
);
const PATIENCE = 5000;
/** A violation is reported after the failure that it caused, in Firefox by some milliseconds. */
const VIOLATION_DELAY = 100;

const isRelevant = (violation?: Violation): violation is Violation =>
  violation?.disposition === 'enforce' && RELEVANT.test(violation.effectiveDirective);

function policyFix({ effectiveDirective, blockedURI }: Violation, isRuntime: boolean): string {
  if (effectiveDirective.includes('trusted-types')) return 'Add worker-canvas to trusted-types.';
  if (blockedURI === 'data') return `sandbox needs data: in ${effectiveDirective}.`;
  if (blockedURI !== 'blob') return `Allow ${blockedURI} in ${effectiveDirective}.`;
  const alternative = isRuntime ? 'host the runtime yourself and set runtimeUrl' : 'use src';
  return `Allow blob: in ${effectiveDirective}, or ${alternative}.`;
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

/** WebKit tells a worker of no violation, but only a policy would refuse a module that does nothing. */
async function probeInline(scene: Endpoint, sandbox: boolean): Promise<Violation | undefined> {
  const url = (sandbox ? dataUrl : blobUrl)('export default () => {}');
  try {
    await scene.call('@extend', [url], { timeout: PATIENCE });
  } catch (error) {
    if ((error as WorkerCanvasError).code !== 'load-failed') return;
    const blockedURI = sandbox ? 'data' : 'blob';
    return { effectiveDirective: 'script-src', blockedURI, disposition: 'enforce' };
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** A worker has a policy of its own, whose violations the page does not hear. */
async function violationInWorker(scene: Endpoint): Promise<Violation | undefined> {
  const violation = (await scene
    .call('@violation', [], { timeout: PATIENCE })
    .catch(() => {})) as Violation;
  if (isRelevant(violation) && violation.blockedURI !== 'eval') return violation;
}

/** The same failure, with its cause and the fix where they can be found. */
export async function explain(
  error: WorkerCanvasError,
  { thread, connection }: Run,
  { runtimeUrl, sandbox }: Placement,
  source: Pick<SceneSource, 'url' | 'code'>,
  violationsOnPage: Violation[],
): Promise<WorkerCanvasError> {
  const withHint = (hint: string): WorkerCanvasError =>
    new WorkerCanvasError(
      error.code,
      `${error.message}${error.message.endsWith('.') ? '' : '.'} ${hint}`,
      error.cause,
    );
  if (error.code === 'scene-error' && NEEDS_PAGE.test(error.message))
    return withHint('A worker has no DOM. The dom-shim attribute gives libraries part of one.');
  if (error.code !== 'load-failed') return error;

  const isRuntime = !thread;
  if (!isRuntime && UNRESOLVED.test(error.message))
    return withHint("Add it to the page's import map, or import it by its URL.");
  if (!isRuntime && error.message.includes('SyntaxError')) return error;

  const cause = error.cause ?? error;
  const isInline = !isRuntime && !!source.code;
  // A worker that the user built has no URL that is known here.
  const url = isInline ? undefined : source.url && (isRuntime ? runtimeUrl : source.url);

  await new Promise((resolve) => setTimeout(resolve, VIOLATION_DELAY));
  let violation = violationsOnPage
    .filter(isRelevant)
    .find(
      ({ blockedURI }) =>
        url?.startsWith(blockedURI) || (isRuntime && /^(blob|data|trusted-types)/.test(blockedURI)),
    );
  if (!isRuntime) violation ??= await violationInWorker(connection);
  if (isInline) violation ??= await probeInline(connection, sandbox);
  if (violation) {
    const what = isRuntime ? 'the worker' : (url ?? 'the scene');
    return new WorkerCanvasError(
      'blocked',
      `The page's policy (${violation.effectiveDirective}) blocks ${what}. ${policyFix(violation, isRuntime)}`,
      cause,
    );
  }

  if (!url) return error;
  const fault = await faultOf(url);
  if (fault) return new WorkerCanvasError('load-failed', `Could not load ${url}. ${fault}`, cause);
  return withHint(
    sandbox
      ? `With sandbox every file is cross-origin (CORS), so serve ${url} and its imports with Access-Control-Allow-Origin: *.`
      : `${url} itself is served, so check the URLs that it imports.`,
  );
}
