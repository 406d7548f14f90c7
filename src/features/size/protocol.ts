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
