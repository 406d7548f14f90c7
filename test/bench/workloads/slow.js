// A frame of 20 ms on any machine. It misses the display's signal, as the others do on a slower one.
export default function (canvas) {
  const context = canvas.getContext('2d');
  return (time) => {
    const end = performance.now() + 20;
    context.clearRect(0, 0, 640, 360);
    context.fillRect(time % 640, 0, 10, 360);
    while (performance.now() < end);
  };
}
