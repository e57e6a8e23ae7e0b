import { createRng, model, simulate } from 'variates';
import { describe, expect, test } from 'vitest';

/** The very runs that simulate makes, sorted, by the streams that docs/monte-carlo.md defines. */
function runsOf(sampler, n, seed) {
  const [high, low] = createRng(seed).words(2);
  const key = createRng((high << 64n) | low);
  let size = 2 ** 17;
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

    const { breaks, counts, below, above } = x.histogram;
    const expected = new Array(counts.length + 2).fill(0);
    let bin = 0;
    for (const y of runs) {
      while (y > breaks[bin] || (bin === 0 && y === breaks[0] && below === 0)) bin++;
      expected[bin]++;
    }
    expect([below, ...counts, above]).toEqual(expected);
    expect(below + above).toBeLessThanOrEqual(0.02 * n);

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

describe('intervals', () => {
  const LAWS = {
    // The mean; then for each p, the quantile and the tail mean.
    'x ~ normal()': [0, [0.05, -1.644854, -2.062713], [0.5, 0, 0.797885], [0.99, 2.326348, 2.665214]],
    'x ~ exponential(1)': [1, [0.5, Math.LN2, 1 + Math.LN2], [0.99, Math.log(100), 1 + Math.log(100)]],
  };
  test.each(Object.entries(LAWS))('cover 93%% to 97%% of the time, for %s', (text, [mean, ...rows]) => {
    const [sampler, rng, trials] = [of(text), createRng(1), 1500];
    const truths = [mean, ...rows.flatMap(([, ...pair]) => pair)];
    const hits = truths.map(() => 0);
    for (let trial = 0; trial < trials; trial++) {
      const { x } = simulate(sampler, { n: 20_000, rng, quantiles: rows.map(([p]) => p) }).outputs;
      [x.mean, ...x.quantiles.flatMap((each) => [each, each.tailMean])].forEach(({ interval }, i) => {
        hits[i] += Number(interval[0] <= truths[i] && truths[i] <= interval[1]);
      });
    }
    expect(Math.min(...hits) / trials).toBeGreaterThanOrEqual(0.93);
    expect(Math.max(...hits) / trials).toBeLessThanOrEqual(0.97);
  });

  test('follow the level', () => {
    const { x } = simulate(of('x ~ normal()'), { n: 1e6, seed: 1, quantiles: [0.5], level: 0.999 }).outputs;
    const [low, high] = x.quantiles[0].interval;
    expect((high - low) / 2 / 3.290527 / Math.sqrt(Math.PI / 2 / 1e6)).toBeCloseTo(1, 1);
  });

  test('are open where the runs cannot bound them', () => {
    const { outputs, warnings } = simulate(of('x ~ normal()'), { n: 100, seed: 1, quantiles: [0.5, 0.999] });
    expect(outputs.x.quantiles[1].interval[1]).toBe(Infinity);
    expect(warnings).toEqual([expect.stringMatching(/0\.999 quantile has only 0 .* Raise n to 10000 /)]);
  });
});

describe('the result', () => {
  const run = (text, options) => simulate(model(text), { n: 50_000, seed: 1, ...options });

  test('is plain data, with a point mass exact and no warning for a constant', () => {
    const result = run('z ~ normal(); loss = -min(0, z + 1); w[1] = 100; w[2] = w[1] + z');
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(result.warnings).toEqual([]);
    expect(result.outputs.loss.quantiles[1]).toMatchObject({ p: 0.5, value: 0, interval: [0, 0] });
    expect(result.outputs['w[1]']).toMatchObject({ sd: 0, histogram: { breaks: [99.5, 100.5] } });
  });

  test('has a bin for each of a few whole numbers, and leaves a far tail out of the bins', () => {
    const { k, c } = run('k ~ binomial(3, 0.5); c ~ cauchy()').outputs;
    expect(k.histogram.mids).toEqual([0, 1, 2, 3]);
    expect(c.histogram.above).toBeGreaterThan(0);
    expect(Math.max(...c.histogram.counts)).toBeLessThan(25_000);
  });

  test.each([
    ['x[1:13] ~ cauchy()', /^x\[1\]: One run holds .* Likewise x\[2\], .* and 2 more\.$/],
    ['u ~ uniform(); hit = u < 1e-9', /^hit: All 50000 runs gave 0/],
    ['u ~ uniform(); hit = u < 1e-4', /^hit: The rarer of two outcomes/],
    ['k ~ poisson(1); x = 1 / k', /^x: \d+ of the 50000 runs gave an infinite value/],
  ])('warns of %s', (text, message) => {
    expect(run(text).warnings).toEqual([expect.stringMatching(message)]);
  });

  test('keeps what infinite values leave finite', () => {
    const { x, k } = run('k ~ poisson(1); x = 1 / k', { quantiles: [0.1, 0.5, 0.9] }).outputs;
    expect(x.quantiles.map(({ value }) => value)).toEqual([0.5, 1, Infinity]);
    expect(x.quantiles[0].tailMean.value).toBeCloseTo(0.3465, 2);
    expect([x.mean.value, x.max, x.histogram.above]).toEqual([Infinity, Infinity, k.histogram.counts[0]]);
  });

  test('does not depend on the other outputs or quantiles, even where few runs are made at a time', () => {
    const text = 'z[1:20000] ~ uniform(); k ~ integers(1, 20000); x = z[k]; u ~ normal()';
    const [alone, among] = [['u'], ['x', 'u']].map(
      (outputs, i) =>
        simulate(model(text, { outputs }), { n: 700, seed: 1, quantiles: [0.5, 0.1].slice(0, i + 1) }).outputs
          .u,
    );
    expect({ ...among, quantiles: among.quantiles.slice(0, 1) }).toEqual(alone);
  });
});

test.each([
  [{ quantiles: [95] }, /quantiles\[0\] must be a probability/],
  [{ quantiles: [0] }, /min and max/],
  [{ n: 1 }, /n must be a whole number from 2/],
  [{ tolerance: 0.1 }, /use expectation/],
  [{ params: { a: 1 } }, /given to model/],
  [{ quantile: [0.5] }, /quantiles/],
])('refuses %o', (options, message) => {
  expect(() => simulate(of('x ~ normal()'), options)).toThrow(message);
});

test('refuses too many outputs, with the way round', () => {
  expect(() => simulate(model('z[1:100000] ~ normal()'))).toThrow(/has 100000\. Name those you want/);
});
