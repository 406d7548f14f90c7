/** Each example's `name` is its folder, and its place in the gallery's URL. */
export const EXAMPLES = [
  { name: 'ball', title: 'Hello, worker', topic: 'The whole idea' },
  { name: 'busy-page', title: 'A busy page', topic: 'Why a worker' },
  { name: 'sketch', title: 'A p5.js sketch', topic: 'A page, unedited' },
  { name: 'stack', title: 'Stack', topic: 'Sound and storage' },
  { name: 'bricks', title: 'Bricks', topic: 'State in HTML' },
  { name: 'golf', title: 'Mini golf', topic: 'A level in tags' },
  { name: 'paint', title: 'Ink', topic: 'Pen pressure' },
  { name: 'three', title: 'three.js', topic: 'Controls and picking' },
  { name: 'pixi', title: 'PixiJS', topic: 'Sprites and events' },
  { name: 'chart', title: 'Chart.js', topic: 'Live data' },
  { name: 'boids', title: '10,000 boids', topic: 'Threads and pipes' },
  { name: 'spectrum', title: 'Live spectrum', topic: 'GPU kernels' },
  { name: 'hockey', title: 'Air hockey', topic: 'Two players' },
];
