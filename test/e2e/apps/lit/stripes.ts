import { html, LitElement } from 'lit';
import 'worker-canvas-element';

export class Stripes extends LitElement {
  static properties = { colors: { state: true }, picked: { state: true }, clicks: { state: true } };
  colors = ['red'];
  picked = '';
  clicks = 0;

  render() {
    return html`
      <worker-canvas
        src="/stripes.js"
        alt="Stripes"
        .props=${{ colors: this.colors }}
        @pick=${(event: CustomEvent<string>) => (this.picked = event.detail)}
        @clicks-change=${(event: CustomEvent<number>) => (this.clicks = event.detail)}
      >
        <worker-entity type="mark" x=${this.colors.length * 100}></worker-entity>
      </worker-canvas>
      <button @click=${() => (this.colors = [...this.colors, 'blue'])}>Add blue</button>
      <output>${this.clicks} ${this.picked}</output>
    `;
  }
}
