const DOTS = 260;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Takes the context of either kind of canvas. */
export function drawSpiral(ctx, time) {
  const { width, height } = ctx.canvas;
  ctx.resetTransform();
  ctx.clearRect(0, 0, width, height);
  ctx.translate(width / 2, height / 2);
  ctx.scale(width / 2, height / 2);

  for (let index = 1; index <= DOTS; index++) {
    const distance = 0.86 * Math.sqrt(index / DOTS);
    const angle = index * GOLDEN_ANGLE + time / 2500;
    const swell = 1 + Math.sin(distance * 9 - time / 300);
    ctx.fillStyle = `oklch(76% 0.16 ${distance * 220 + 150 + time / 40})`;
    ctx.beginPath();
    ctx.arc(
      Math.cos(angle) * distance,
      Math.sin(angle) * distance,
      0.01 + 0.015 * swell,
      0,
      2 * Math.PI,
    );
    ctx.fill();
  }
}
