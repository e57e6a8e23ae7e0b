import { bootstrap, createRng, normal, permutationTest } from 'variates';
import { describe, expect, it } from 'vitest';

const sum = (xs) => xs.reduce((a, b) => a + b, 0);
const mean = (xs) => sum(xs) / xs.length;
const variance = (xs) => sum(xs.map((x) => (x - mean(xs)) ** 2)) / (xs.length - 1);
const median = (xs) => [...xs].sort((a, b) => a - b)[xs.length >> 1];
const difference = (a, b) => mean(a) - mean(b);
const student = (a, b) => difference(a, b) / Math.sqrt(variance(a) + variance(b));
const options = { n: 2000, seed: 1 };
const pValues = (x, y, statistic) =>
  ['less', 'greater'].map(
    (alternative) => permutationTest(x, y, statistic, { ...options, alternative }).pValue,
  );

// A seed deals the same permutations whatever the data. So whole numbers, with a statistic that orders them the same
// way in exact arithmetic, give the very p-values that are right.
const bySum = (a) => sum(a);
const [x, y] = [
  [6, 7, 8, 7, 10],
  [8, 9, 10, 11, 9],
];

describe('ties in a permutation test', () => {
  it('gives 1/9 for tenths near 309', () => {
    const [a, b] = [x, y].map((sample) => sample.map((k) => (3090 + k) / 10));
    const { pValue, warnings } = permutationTest(a, b, difference, { n: 1e5, seed: 1 });
    expect(Math.abs(pValue - 1 / 9)).toBeLessThan(0.006);
    expect(warnings).toEqual([]);
  });

  const squares = (a) => a.length * sum(a.map((k) => k * k)) - sum(a) ** 2;
  const medians = (a, b) => median(a) - median(b);
  it.each([
    ['means', difference, bySum],
    ['one mean', (a) => mean(a), bySum],
    ["Student's t", student, bySum],
    ['medians', medians, medians],
    ['variances', (a, b) => variance(a) - variance(b), (a, b) => squares(a) - squares(b)],
  ])('are found for %s at any offset and scale', (_, statistic, exact) => {
    const expected = pValues(x, y, exact);
    for (const [offset, unit] of [
      [0, 0.1],
      [309, 0.1],
      [-1e6, 0.01],
      [1.7e9, 0.001],
      [1e12, 0.1],
      [1e-97, 1e-101],
      [1e14, 3],
    ]) {
      const [a, b] = [x, y].map((sample) => sample.map((k) => offset + unit * k));
      expect(pValues(a, b, statistic), `offset ${offset}`).toEqual(expected);
    }
  });

  it('are found in records, behind indices and in single precision', () => {
    const expected = pValues(x, y, bySum);
    const tenths = [...x, ...y].map((k) => 309 + k / 10);
    const through = (read) => (a, b) => difference(a.map(read), b.map(read));
    const test = (items, statistic) => pValues(items.slice(0, 5), items.slice(5), statistic);
    expect(
      test(
        tenths.map((kelvin) => ({ kelvin })),
        through(({ kelvin }) => kelvin),
      ),
    ).toEqual(expected);
    expect(
      test(
        [...tenths.keys()],
        through((i) => tenths[i]),
      ),
    ).toEqual(expected);
    expect(test(Float32Array.from(tenths), difference)).toEqual(expected);
  });

  it('are not imagined beside an outlier, or over many orders of magnitude', () => {
    for (const outlier of [1e9, 1e14])
      expect(pValues([...x, outlier], y, difference)).toEqual(pValues([...x, 1000], y, bySum));
    expect(pValues(x, y, (a, b) => Math.exp(60 * difference(a, b)))).toEqual(pValues(x, y, bySum));
    const [a, b] = [x, y].map((sample) => sample.map((k) => 10 ** (3 * k)));
    const product = (xs) => xs.reduce((p, q) => p * q);
    expect(pValues(a, b, (p, q) => product(p) / product(q))).toEqual(pValues(x, y, bySum));
  });

  it('are not imagined where the statistic jumps, or depends on the order', () => {
    const count = (a) => a.filter((k) => k >= 8).length;
    expect(pValues(x, y, (a, b) => 1e7 + count(a) / 5 - count(b) / 5)).toEqual(pValues(x, y, count));
    expect(pValues(x, y, (a) => 1e9 + a[0] / 10)).toEqual(pValues(x, y, (a) => a[0]));
  });

  it('warn where rounding hides them', () => {
    const [a, b] = [x, y].map((sample) => sample.map((k) => 3e14 + k / 10));
    expect(permutationTest(a, b, difference, options).warnings).toEqual([
      expect.stringContaining('Rounding'),
    ]);
  });
});

it('gives a BCa interval that moves with an offset', () => {
  const { bca } = bootstrap([...x, ...y], sum, options);
  for (const offset of [309, 1e9]) {
    const data = [...x, ...y].map((k) => offset + k / 10);
    const moved = bootstrap(data, (sample) => mean(sample) - offset, options).bca;
    for (const end of [0, 1]) expect(moved[end]).toBeCloseTo(bca[end] / 100, 5);
  }
});

describe('undefined resamples', () => {
  it('are left out of the bootstrap, and counted', () => {
    let failures = 0;
    const correlation = (rows) => {
      const [a, b] = [0, 1].map((j) => rows.map((row) => row[j]));
      const r = sum(a.map((u, i) => (u - mean(a)) * (b[i] - mean(b)))) / (a.length - 1);
      failures += variance(a) === 0;
      return r / Math.sqrt(variance(a) * variance(b));
    };
    const result = bootstrap(
      [
        [1, 2],
        [2, 1],
        [3, 5],
        [4, 4],
        [5, 7],
      ],
      correlation,
      { seed: 1 },
    );
    expect(failures).toBeGreaterThan(0);
    expect(result.warnings[0]).toContain(`${failures} of the 10000 resamples`);
    expect([result.n, result.replicates.length]).toEqual([1e4 - failures, 1e4 - failures]);
    expect([...result.interval, result.standardError, result.bias].every(Number.isFinite)).toBe(true);
  });

  it('in the jackknife leave the percentile interval', () => {
    const data = createRng(1).sample(normal(), 20);
    const result = bootstrap(data, (sample) => mean(sample) + 0 * sample[19], options);
    expect(result.interval).toEqual(result.percentile);
    expect(result.warnings).toEqual([expect.stringContaining('percentile')]);
  });

  it('are left out of a permutation test, where infinite ones count', () => {
    const run = (value) =>
      permutationTest([6, 5, 3], [1, 2, 4], (a) => (sum(a) === 15 ? value : sum(a)), {
        ...options,
        alternative: 'greater',
      });
    const [plain, infinite, missing] = [15, Infinity, Number.NaN].map(run);
    const count = plain.replicates.filter((value) => value === 15).length;
    expect(infinite.pValue).toBe(plain.pValue);
    expect(missing.pValue).toBeCloseTo((plain.pValue * 2001 - count) / (2001 - count), 12);
    for (const { warnings } of [infinite, missing])
      expect(warnings).toEqual([expect.stringContaining(`${count} of the 2000`)]);
  });

  it('are an error when they are many', () => {
    const statistic = (a) => (a[0] === 6 ? 1 : Number.NaN);
    expect(() => bootstrap(x, statistic, options)).toThrow(/NaN for a resample.*20%/);
    expect(() => permutationTest(x, y, statistic, options)).toThrow(/NaN for a permutation.*20%/);
  });
});
