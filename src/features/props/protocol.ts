export type PropsProtocol = {
  toPage: Record<never, never>;
  toScene: {
    /** `values` is left out when only the `data-*` strings have changed. */
    update(strings: Record<string, string>, values?: object): void;
  };
};
