import { GOAL, HEIGHT, MALLET, PUCK, WIDTH } from './table.js';

const COLOURS = ['#ff8a76', '#4fe0cf'];

function disc(ctx, { x, y }, radius, colour) {
  ctx.fillStyle = colour;
  ctx.beginPath();
  ctx.arc(x, y, radius, 0, 2 * Math.PI);
  ctx.fill();
}

function drawMarkings(ctx) {
  const lines = new Path2D(`M${WIDTH / 2} 0 V${HEIGHT}`);
  for (const x of [0, WIDTH / 2, WIDTH]) {
    lines.moveTo(x + GOAL / 2, HEIGHT / 2);
    lines.arc(x, HEIGHT / 2, GOAL / 2, 0, 2 * Math.PI);
  }
  ctx.lineWidth = 3;
  ctx.strokeStyle = '#ffffff24';
  ctx.stroke(lines);
  for (const side of [0, 1]) {
    ctx.fillStyle = COLOURS[side];
    ctx.fillRect(side * WIDTH - 7, (HEIGHT - GOAL) / 2, 14, GOAL);
  }
}

/** A mallet with no player is faint, and my own has a halo. */
export function draw(ctx, { table, side: mine, opponent }) {
  ctx.resetTransform();
  ctx.clearRect(0, 0, ctx.canvas.width, ctx.canvas.height);
  ctx.scale(ctx.canvas.width / WIDTH, ctx.canvas.height / HEIGHT);
  drawMarkings(ctx);
  for (const [side, mallet] of table.mallets.entries()) {
    ctx.globalAlpha = side === mine || opponent ? 1 : 0.25;
    if (side === mine) disc(ctx, mallet, MALLET + 10, `${COLOURS[side]}38`);
    disc(ctx, mallet, MALLET, COLOURS[side]);
    disc(ctx, mallet, MALLET - 9, '#00000030');
    disc(ctx, mallet, MALLET - 20, COLOURS[side]);
  }
  ctx.globalAlpha = 1;
  disc(ctx, table.puck, PUCK, '#ffffff');
  disc(ctx, table.puck, PUCK - 7, '#d9dcf2');
}
