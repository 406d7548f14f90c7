// Asks again for what did not load, to see what is wrong with the reply.
export const PATIENCE = 5000;

const JAVASCRIPT = /(java|ecma)script/i;
const EMBEDDER_POLICY = 'Cross-Origin-Embedder-Policy';
const LOOPBACK = /^(localhost|.*\.localhost|127\.[\d.]+|\[::1\])$/;

/** Only the headers are wanted. */
async function ask(url: string, init?: RequestInit): Promise<Response | undefined> {
  const signal = AbortSignal.timeout(PATIENCE);
  const response = await fetch(url, { ...init, signal }).catch(() => undefined);
  void response?.body?.cancel();
  return response;
}

const isForeign = (url: string): boolean => new URL(url).origin !== origin;

/** Why a browser would not even ask for `url`. */
export function unreachable(url: string): string | undefined {
  const { protocol, hostname } = new URL(url);
  if (protocol === 'file:')
    return 'A browser loads no modules from a file: URL. Serve the folder over HTTP, or write the scene in the page.';
  if (protocol === 'http:' && location.protocol === 'https:' && !LOOPBACK.test(hostname))
    return 'An https: page may not load code over http:. Use an https: URL.';
}

async function corsFault(url: string, withCredentials?: boolean): Promise<string> {
  if (withCredentials && (await ask(url)))
    return `Its server does not allow cookies from this origin (CORS). Have it send Access-Control-Allow-Origin: ${origin} and Access-Control-Allow-Credentials: true.`;
  // A server may send its CORS headers only with a reply that succeeds.
  if (withCredentials === false && (await ask(url, { credentials: 'include' }))?.ok)
    return 'Its server wants cookies. Add crossorigin="use-credentials".';
  return (await ask(url, { mode: 'no-cors' }))
    ? 'Its server does not allow this origin (CORS). Have it send Access-Control-Allow-Origin.'
    : 'It could not be fetched. Check the URL, the network and CORS.';
}

/** What is wrong with the reply for `url`, if anything is. `withCredentials` is given for a scene. */
export async function faultOf(url: string, withCredentials?: boolean): Promise<string | undefined> {
  const reason = unreachable(url);
  if (reason) return reason;
  const response = await ask(url, withCredentials ? { credentials: 'include' } : {});
  if (!response) return corsFault(url, withCredentials);

  const { ok, status, headers } = response;
  const type = headers.get('content-type') ?? 'none';
  if ([401, 403].includes(status) && withCredentials === false && isForeign(url))
    return `Its server answered ${status}. If it wants cookies, add crossorigin="use-credentials".`;
  if (!ok) return `Its server answered ${status}. Check the URL.`;
  if (type === 'video/mp2t')
    return 'It is TypeScript. Have a bundler compile it, through createWorker.';
  if (!JAVASCRIPT.test(type))
    return `Its MIME type is ${type}, not JavaScript. Check the URL and the server's types.`;
}

const policyOf = (response?: Response): string | undefined =>
  /^(require-corp|credentialless)/.exec(response?.headers.get(EMBEDDER_POLICY) ?? '')?.[0];

/** A page with an embedder policy may start only a worker whose own script has one too. */
export async function embedderConflict(
  url: string | undefined,
  sandbox: boolean,
): Promise<string | undefined> {
  // Such a worker starts from a `blob:` or `data:` URL, which takes the page's policy.
  if (sandbox || (url && isForeign(url)) || !location.protocol.startsWith('http')) return undefined;
  const [page, script] = await Promise.all([
    ask(location.href, { method: 'HEAD' }),
    url ? ask(url) : undefined,
  ]);
  const policy = policyOf(page) ?? (crossOriginIsolated ? 'require-corp' : undefined);
  if (!policy || (url && (!script?.ok || policyOf(script)))) return undefined;
  return `The page has a ${EMBEDDER_POLICY} (COEP), so a worker's script needs one too. Serve ${url ?? 'it'} with ${EMBEDDER_POLICY}: ${policy}.`;
}
