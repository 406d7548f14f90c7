// What forwarding a pointer's moves costs the page, and how soon a worker sees them.
import { runIsolated } from './isolated-page.js';
import { printFigures, printTarget } from './measure.js';

function compare(title, unit, figures, peer, atMost) {
  printFigures(title, unit, figures);
  printTarget(`worker-canvas ÷ ${peer}`, figures['worker-canvas'] / figures[peer], { atMost });
}

export default async function () {
  const { burst, atRest, strokes, behind, animating } = await runIsolated(
    '/test/bench/pages/input.js',
  );
  const column = (key, table = atRest) =>
    Object.fromEntries(Object.entries(table).map(([name, figures]) => [name, figures[key]]));

  compare('Page time per move, in a burst of 5,000', 'µs', burst, 'workercanvas', 0.4);
  compare('Page time per move at 60 Hz', 'µs', column('time'), 'workercanvas', 1.1);
  compare('Delay to an idle handler', 'µs', column('delay'), 'workercanvas', 1);

  // `workercanvas` sends none of the points.
  printFigures('Page time per frame of a 1,000 Hz mouse', 'µs', column('time', strokes));
  printFigures('Its delay to an idle handler', 'µs', column('delay', strokes));

  printFigures('Lag behind a 40 ms handler, after two seconds of moves at 60 Hz', 'ms', behind);
  printTarget('worker-canvas', behind['worker-canvas'], { atMost: 90 });

  console.log('\nOne second of a scene that animates and posts nothing');
  printTarget('frames in the worker', animating.frames, { atLeast: 30 });
  printTarget('messages to the page', animating.messages, { atMost: 0 });
  printTarget('timers and frame callbacks on the page', animating.callbacks, { atMost: 0 });
}
