'use client';
import 'worker-canvas-element';
import 'worker-canvas-element/jsx';
import type { WorkerCanvasElement } from 'worker-canvas-element';

const createWorker = () =>
  new Worker(new URL('../../shared/probe.ts', import.meta.url), { type: 'module' });

function start(element: WorkerCanvasElement | null) {
  if (element) element.createWorker = createWorker;
}

export const Compiled = () => <worker-canvas ref={start} alt="A compiled scene" />;
