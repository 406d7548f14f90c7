import { BRICK, HEIGHT, PADDLE, RADIUS, WIDTH } from './game.js';

const COLORS = ['#ff6b9d', '#ff8f66', '#ffc94d', '#4fd6a8', '#5ab4ff', '#a48bff'];

export function draw(ctx, game, { effects }) {
  ctx.globalAlpha = 1;
  ctx.resetTransform();
  ctx.clearRect(0, 0, ctx.canvas.width, ctx.canvas.height);
  ctx.scale(ctx.canvas.width / WIDTH, ctx.canvas.height / HEIGHT);

  for (const brick of game.bricks) {
    box(ctx, brick.x, brick.y, BRICK.width - 3, BRICK.height - 3, COLORS[brick.row]);
    if (brick.holdsBall) dot(ctx, brick.x, brick.y, 3.5, '#12142b');
  }
  box(ctx, game.paddle, PADDLE.y, PADDLE.width, PADDLE.height, '#c9c1ff');
  if (game.serving) dot(ctx, game.paddle, PADDLE.y - 10, RADIUS, 'white');
  for (const { x, y } of game.balls) dot(ctx, x, y, RADIUS, 'white');

  if (!effects) return;
  for (const ball of game.balls) drawTail(ctx, ball);
  for (const brick of game.broken) drawBurst(ctx, brick, (game.time - brick.at) / 1000);
}

function drawTail(ctx, { x, y, vx, vy }) {
  for (let step = 1; step < 8; step++) {
    dot(ctx, x - vx * step * 10, y - vy * step * 10, RADIUS - step / 2, '#ffffff22');
  }
}

/** `age` runs from 0 to 1. */
function drawBurst(ctx, brick, age) {
  ctx.globalAlpha = 1 - age;
  for (let shard = 0; shard < 12; shard++) {
    const distance = (30 + (shard % 4) * 18) * Math.sqrt(age);
    const x = brick.x + Math.cos(shard * 2.4) * distance;
    const y = brick.y + Math.sin(shard * 2.4) * distance + 90 * age ** 2;
    dot(ctx, x, y, 2.5 - 2 * age, COLORS[brick.row]);
  }
  ctx.font = 'bold 12px system-ui, sans-serif';
  ctx.textAlign = 'center';
  ctx.fillStyle = 'white';
  ctx.fillText(`+${brick.points}`, brick.x, brick.y + 4 + 24 * age);
}

function box(ctx, x, y, width, height, color) {
  ctx.fillStyle = color;
  ctx.beginPath();
  ctx.roundRect(x - width / 2, y - height / 2, width, height, 4);
  ctx.fill();
}

function dot(ctx, x, y, radius, color) {
  ctx.fillStyle = color;
  ctx.beginPath();
  ctx.arc(x, y, radius, 0, 2 * Math.PI);
  ctx.fill();
}
