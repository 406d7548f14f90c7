// Showing a WebGL canvas clears its buffers, and libraries count on that. The browser never shows a
// layer, so this does both steps for it.

const DRAWS =
  /^(draw(Arrays|Elements|Range)|multiDraw|clear$|clearBuffer|blitFramebuffer$|getExtension$)/;

interface Front {
  gl: WebGLRenderingContext;
  isDrawn: boolean;
  picture?: ImageBitmap;
}

const contexts = new WeakMap<object, WebGLRenderingContext>();
const fronts = new WeakMap<object, Front>();

/** Notes when `gl` draws to its canvas. Until it does again, the last picture must stay. */
export function watchDrawing(canvas: object, gl: WebGLRenderingContext): void {
  contexts.set(canvas, gl);
  if (fronts.has(canvas) || gl.getContextAttributes()?.preserveDrawingBuffer) return;
  const front: Front = { gl, isDrawn: false };
  fronts.set(canvas, front);

  function watch(api: Record<string, (...args: unknown[]) => unknown>): void {
    for (const name in api) {
      if (!DRAWS.test(name) || Object.hasOwn(api, name)) continue;
      const method = api[name]!.bind(api);
      api[name] = (...args) => {
        const result = method(...args);
        if (name === 'getExtension') watch(result as typeof api);
        else front.isDrawn ||= !gl.getParameter(gl.FRAMEBUFFER_BINDING);
        return result;
      };
    }
  }
  watch(gl as never);
}

export const webGlOf = (canvas: object): WebGLRenderingContext | undefined => contexts.get(canvas);

/** The picture that a page would now show of `canvas`. */
export function present(canvas: OffscreenCanvas): CanvasImageSource {
  const front = fronts.get(canvas);
  if (front?.isDrawn && !front.gl.isContextLost()) {
    front.isDrawn = false;
    front.picture?.close();
    front.picture = canvas.transferToImageBitmap();
  }
  return front?.picture ?? canvas;
}
