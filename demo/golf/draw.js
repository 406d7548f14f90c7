import { RADIUS } from './ball.js';
import { GREEN, HEIGHT, WIDTH } from './course.js';

/** The edge and the fill of each type, from the ground up. */
const COLORS = {
  sand: ['#d9bd7c', '#f2dca4'],
  water: ['#a5e3f5', '#3aa7e0'],
  tee: ['#8fdca8', '#2f9461'],
  hole: ['#d6f5df', '#0d1f1a'],
  spinner: ['#17352c', '#17352c'],
  wall: ['#fff6e5', '#fff6e5'],
  bumper: ['#fff6e5', '#f2556b'],
};

export function draw(ctx, shapes, ball, aim) {
  // Drops the scale and the clip of the last frame.
  ctx.restore();
  ctx.save();
  ctx.clearRect(0, 0, ctx.canvas.width, ctx.canvas.height);
  ctx.scale(ctx.canvas.width / WIDTH, ctx.canvas.height / HEIGHT);
  ctx.lineCap = 'round';
  drawGreen(ctx);

  for (const [type, [edge, fill]] of Object.entries(COLORS)) {
    for (const { from, to, radius } of shapes.filter((shape) => shape.type === type)) {
      if (type === 'wall' || type === 'bumper') drawShadow(ctx, from, to, radius);
      drawLine(ctx, from, to, radius, edge);
      drawLine(ctx, from, to, Math.max(radius - 2.5, 1), fill);
      if (type === 'hole') drawFlag(ctx, from);
    }
  }

  for (let dot = 1; aim && dot <= 8; dot++) {
    const distance = RADIUS + dot * 14 * aim.power;
    const x = ball.x + Math.cos(aim.angle) * distance;
    const y = ball.y + Math.sin(aim.angle) * distance;
    drawLine(ctx, { x, y }, { x, y }, 2.6 - dot / 6, '#fff9');
  }
  drawShadow(ctx, ball, ball, RADIUS);
  drawLine(ctx, ball, ball, RADIUS, 'white');
}

/** Marks where the ball fell in. It has faded once `age` is 1. */
export function drawRipple(ctx, { x, y }, age) {
  ctx.strokeStyle = `rgb(255 255 255 / ${Math.max(1 - age, 0)})`;
  ctx.lineWidth = 2.5;
  for (const reach of [16, 32, 48]) {
    ctx.beginPath();
    ctx.arc(x, y, RADIUS + reach * Math.sqrt(age), 0, 2 * Math.PI);
    ctx.stroke();
  }
}

function drawGreen(ctx) {
  const { left, top, right, bottom } = GREEN;
  const stripe = (right - left) / 12;
  ctx.beginPath();
  ctx.roundRect(left, top, right - left, bottom - top, 8);
  ctx.clip();
  for (let index = 0; index < 12; index++) {
    ctx.fillStyle = index % 2 ? '#3fae74' : '#45b67b';
    ctx.fillRect(left + index * stripe, top, stripe + 1, bottom - top);
  }
}

function drawFlag(ctx, { x, y }) {
  drawLine(ctx, { x, y }, { x, y: y - 38 }, 1, 'white');
  ctx.fillStyle = '#ffd23f';
  ctx.fill(new Path2D(`M${x + 1} ${y - 38} l22 7 l-22 7z`));
}

function drawShadow(ctx, from, to, radius) {
  ctx.translate(1.5, 2.5);
  drawLine(ctx, from, to, radius, '#0003');
  ctx.translate(-1.5, -2.5);
}

function drawLine(ctx, from, to, radius, color) {
  ctx.strokeStyle = color;
  ctx.lineWidth = radius * 2;
  ctx.beginPath();
  ctx.moveTo(from.x, from.y);
  // Not every browser draws the caps of a line with no length.
  ctx.lineTo(to.x + 0.01, to.y);
  ctx.stroke();
}
