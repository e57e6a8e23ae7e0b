import { readFileSync } from 'node:fs';
import { bootstrap, createRng, normal, permutationTest } from 'variates';
import { describe, expect, it } from 'vitest';
import { mean, REJECT, variance } from './support/fit.js';
import { relativeError } from './support/ulp.js';

const scipy = JSON.parse(readFileSync(new URL('data/scipy-estimators.json', import.meta.url), 'utf8'));
const difference = (a, b) => mean(a) - mean(b);

describe('bootstrap', () => {
  it("has the exact standard error of a mean, and SciPy's intervals", () => {
    const result = bootstrap(scipy.hours, mean, { n: 2e5, seed: 1 });
    expect(relativeError(result.standardError, Math.sqrt((variance(scipy.hours) * 11) / 144))).toBeLessThan(
      0.01,
    );
    for (const kind of ['percentile', 'bca']) {
      for (const end of [0, 1])
        expect(relativeError(result[kind][end], scipy[kind][end])).toBeLessThan(0.015);
    }
    expect([result.value, result.warnings]).toEqual([mean(scipy.hours), []]);
  });

  it('takes records and long typed arrays, and leaves the data alone', () => {
    const records = Object.freeze(scipy.hours.map((hours) => ({ hours })));
    const ofRecords = bootstrap(records, (sample) => mean(sample.reverse().map(({ hours }) => hours)), {
      n: 500,
      seed: 1,
    });
    expect(ofRecords.standardError).toBeCloseTo(
      bootstrap(scipy.hours, mean, { n: 500, seed: 1 }).standardError,
      10,
    );
    const data = createRng(1).sample(normal(), 2500);
    expect(relativeError(bootstrap(data, mean, { n: 2000, seed: 1 }).standardError, 0.02)).toBeLessThan(0.1);
  });

  it('scales up to the largest doubles', () => {
    const run = (size) => bootstrap([-size, size], ([first]) => first, { seed: 1, n: 101, level: 0.2 });
    const [unit, huge] = [run(1), run(2 ** 1023)];
    expect([huge.standardError, huge.bias, ...huge.percentile].map((x) => x / 2 ** 1023)).toEqual([
      unit.standardError,
      unit.bias,
      ...unit.percentile,
    ]);
  });

  it('warns where it says nothing', () => {
    expect(bootstrap([2, 2, 2], mean, { seed: 1 })).toMatchObject({
      standardError: 0,
      bca: [2, 2],
      warnings: [expect.stringContaining('same')],
    });
    expect(bootstrap(scipy.hours, (sample) => new Set(sample).size, { n: 100, seed: 1 }).warnings).toEqual([
      expect.stringContaining('one-sided'),
    ]);
  });
});

describe('permutationTest', () => {
  // Of the 35 ways to choose three of these seven, only the first sample itself and {0.1, 0.2, 0.3} sum to 0.7 or less.
  const [x, y] = [
    [0.1, 0.2, 0.4],
    [0.3, 0.5, 0.6, 0.7],
  ];

  it.each([
    ['less', 2 / 35],
    ['greater', 34 / 35],
    ['two-sided', 4 / 35],
  ])('has the exact p-value for %s, counting ties through rounding', (alternative, exact) => {
    const { pValue } = permutationTest(x, y, difference, { n: 1e5, seed: 1, alternative });
    expect(Math.abs(pValue - exact)).toBeLessThan(2 * REJECT * Math.sqrt(2 / 35 / 1e5));
  });

  it('never gives 0', () => {
    const [low, high] = [0, 100].map((centre) => createRng(1).sample(normal({ mean: centre }), 30));
    expect(permutationTest(low, high, difference, { n: 999, seed: 1, alternative: 'less' }).pValue).toBe(
      0.001,
    );
  });
});

it.each([
  [() => bootstrap([1], mean), /length of data must be at least 2/],
  [() => bootstrap([1, 2], 5), /statistic must be a function or a formula/],
  [() => bootstrap([1, Number.NaN], mean), /it is NaN for the data/],
  [() => permutationTest([1], 2, difference), /y must be an array/],
  [() => permutationTest([1], [2], difference, { alternative: 'two.sided' }), /"two-sided"/],
])('refuses bad input %#', (call, message) => {
  expect(call).toThrow(message);
});
