import { css, html, LitElement } from 'lit';

/** Runs an example's page in a frame that is as tall as the page. */
class ExampleFrame extends LitElement {
  static properties = { src: {}, label: {} };

  static styles = css`
    :host {
      display: block;
      height: 38rem;
    }

    iframe {
      display: block;
      width: 100%;
      height: 100%;
      border: 0;
    }
  `;

  #fit = new ResizeObserver(([{ target }]) => {
    requestAnimationFrame(() => (this.style.height = `${target.offsetHeight + 1}px`));
  });

  disconnectedCallback() {
    super.disconnectedCallback();
    this.#fit.disconnect();
  }

  render() {
    return html`<iframe src=${this.src} title=${this.label} @load=${this.#onLoad}></iframe>`;
  }

  #onLoad({ target: { contentDocument } }) {
    this.#fit.observe(contentDocument.body);
    const element = contentDocument.querySelector('worker-canvas');
    const offerKeys = () => this.#offerKeys(element);
    if (element.readyState === 'running') offerKeys();
    else element.addEventListener('load', offerKeys, { once: true });
  }

  /** A game gets the keys at once. A scene that listens for none cannot take the focus. */
  #offerKeys(element) {
    const focused = this.getRootNode().activeElement;
    if (focused && !focused.matches('[aria-current]')) return;
    element.focus({ preventScroll: true, focusVisible: false });
  }
}

customElements.define('example-frame', ExampleFrame);
