// A stage of 1,000 circles, all of which move on every frame.
import Konva from 'konva';

export default function (canvas) {
  const stage = new Konva.Stage({ container: canvas.parentNode, width: 640, height: 360 });
  const layer = new Konva.Layer();
  const circles = Array.from(
    { length: 1000 },
    (_, index) => new Konva.Circle({ radius: 5, fill: `hsl(${index % 360}, 70%, 50%)` }),
  );
  Konva.autoDrawEnabled = false;
  stage.add(layer.add(...circles));
  return (time) => {
    circles.forEach((circle, index) =>
      circle.position({
        x: 320 + 300 * Math.sin(index + time / 900),
        y: 180 + 170 * Math.cos(index * 1.7 + time / 700),
      }),
    );
    layer.draw();
  };
}
