export interface Drawable {
  getContext(name: string): unknown;
}

type Gpu = { gpu?: { requestAdapter(): Promise<unknown> } };
type Losable = { getExtension?(name: string): { loseContext(): void } | null };

export const isWebGl = (context?: object | null): context is WebGLRenderingContext =>
  !!context && 'drawingBufferWidth' in context;

/**
 * Whether a WebGL context must outlive its last frame. If one goes while that is on its way to the
 * screen, Firefox waits ten seconds for it, and the whole page can freeze meanwhile.
 */
export const contextsMustLinger = (): boolean => navigator.userAgent.includes('Firefox/');

/** The first of `contexts` that canvases from `create` cannot give on this thread. */
export async function firstLacking(
  contexts: string[],
  create: () => Drawable,
): Promise<string | undefined> {
  for (const name of contexts) {
    try {
      const context = create().getContext(name) as Losable | null;
      if (!context || (name === 'webgpu' && !(await (navigator as Gpu).gpu?.requestAdapter())))
        return name;
      // Browsers keep few WebGL contexts alive, and would drop a real one to keep this.
      context.getExtension?.('WEBGL_lose_context')?.loseContext();
    } catch {
      return name;
    }
  }
}
