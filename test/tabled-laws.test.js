// Cuts and moments of laws that are tabled from a formula. Expected values are closed forms unless marked.
import { describe, expect, it } from 'vitest';
import {
  cauchy,
  createRng,
  fromDensity,
  importanceResample,
  inverseTransform,
  mixture,
  normal,
  truncated,
} from '../src/index.js';
import * as reference from '../src/reference/index.js';

const { abs, exp, log, sqrt, PI } = Math;
const pmf = (formula, support) => inverseTransform({ pmf: formula, support });
const cdf = (formula, support) => inverseTransform({ cdf: formula, support });
const FROM_ONE = [1, Infinity];

/** The sum of x^-s from a large `a` on, by Euler and Maclaurin. */
const zetaFrom = (s, a) =>
  a ** (1 - s) / (s - 1) +
  a ** -s / 2 +
  (s * a ** (-s - 1)) / 12 -
  (s * (s + 1) * (s + 2) * a ** (-s - 3)) / 720;
/** The mean of a standard normal past a large `a`, by Laplace's continued fraction. */
const normalMeanPast = (a) => [9, 8, 7, 6, 5, 4, 3, 2, 1].reduce((rest, k) => a + k / rest, a);

function expectNear(found, exact, tolerance) {
  if (Number.isFinite(exact)) expect(abs(found / exact - 1)).toBeLessThan(tolerance);
  else expect(found).toBe(exact);
}

/** Checks the upper tail of the law, and of its draws, at a few points. */
function expectTails(dist, points, exact) {
  const values = createRng(1).sample(dist, 1e5);
  for (const x of points) {
    const p = exact(x);
    expect(abs(dist.cdf(x, { lowerTail: false }) - p)).toBeLessThan(2e-6);
    const share = values.filter((value) => value > x).length / 1e5;
    expect(abs(share - p)).toBeLessThan(4.5 * sqrt((p * (1 - p)) / 1e5));
  }
}

const zipf = pmf('x^-3', FROM_ONE);
const decay = cdf('1 - exp(-x)', [0, Infinity]);

describe('a pmf', () => {
  it.each([100, 1e5, 1e7, 1e10])('keeps its power tail when cut at %d', (min) => {
    const dist = truncated(zipf, { min });
    expectNear(dist.mean, zetaFrom(2, min) / zetaFrom(3, min), 1e-8);
    expect(dist.variance).toBe(Infinity);
    expectNear(dist.pdf(2 * min), (2 * min) ** -3 / zetaFrom(3, min), 1e-8);
    expectTails(
      dist,
      [1.1 * min, 3 * min, 30 * min].map(Math.round),
      (x) => zetaFrom(3, x + 1) / zetaFrom(3, min),
    );
    expect(createRng(1).sample(dist, 1000).every(Number.isInteger)).toBe(true);
  });

  it('is cut past its table on the left, twice, and in a mixture', () => {
    const left = truncated(pmf('abs(x)^-4', [-Infinity, -1]), { max: -1e6 });
    const mean = zetaFrom(3, 1e6) / zetaFrom(4, 1e6);
    expectNear(left.mean, -mean, 1e-9);
    expectNear(left.variance, zetaFrom(2, 1e6) / zetaFrom(4, 1e6) - mean * mean, 1e-8);
    const twice = truncated(truncated(zipf, { max: 1e9 }), { min: 1e7 });
    const between = (s) => zetaFrom(s, 1e7) - zetaFrom(s, 1e9 + 1);
    expectNear(twice.mean, between(2) / between(3), 1e-9);
    const mixed = truncated(mixture({ components: [zipf, pmf('0.9^x')] }), { min: 1e7 });
    expectNear(mixed.mean, zetaFrom(2, 1e7) / zetaFrom(3, 1e7), 1e-9);
  });

  it.each([600, 700, 5000])('has no memory when geometric, from %d', (min) => {
    const dist = truncated(pmf('0.9^x'), { min });
    expectNear(dist.mean - min, 9, 1e-9);
    expectNear(dist.variance, 90, 1e-9);
  });

  it('keeps the gaps of a wide interval', () => {
    const dist = truncated(pmf('mod(x, 2)', [0, 2e5]), { min: 8e4, max: 12e4 });
    expectTails(dist, [9e4, 11e4], (x) => (12e4 - x) / 4e4);
    expect(
      createRng(1)
        .sample(dist, 1000)
        .every((x) => x % 2 === 1),
    ).toBe(true);
  });

  it('has the moments of the formula, not of the table', () => {
    const [zeta3, eulerGamma] = [1.2020569031595942, 0.5772156649015329];
    const mean = (PI ** 2 / 6 - 1e-9) / zeta3;
    expectNear(pmf('x^-3', [1, 1e9]).variance, (log(1e9) + eulerGamma) / zeta3 - mean * mean, 1e-9);
    expect(pmf('mod(x, 2) * x^-3', FROM_ONE).variance).toBe(Infinity);
    // Yule and Simon's law, whose formula is noisy far out.
    expectNear(pmf('exp(lgamma(x) - lgamma(x + 4))', FROM_ONE).variance, 9 / 4, 1e-9);
  });
});

describe('a cdf', () => {
  it.each([15, 22, 25])('has no memory when exponential, from %d', (min) => {
    const dist = truncated(truncated(decay, { min: 1 }), { min });
    expectNear(dist.mean - min, 1, 1e-5);
    expectNear(dist.variance, 1, 1e-5);
    if (min < 25) expectTails(dist, [min + 0.1, min + 1, min + 6], (x) => exp(min - x));
  });

  it('has the moments of a far upper tail that is neither a power nor an exponential', () => {
    // From mpmath, by quadrature of the densities.
    for (const [whole, min, mean, variance] of [
      [cdf('pnorm(x)'), 6.5, 6.64730136119, 0.0208434612532],
      [cdf('1 - exp(-x^2)', [0, Infinity]), 4.9, 5.00003648937, 0.00963510492174],
      [cdf('pnorm(log(x))', [0, Infinity]), 500, 590.257806195, 10920.9550247],
    ]) {
      const dist = truncated(whole, { min });
      expectNear(dist.mean - min, mean - min, 1e-5);
      expectNear(dist.variance, variance, 2e-4);
    }
  });

  it('is cut far down a lower tail', () => {
    for (const a of [10, 37.8])
      expectNear(truncated(cdf('pnorm(x)'), { max: -a }).mean + a, a - normalMeanPast(a), 1e-6);
  });

  it.each([1, 1.5, 2, 2.1, 3])('has the moments of a Pareto law of index %d, cut or not', (a) => {
    const whole = cdf(`1 - x^-${a}`, FROM_ONE);
    for (const min of [1, 10, 1000]) {
      const dist = truncated(whole, { min });
      expectNear(dist.mean, a > 1 ? (min * a) / (a - 1) : Infinity, 1e-6);
      expectNear(dist.variance, a > 2 ? (min * min * a) / ((a - 1) ** 2 * (a - 2)) : Infinity, 1e-6);
    }
  });

  it('has no mean when its tail is that of 1 / x, however it rounds', () => {
    for (const formula of ['x / (1 + x)', '1 - 1 / (1 + x)', '2 * atan(x) / pi'])
      expect(cdf(formula, [0, Infinity]).mean).toBe(Infinity);
  });

  it('refuses a moment that lies beyond its rounding, and gives the other', () => {
    const dist = cdf('pnorm(log(x) / 3)', [0, Infinity]);
    expectNear(dist.mean, exp(4.5), 1e-5);
    expect(() => dist.variance).toThrow(/variance: it depends on a tail/);
  });

  it('may be unresolved in a mixture where it does not matter', () => {
    expectNear(truncated(mixture({ components: [decay, cauchy()] }), { min: 50 }).cdf(100), 0.5, 1e-3);
    const ended = mixture({ components: [cdf('min(max(x, 0), 1)'), normal()] });
    expectNear(truncated(ended, { min: 10 }).mean, normalMeanPast(10), 1e-9);
  });
});

it.each([37.5, 100, 1000])('cuts a log density at %d, on either side', (a) => {
  const bell = fromDensity({ logDensity: '-x^2 / 2' });
  expectNear(truncated(bell, { min: a }).mean - a, normalMeanPast(a) - a, 1e-7);
  expectNear(truncated(bell, { max: -a }).mean + a, a - normalMeanPast(a), 1e-7);
});

it.each([cdf('(pnorm(x) + pnorm(x - 100)) / 2'), fromDensity({ density: 'dnorm(x) + dnorm(x, 100)' })])(
  'keeps a little mass that lies across a gap, %#',
  (whole) => {
    const tail = 0.022750131948179195; // of a standard normal past 2
    const dist = truncated(whole, { min: 2, max: 100 });
    const first = (exp(-2) - 1) / sqrt(2 * PI) + 50;
    expectNear(dist.mean, first / (tail + 0.5), 1e-7);
    expectTails(dist, [30, 50, 90], () => 0.5 / (tail + 0.5));
  },
);

it('draws from new tables as the reference does', () => {
  for (const dist of [truncated(decay, { min: 22 }), truncated(zipf, { min: 1e6 })]) {
    const expected = reference.createRng(7).sample(dist, 200);
    for (const [i, x] of createRng(7).sample(dist, 200).entries()) expectNear(x, expected[i], 2e-6);
  }
});

it.each([
  [() => truncated(decay, { min: 30 }), /rounding is too coarse/],
  [() => truncated(mixture({ components: [decay, normal()] }), { min: 50 }), /rounding is too coarse/],
  [() => truncated(cdf('pnorm(x)'), { max: -38.4 }), /rounding is too coarse/],
  [() => truncated(pmf('0.9^x'), { min: 7000 }), /underflows/],
  [() => truncated(pmf('0.9^x'), { min: 1e4 }), /does not round to 0/],
  [() => truncated(pmf('mod(x, 2) * x^-4', FROM_ONE), { min: 1e5 }), /too rough/],
  [() => truncated(zipf, { min: 1e18 }), /only to 2\^51/],
  [() => truncated(fromDensity({ density: '1e-280 * exp(-abs(x))' }), { min: 97 }), /underflows/],
  [() => pmf('exp(-740 - x / 3)'), /underflows/],
  [() => pmf('(x / 100)^537 * (1 - x / 100)^537', [0, 100]), /underflows/],
])('refuses %s', (make, message) => {
  expect(make).toThrow(message);
});

it('warns when resampling without replacement uses up the heavy proposals', () => {
  const run = (density, n, replace) =>
    importanceResample(createRng(1), { density, proposal: normal({ sd: 20 }), m: 1e5, n, replace }).warnings;
  const warning = [expect.stringContaining('Without replacement')];
  expect(run('dnorm(x)', 1e4, false)).toEqual(warning);
  expect(run('dnorm(x)', 2000, false)).toEqual(warning);
  expect(run('dnorm(x, 0, 20) * (1e-9 + (abs(x) < 1))', 6000, false)).toEqual(warning);
  expect(run('dnorm(x)', 300, false)).toEqual([]);
  expect(run('dnorm(x)', 1e4, true)).toEqual([]);
});
