export interface Drawable {
  getContext(name: string): unknown;
}

type Gpu = { gpu?: { requestAdapter(): Promise<unknown> } };
type Losable = { getExtension?(name: string): { loseContext(): void } | null };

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
