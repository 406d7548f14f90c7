/** An import map as it is written, and what its relative URLs resolve against. */
export interface MapText {
  json: string;
  base: string;
}

export type ImportMapProtocol = {
  toScene: {
    /** The page's maps, in order. */
    apply(maps: MapText[]): void;
  };
  toPage: Record<never, never>;
};
