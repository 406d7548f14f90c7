import { Task } from '@lit/task';
import { css, html, LitElement } from 'lit';
import { baseStyles } from './base-styles.js';
import { readFiles } from './read-files.js';

/** Prism's tokens as a template, so that the source stays text. */
function colour(token) {
  if (typeof token === 'string') return token;
  if (Array.isArray(token)) return token.map(colour);
  const kinds = [token.type, token.alias ?? []].flat().join(' ');
  return html`<span class=${kinds}>${colour(token.content)}</span>`;
}

function highlight({ name, text }) {
  const { Prism } = window;
  return colour(Prism.tokenize(text, Prism.languages[name.split('.').pop()]));
}

/** Shows the files of the example in `folder`, one at a time. */
class ExampleSource extends LitElement {
  static properties = { folder: {}, chosen: { state: true } };

  #files = new Task(this, {
    args: () => [this.folder],
    task: ([folder], { signal }) => readFiles(folder, signal),
    onComplete: ([first]) => (this.chosen = first),
  });

  render() {
    const buttons = this.#files.render({
      complete: (files) => files.map((file) => this.#button(file)),
    });
    const code = this.#files.render({
      complete: () => highlight(this.chosen),
      error: ({ message }) => `The source did not load. ${message}`,
    });
    return html`
      <div class="bar">
        <div id="files" role="group" aria-label="Files">${buttons}</div>
        <a href=${this.folder} target="_blank">Open alone</a>
      </div>
      <pre tabindex="0"><code>${code}</code></pre>
    `;
  }

  updated() {
    // The head of a page is much the same in every example.
    const tags = [...this.renderRoot.querySelectorAll('.tag')];
    const body = tags.find(({ textContent }) => textContent === '<body>');
    this.renderRoot.querySelector('pre').scrollTo(0, body?.offsetTop ?? 0);
  }

  #button(file) {
    const choose = () => (this.chosen = file);
    // prettier-ignore
    return html`<button aria-pressed=${file === this.chosen} @click=${choose}>${file.name}</button>`;
  }

  static styles = [
    baseStyles,
    css`
      :host {
        display: grid;
        grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
        overflow: hidden;
        border: 1px solid var(--line);
        border-radius: var(--radius);
        background: var(--surface);
      }

      .bar {
        display: flex;
        justify-content: space-between;
        align-items: baseline;
        gap: 0.75rem;
        padding: 0.4rem 0.9rem 0.4rem 0.4rem;
        border-bottom: 1px solid var(--line);
        font-size: 0.8rem;
      }

      #files {
        display: flex;
        min-height: 2.1rem;
        overflow-x: auto;
        scrollbar-width: thin;
      }

      a {
        flex: none;
        color: var(--accent);
      }

      button {
        flex: none;
        min-height: 2.1rem;
        padding: 0 0.5rem;
        border: 0;
        border-radius: 10px;
        background: none;
        color: var(--muted);
        font: 0.75rem var(--mono);
        cursor: pointer;
      }

      button[aria-pressed='true'] {
        background: color-mix(in srgb, var(--accent) 14%, transparent);
        color: var(--accent);
      }

      pre {
        position: relative;
        margin: 0;
        padding: 0.9rem 1rem;
        overflow: auto;
        font: 0.765rem/1.6 var(--mono);
        scrollbar-width: thin;
      }

      code {
        font: inherit;
      }

      :is(.comment, .doctype, .punctuation) {
        color: var(--muted);
      }

      :is(.keyword, .tag, .selector) {
        color: var(--accent);
      }

      :is(.string, .attr-value, .regex) {
        color: var(--string);
      }

      :is(.number, .boolean, .constant, .attr-name, .property) {
        color: var(--number);
      }

      :is(.function, .class-name) {
        color: var(--function);
      }

      @media (width >= 50rem) {
        #files {
          flex-wrap: wrap;
        }

        pre {
          white-space: pre-wrap;
          text-indent: 0;
          text-indent: 10ch hanging each-line;
        }
      }
    `,
  ];
}

customElements.define('example-source', ExampleSource);
