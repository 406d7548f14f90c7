// Takes the samples of `startup.bench.js`. Each is a new frame under a new path, so that nothing of
// it is in the cache beforehand.
import { interleave } from '../measure.js';

const sampleOf = (network, page) => async () => {
  const frame = document.createElement('iframe');
  frame.src = `/${network}-${crypto.randomUUID()}/${page}`;
  document.body.append(frame);
  const { data } = await new Promise((resolve) => (onmessage = resolve));
  frame.remove();
  return data;
};

export default async function (comparisons) {
  const results = {};
  for (const [name, { network, pages, rounds }] of Object.entries(comparisons)) {
    const contenders = Object.entries(pages).map(([kind, page]) => [kind, sampleOf(network, page)]);
    results[name] = await interleave(Object.fromEntries(contenders), rounds);
  }
  await fetch('/results', { method: 'POST', body: JSON.stringify(results) });
}
