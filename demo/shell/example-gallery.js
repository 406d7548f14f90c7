import { css, html, LitElement, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { baseStyles } from './base-styles.js';
import './example-frame.js';
import './example-source.js';
import { EXAMPLES } from './examples.js';

const exampleInUrl = () => EXAMPLES.find(({ name }) => location.hash === `#${name}`) ?? EXAMPLES[0];

/** Shows one example at a time, beside the very files that it runs. The URL says which. */
class ExampleGallery extends LitElement {
  static properties = { example: { state: true } };

  #followUrl = () => (this.example = exampleInUrl());

  connectedCallback() {
    super.connectedCallback();
    addEventListener('hashchange', this.#followUrl);
    this.#followUrl();
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    removeEventListener('hashchange', this.#followUrl);
  }

  render() {
    const { name, title } = this.example;
    const folder = `${name}/`;
    // Each example gets a new frame, as navigating an old one would add steps to the Back button.
    const frame = keyed(name, html`<example-frame .src=${folder} .label=${title}></example-frame>`);
    return html`
      <header>
        <h1>&lt;worker-canvas&gt;</h1>
        <p>A canvas that runs in a worker, from one tag.</p>
      </header>
      <nav aria-label="Examples">${EXAMPLES.map((example) => this.#link(example))}</nav>
      <main>
        <section aria-label="The example">${frame}</section>
        <example-source role="region" aria-label="Its source" .folder=${folder}></example-source>
      </main>
    `;
  }

  updated() {
    document.title = `${this.example.title} · worker-canvas examples`;
    const link = this.renderRoot.querySelector('[aria-current]');
    link.scrollIntoView({ block: 'nearest', inline: 'center' });
  }

  #link(example) {
    const current = example === this.example ? 'page' : nothing;
    return html`
      <a href="#${example.name}" aria-current=${current}
        ><b>${example.title}</b> ${example.topic}</a
      >
    `;
  }

  static styles = [
    baseStyles,
    css`
      :host {
        display: grid;
        grid-template-columns: minmax(0, 1fr);
      }

      header {
        padding: 1.25rem 1rem 0.5rem;
      }

      h1 {
        margin: 0;
        color: var(--accent);
        font: 700 1.2rem/1.4 var(--mono);
        letter-spacing: -0.04em;
      }

      p {
        margin: 0;
        color: var(--muted);
        font-size: 0.875rem;
      }

      nav {
        display: flex;
        gap: 0.125rem;
        padding: 0.5rem 1rem;
        overflow: auto;
        scrollbar-width: thin;
      }

      a {
        flex: none;
        padding: 0.35rem 0.75rem;
        border-radius: 10px;
        color: var(--muted);
        font-size: 0.78rem;
        line-height: 1.35;
        text-decoration: none;
      }

      b {
        display: block;
        color: var(--ink);
        font-size: 0.93rem;
        font-weight: 600;
      }

      a:hover {
        background: color-mix(in srgb, var(--accent) 12%, transparent);
      }

      a:focus-visible {
        outline-offset: 2px;
      }

      a[aria-current],
      a[aria-current] b {
        background: var(--accent);
        color: var(--on-accent);
      }

      main {
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        align-items: start;
      }

      example-source {
        margin: 0 1rem 1rem;
      }

      /* With room, the list moves to the side. */
      @media (width >= 50rem) {
        :host {
          grid-template: auto 1fr / 12.5rem minmax(0, 1fr);
        }

        nav {
          flex-direction: column;
          padding-inline: 0.5rem;
        }

        header {
          padding-inline: 1.25rem 0;
        }

        main {
          grid-area: 1 / 2 / 3;
          padding-top: 0.25rem;
        }
      }

      /* With more, the source stands beside the example. */
      @media (width >= 72rem) {
        main {
          grid-template-columns: repeat(2, minmax(0, 1fr));
        }

        example-source {
          position: sticky;
          top: 1rem;
          height: calc(100dvh - 2.25rem);
          margin: 1rem 1rem 1rem 0.25rem;
        }
      }
    `,
  ];
}

customElements.define('example-gallery', ExampleGallery);
