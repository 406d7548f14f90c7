import { Component, CUSTOM_ELEMENTS_SCHEMA, signal } from '@angular/core';
import 'worker-canvas-element';

@Component({
  selector: 'app-stripes',
  schemas: [CUSTOM_ELEMENTS_SCHEMA],
  template: `
    <worker-canvas
      src="/stripes.js"
      alt="Stripes"
      [props]="{ colors: colors() }"
      (pick)="picked.set($any($event).detail)"
      (clicks-change)="clicks.set($any($event).detail)"
    >
      <worker-entity type="mark" [attr.x]="colors().length * 100" />
    </worker-canvas>
    <button (click)="colors.set(colors().concat('blue'))">Add blue</button>
    <output>{{ clicks() }} {{ picked() }}</output>
  `,
})
export class Stripes {
  colors = signal(['red']);
  picked = signal('');
  clicks = signal(0);
}
