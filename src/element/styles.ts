/** The size that the element has until the page gives it one. Safari 16 takes it from a ratio. */
export const defaultSize = (width: number, height: number): string => /* css */ `
  :host {
    width: ${width}px;
    contain-intrinsic-size: ${width}px ${height}px;
  }
  @supports not (contain-intrinsic-size: 1px) {
    :host {
      aspect-ratio: ${width} / ${height};
    }
  }
`;

// Size containment keeps the buffer and the children from ever feeding back into layout.
export const STYLES = /* css */ `
  :host {
    display: block;
    position: relative;
    min-width: 0;
    min-height: 0;
    contain: size layout;
  }
  :host([hidden]),
  [hidden],
  ::slotted(worker-entity) {
    display: none !important;
  }
  canvas,
  img,
  slot[name] {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    border-radius: inherit;
  }
  canvas,
  [name='poster'] {
    z-index: -1;
  }
  canvas {
    outline-offset: -2px;
  }
  img {
    object-fit: cover;
  }
  slot[name] {
    display: grid;
    place-items: center;
    grid-template: 100%/100%;
    pointer-events: none;
  }
  [name='error']::slotted(*) {
    pointer-events: auto;
  }
  @media screen {
    .print-only {
      display: none;
    }
  }
`;
