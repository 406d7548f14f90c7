/** The absolute form of `url`, unless it is none. The oldest supported browsers lack `URL.parse`. */
export function resolveUrl(url: string | URL, base?: string): string | undefined {
  try {
    return new URL(url, base).href;
  } catch {
    return undefined;
  }
}
