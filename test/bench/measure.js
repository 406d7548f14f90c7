// What the suites share. It has no imports, so pages can load it too.

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];

export const median = (values) => percentile(values, 0.5);

/**
 * Runs each contender once to warm up and then `rounds` times, taking turns so that drift in the
 * machine hits all alike. A contender returns a number or an object of numbers; the result has
 * the median of each.
 */
export async function interleave(contenders, rounds = 7, { warmUp = true } = {}) {
  const names = Object.keys(contenders);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = warmUp ? 0 : 1; round <= rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(turn + round) % names.length];
      const sample = await contenders[name]();
      if (round > 0) samples[name].push(sample);
    }
  }
  const summarise = (list) =>
    typeof list[0] === 'number'
      ? median(list)
      : Object.fromEntries(
          Object.keys(list[0]).map((key) => [key, median(list.map((one) => one[key]))]),
        );
  return Object.fromEntries(names.map((name) => [name, summarise(samples[name])]));
}

const rounded = (value) => Number(value.toPrecision(3)).toLocaleString('en');

export function printFigures(title, unit, figures) {
  console.log(`\n${title}`);
  for (const [name, value] of Object.entries(figures)) {
    console.log(`  ${name.padEnd(28)} ${rounded(value).padStart(9)} ${unit}`);
  }
}

/** Prints a figure beside its target. A miss is reported, and fails the run. */
export function printTarget(title, value, { atMost = Infinity, atLeast = -Infinity }) {
  const met = value <= atMost && value >= atLeast;
  const target = atMost < Infinity ? `at most ${atMost}` : `at least ${atLeast}`;
  console.log(`  ${met ? 'met ' : 'MISS'} ${title}: ${rounded(value)} (${target})`);
  if (!met) process.exitCode = 1;
}
