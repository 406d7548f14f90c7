import {
  afterEveryRender,
  Component,
  CUSTOM_ELEMENTS_SCHEMA,
  provideZoneChangeDetection,
  provideZonelessChangeDetection,
  signal,
} from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import '../shared/checks';
import { Stripes } from './stripes';

/** Change detection's passes, which the test reads. */
const detections = { count: 0 };
Object.assign(globalThis, { detections });

@Component({
  selector: 'app-root',
  imports: [Stripes],
  schemas: [CUSTOM_ELEMENTS_SCHEMA],
  host: { '(window:unmount)': 'shown.set(false)' },
  template: `
    @if (countsMoves) {
      <worker-canvas src="/moves.js" (tapped)="heard = $event.type" />
      <p>Heard: {{ heard }}</p>
    } @else if (shown()) {
      <app-stripes />
    }
  `,
})
class App {
  shown = signal(true);
  countsMoves = location.search === '?moves';
  heard = '';

  constructor() {
    afterEveryRender(() => detections.count++);
  }
}

const detection =
  'Zone' in globalThis ? provideZoneChangeDetection() : provideZonelessChangeDetection();
bootstrapApplication(App, { providers: [detection] });
