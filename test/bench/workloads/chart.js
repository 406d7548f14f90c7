// A live chart: four lines of 1,000 points, all of which change on every frame.
import Chart from 'chart.js/auto';

const labels = Array.from({ length: 1000 }, (_, index) => index);

export default function (canvas) {
  const datasets = [1, 2, 3, 4].map((line) => ({ label: `Line ${line}`, borderWidth: 1 }));
  const chart = new Chart(canvas, {
    type: 'line',
    data: { labels, datasets },
    options: { animation: false, responsive: false, elements: { point: { radius: 0 } } },
  });
  return (time) => {
    datasets.forEach((dataset, line) => {
      dataset.data = labels.map((x) => line + Math.sin(x / (30 + 9 * line) + time / 400));
    });
    chart.update();
  };
}
