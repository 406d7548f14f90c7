import { isWorker } from './scope.js';

export interface Loaded {
  url?: string;
  finalUrl?: string;
}

/**
 * Where the redirects of a module's URL have led. `import()` does not tell, so the server is asked
 * again, but only where neither the request's timing nor the stack shows that there were none.
 */
export function finalUrlOf(module: Loaded): string {
  const url = module.url!;
  if (module.finalUrl) return module.finalUrl;
  const [timing] = performance.getEntriesByName(url, 'resource') as PerformanceResourceTiming[];
  if (!timing) return url;
  // Another origin hides its timing. Firefox, whose errors have a `fileName`, hides its redirects too.
  const here = new Error();
  const isUnsure =
    !timing.requestStart && isWorker() && ('fileName' in here || !here.stack!.includes(`${url}:`));
  return (module.finalUrl = ((timing.redirectEnd || isUnsure) && askServer(url)) || url);
}

/** It waits, since `new Request()` and its like need their URL at once. */
function askServer(url: string): string {
  const request = new XMLHttpRequest();
  try {
    request.open('GET', url, false);
    request.send();
  } catch {
    // The URL that was asked for is then the best guess.
  }
  return request.responseURL;
}
