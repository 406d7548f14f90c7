'use client';
import 'worker-canvas-element';
import 'worker-canvas-element/jsx';

export const Clicks = () => (
  <worker-canvas src="/stripes.js" alt="Stripes">
    <output data-scene-state="clicks" suppressHydrationWarning>
      …
    </output>
  </worker-canvas>
);
