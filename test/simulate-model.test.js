import { createRng, model, simulate } from 'variates';
import { describe, expect, test } from 'vitest';

/** The very runs that simulate makes, sorted, by the streams that docs/simulate.md defines. */
function runsOf(sampler, n, seed) {
  const [high, low] = createRng(seed).words(2);
  const key = createRng((high << 64n) | low);
  let size = 512;
  while (size < 2 ** 20 && size ** 3 < 64 * n * n) size *= 2;
  const runs = new Float64Array(n);
  for (let done = 0; done < n; done += size)
    runs.set(key.stream(done / size).sample(sampler, Math.min(size, n - done)), done);
  return runs.sort();
}

const of = (text) => model(text, { outputs: ['x'] });
const sum = (values, f) => values.reduce((total, x) => total + f(x), 0);
const QUANTILES = [0.001, 0.05, 0.3, 0.5, 0.9, 0.995];
const SHAPES = {
  normal: 'x ~ normal()',
  'a large offset': 'z ~ normal(); x = 1e9 + 1e-4 * z',
  'a tiny scale': 'z ~ normal(); x = 1e-300 * z',
  'a huge scale': 'z ~ normal(); x = 1e300 * z',
  'heavy tails': 'z ~ cauchy(); x = z^3',
  'far modes': 'z ~ normal(); u ~ uniform(); x = u < 0.5 ? z * 1e-6 : 1e12 + z',
  'a loss of 0, and a cap': 'z ~ logNormal(0, 2); x = min(max(z - 1.3, 0), 12.7)',
  'a mass inside a range': 'z ~ normal(); x = abs(z) < 0.01 ? 0.001 : z',
  'a few whole numbers': 'x ~ poisson(3)',
  'millions of whole numbers': 'u ~ uniform(); x = floor(u * 1e8) - 3e7',
};

describe.each(Object.entries(SHAPES))('against the sorted runs, with %s', (name, text) => {
  test.each([2, 77, 5001, 400_003])('n = %i', (n) => {
    const runs = runsOf(of(text), n, 1);
    const { x } = simulate(of(text), { n, seed: 1, quantiles: QUANTILES }).outputs;
    expect([x.min, x.max]).toEqual([runs[0], runs[n - 1]]);
    const [origin, unit] = [runs[n >> 1], runs[n - 1] - runs[0] || 1];
    const rounding = (value) => 1e-14 * Math.abs(value);
    const mean = sum(runs, (y) => (y - origin) / unit) / n;
    const sd = unit * Math.sqrt(sum(runs, (y) => ((y - origin) / unit - mean) ** 2) / (n - 1));
    expect(Math.abs(x.mean.value - origin - unit * mean)).toBeLessThanOrEqual(1e-9 * sd + rounding(origin));
    expect(Math.abs(x.sd - sd)).toBeLessThanOrEqual(1e-4 * sd);

    const { breaks, counts } = x.histogram;
    const expected = counts.map(() => 0);
    let bin = 0;
    for (const y of runs) {
      while (y > breaks[bin + 1]) bin++;
      expected[bin]++;
    }
    expect(counts).toEqual(expected);
    expect(breaks[0]).toBeLessThanOrEqual(runs[0]);

    for (const { p, value, tailMean } of x.quantiles) {
      const place = Math.ceil(n * p) - 1;
      const isExact = n < 1e5 || name.includes('whole');
      const slack = isExact ? 0 : Math.floor(0.1 * Math.sqrt(n * p * (1 - p)));
      expect(value).toBeGreaterThanOrEqual(runs[place - slack]);
      expect(value).toBeLessThanOrEqual(runs[place + slack]);

      const [side, share] = p < 0.5 ? [-1, p] : [1, 1 - p];
      const scale = Math.abs((side > 0 ? x.max : x.min) - value) || 1;
      const excess = (y) => Math.max(0, side * (y - value)) / scale;
      const average = sum(runs, excess) / n;
      const error = (scale * Math.sqrt(sum(runs, (y) => (excess(y) - average) ** 2) / (n - 1) / n)) / share;
      const exact = value + (side * scale * average) / share;
      expect(Math.abs(tailMean.value - exact)).toBeLessThanOrEqual(0.1 * error + rounding(exact));
      expect(Math.abs(tailMean.standardError - error)).toBeLessThanOrEqual(1e-3 * error);
    }
  });
});
