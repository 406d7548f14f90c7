import { drawSegment, drawStroke, flourishes } from './strokes.js';

const PAPER = '#fffcf4';
const ERASER_BUTTON = 5;

export default function (scene) {
  const { canvas, size } = scene;
  const ctx = canvas.getContext('2d');
  const props = scene.declareProps({ color: 'black', size: 18 });
  /** The stroke under each pen or finger. */
  const drawing = new Map();
  /** The sheet's strokes after each step, for undo. */
  const history = [flourishes(size)];

  function redraw() {
    ctx.setTransform(size.pixelRatio, 0, 0, size.pixelRatio, 0, 0);
    ctx.fillStyle = PAPER;
    ctx.fillRect(0, 0, size.width + 1, size.height + 1);
    for (const stroke of history.at(-1)) drawStroke(ctx, stroke);
  }

  function extend(stroke, event) {
    const { offsetX: x, offsetY: y, timeStamp, tiltX, tiltY } = event;
    const last = stroke.points.at(-1);
    const pressure = event.pointerType === 'pen' ? event.pressure : pressureFromSpeed(event, last);
    const width = props.size * (0.08 + pressure) * (1 + Math.hypot(tiltX, tiltY) / 90);
    stroke.points.push({ x, y, width, pressure, timeStamp });
    drawSegment(ctx, stroke, stroke.points.length - 1);
    scene.setState({ pressure: Math.round(pressure * 100) });
  }

  canvas.addEventListener('pointerdown', (event) => {
    const stroke = { color: event.button === ERASER_BUTTON ? PAPER : props.color, points: [] };
    canvas.setPointerCapture(event.pointerId);
    drawing.set(event.pointerId, stroke);
    history.push([...history.at(-1), stroke]);
    extend(stroke, event);
  });
  canvas.addEventListener('pointermove', (event) => {
    const stroke = drawing.get(event.pointerId);
    // A pen reports more points than there are events. None is lost, however busy the worker is.
    if (stroke) for (const point of event.getCoalescedEvents?.() ?? [event]) extend(stroke, point);
  });
  for (const type of ['pointerup', 'pointercancel']) {
    canvas.addEventListener(type, ({ pointerId }) => {
      drawing.delete(pointerId);
      scene.setState({ pressure: 0 });
    });
  }

  scene.expose({
    undo() {
      if (history.length > 1) history.pop();
      redraw();
    },
    clear() {
      history.push([]);
      redraw();
    },
  });

  // There is no frame loop: this scene draws only when something happens.
  canvas.style.cursor = 'crosshair';
  canvas.addEventListener('resize', redraw);
  redraw();
}

/** A mouse or a finger has no pressure to tell, so a slow hand counts as a heavy one. */
function pressureFromSpeed({ offsetX, offsetY, timeStamp }, last) {
  if (!last) return 0.4;
  const distance = Math.hypot(offsetX - last.x, offsetY - last.y);
  const speed = distance / Math.max(timeStamp - last.timeStamp, 1);
  return 0.8 * last.pressure + 0.2 / (1 + 2 * speed);
}
