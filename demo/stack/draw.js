/** A slab's thickness, where its first width is 1. */
const THICKNESS = 0.16;
const VISIBLE_LEVELS = 24;

export function draw(canvas, tower) {
  const [width, height] = [innerWidth, innerHeight].map((side) =>
    Math.round(side * devicePixelRatio),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d');
  const unit = Math.min(width * 0.3, height * 0.27);

  const sky = context.createLinearGradient(0, 0, 0, height);
  sky.addColorStop(0, '#171a3a');
  sky.addColorStop(1, `hsl(${200 + tower.view * 6} 40% 32%)`);
  context.fillStyle = sky;
  context.fillRect(0, 0, width, height);

  function face(colour, ...corners) {
    context.beginPath();
    for (const [x, level, z] of corners) {
      const down = (x + z) * 0.5 - (level - tower.view) * THICKNESS;
      context.lineTo(width / 2 + (x - z) * 0.866 * unit, height * 0.55 + down * unit);
    }
    context.fillStyle = colour;
    context.fill();
  }

  function drawSlab({ x: [x0, x1], z: [z0, z1], level: low, shade = low }) {
    const high = low + 1;
    const lit = (lightness) => `hsl(${236 + shade * 9} 78% ${lightness}%)`;
    face(lit(74), [x0, high, z0], [x1, high, z0], [x1, high, z1], [x0, high, z1]);
    face(lit(60), [x0, high, z1], [x1, high, z1], [x1, low, z1], [x0, low, z1]);
    face(lit(46), [x1, high, z0], [x1, high, z1], [x1, low, z1], [x1, low, z0]);
  }

  const { slabs, offcuts, sliding } = tower;
  offcuts.filter(({ isBehind }) => isBehind).forEach(drawSlab);
  slabs.slice(-VISIBLE_LEVELS).forEach(drawSlab);
  offcuts.filter(({ isBehind }) => !isBehind).forEach(drawSlab);
  if (sliding) drawSlab(sliding);
}
