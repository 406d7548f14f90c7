import 'worker-canvas-element/jsx';

export const mistakes = [
  <worker-canvas loading="soon" />,
  <worker-canvas scr="stripes.js" />,
  <worker-canvas on:error={(event) => event.error.code === 'missing'} />,
  <worker-canvas on:pick={(event) => event.colour} />,
];
