import { css } from 'lit';

/** The little of `example.css` that a shadow root does not inherit. */
export const baseStyles = css`
  :host,
  * {
    box-sizing: border-box;
  }

  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
`;
