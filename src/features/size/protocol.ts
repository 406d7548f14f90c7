/** The most pixels that every browser gives a buffer. Safari on iOS has the least. */
export const SAFE_AREA = 4096 ** 2;

export interface Layout {
  /** In CSS pixels. */
  width: number;
  height: number;
  bufferWidth: number;
  bufferHeight: number;
  /** Buffer pixels per CSS pixel. */
  pixelRatio: number;
}

export type SizeProtocol = {
  toPage: Record<never, never>;
  toScene: { layout(layout: Layout): void };
};
