export default function (scene) {
  const { canvas } = scene;
  canvas.addEventListener('pointermove', ({ offsetX }) => {
    scene.setState({ x: offsetX });
    scene.emit('moved');
  });
  canvas.addEventListener('click', () => scene.emit('tapped'));
  scene.onFrame(() => scene.setState({ width: scene.size.width }));
}
