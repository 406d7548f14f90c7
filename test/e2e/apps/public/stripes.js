export default function (scene) {
  const { canvas } = scene;
  const ctx = canvas.getContext('2d');
  const props = scene.declareProps({ colors: ['black'] });
  let clicks = 0;
  scene.setState({ clicks });

  canvas.addEventListener('click', ({ canvasX }) => {
    scene.setState({ clicks: ++clicks });
    scene.emit('pick', props.colors[Math.floor((canvasX / canvas.width) * props.colors.length)]);
  });
  canvas.addEventListener('keydown', ({ key }) => {
    if (key === 'Home') scene.emit('pick', props.colors[0]);
  });
  scene.onFrame(() => {
    const width = canvas.width / props.colors.length;
    props.colors.forEach((color, index) => {
      ctx.fillStyle = color;
      ctx.fillRect(index * width, 0, width, canvas.height);
    });
    ctx.fillStyle = 'white';
    for (const mark of scene.entities) ctx.fillRect(mark.declareProps({ x: 0 }).x, 10, 10, 10);
  });
}
