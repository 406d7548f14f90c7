import { WorkerCanvasElement } from 'worker-canvas-element';
import type counter from './counter';

const element = new WorkerCanvasElement<typeof counter>();
element.createWorker = () =>
  new Worker(new URL('./counter.ts', import.meta.url), { type: 'module' });
element.props = { limit: 3 };
element.addEventListener('count-change', ({ detail }) => (document.title = detail.toFixed()));
element.addEventListener('full', ({ detail }) => document.body.append(`${detail.over} over`));
document.body.append(element);

element.call('add', [5]).then((count) => document.body.append(` at ${count.toFixed()}`));
