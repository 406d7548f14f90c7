const PAGE_NAME = /^[^?#]*\.html?([?#]|$)/i;
const SCRIPT_NAME = /^[^?#]*\.[cm]?[jt]sx?([?#]|$)|^data:[^,]*script/i;

async function servesHtml(url: string): Promise<boolean> {
  // A failure is left to the module's loader, which explains it.
  const response = await fetch(url).catch(() => undefined);
  void response?.body?.cancel();
  return !!response?.ok && /html/.test(response.headers.get('content-type')!);
}

/** Whether `url` is a page. Its server is asked only where its name does not say. */
export function isPage(url: string): boolean | Promise<boolean> {
  return PAGE_NAME.test(url) || (!SCRIPT_NAME.test(url) && servesHtml(url));
}
