/** How the page looks around the element. */
export interface Theme {
  /** The value of each media feature that is a keyword, such as `prefers-color-scheme`. */
  features: Record<string, string>;
  /** The element's custom properties, and the others that its content would inherit. */
  style: Record<string, string>;
}

/** What the worker's DOM needs of the page, under `dom-shim` and in a page scene alike. */
export type DomProtocol = {
  toPage: {
    /** Gives the theme as it is now. Changes follow as `theme`. */
    followTheme(): Theme;
    /** The scene reads the theme's style, so the page looks for changes that nothing announces. */
    pollTheme(): void;
    /** Those of `FORMAT_PROBES` that the page can play. */
    playableTypes(): string[];
    decodeSvg(image: Blob): Promise<ImageData>;
  };
  toScene: {
    theme(theme: Theme): void;
  };
};
