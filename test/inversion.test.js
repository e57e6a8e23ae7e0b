import {
  createRng,
  expectation,
  fromDensity,
  gamma,
  inverseTransform,
  normal,
  poisson,
  rejection,
  truncated,
} from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';
import * as kernel from '../src/engine/kernels.js';
import { findPlaces, makeGuide } from '../src/inversion/guide.js';
import { curveAt, withCurve } from '../src/inversion/user-curve.js';
import { EDGE_LENGTHS } from './support/families.js';
import { misfit, REJECT } from './support/fit.js';

const { PI, abs, asin, atan, exp, log, max, min, sqrt } = Math;
const UNIT = [0, 1];
const POSITIVE = [0, Infinity];
const standard = normal();
const phi = (x) => standard.cdf(x);
const clamp = (x) => min(max(x, 0), 1);
const gamma3 = (x) => 1 - exp(-x) * (1 + x + (x * x) / 2);
const arcsine = (x) => (x < 0.5 ? (2 / PI) * asin(sqrt(x)) : 1 - (2 / PI) * asin(sqrt(1 - x)));
const cauchy = (x) => 0.5 + atan(x) / PI;
const make = (options) => (options.cdf || options.pmf ? inverseTransform(options) : fromDensity(options));

/** Options, the exact cdf, and the exact mean and variance. */
const LAWS = [
  [{ density: 'exp(-x^2/2)' }, phi, 0, 1],
  [{ density: (x) => x * x, support: UNIT }, (x) => x ** 3, 3 / 4, 3 / 80],
  [{ density: '1', support: [2, 5] }, (x) => (x - 2) / 3, 3.5, 0.75],
  [{ density: 'x^2*exp(-x)', support: POSITIVE }, gamma3, 3, 3],
  [{ density: '-x*log(x)', support: UNIT }, (x) => x * x * (1 - 2 * log(x || 1)), 4 / 9, 17 / 324],
  [{ density: 'exp(x)/(1+exp(x))^2' }, (x) => 1 / (1 + exp(-x)), 0, PI ** 2 / 3],
  [{ density: 'exp(-x^2/2) + exp(-(x-1000)^2/2)' }, (x) => (phi(x) + phi(x - 1000)) / 2, 500, 250_001],
  [{ density: 'dnorm(x) + dnorm(x, 2.3, 0.002)' }, (x) => (phi(x) + phi((x - 2.3) / 0.002)) / 2],
  [
    { density: 'dnorm(x) + dnorm(x, 7 + 0.1, 1e-7) + dnorm(x, -3 * 1e5, 0.1)', center: [7.1, -3e5] },
    (x) => (phi(x) + phi((x - 7.1) / 1e-7) + phi((x + 3e5) / 0.1)) / 3,
  ],
  [
    { density: '(0.1 < x < 1.1) + (3.3 < x < 4.3)' },
    (x) => (clamp(x - 0.1) + clamp(x - 3.3)) / 2,
    2.2,
    2.56 + 1 / 12,
  ],
  [{ density: 'exp(-abs(x - 0.3))' }, (x) => (x < 0.3 ? exp(x - 0.3) / 2 : 1 - exp(0.3 - x) / 2), 0.3, 2],
  [{ density: 'dnorm(x) + dnorm(x, -123456, 0.01)' }, (x) => (phi(x) + phi((x + 123456) / 0.01)) / 2],
  [{ density: 'exp(-log(x)^2/18)/x', support: POSITIVE }, (x) => phi(log(x) / 3), exp(4.5), exp(18) - exp(9)],
  [{ density: '1/(1+x^2)' }, cauchy, NaN, Infinity],
  [{ density: 'x^-1.1', support: [1, Infinity] }, (x) => 1 - x ** -0.1, Infinity, Infinity],
  [{ density: 'x^-3', support: [1, Infinity] }, (x) => 1 - x ** -2, 2, Infinity],
  [
    { logDensity: '-3.01*log(x)', support: [1, Infinity] },
    (x) => 1 - x ** -2.01,
    201 / 101,
    201 - (201 / 101) ** 2,
  ],
  [{ density: 'x^-0.5', support: UNIT }, sqrt, 1 / 3, 4 / 45],
  [{ density: 'x^-0.9', support: UNIT }, (x) => x ** 0.1, 1 / 11, 1 / 21 - 1 / 121],
  [{ density: '(1-x)^-0.9', support: UNIT }, (x) => 1 - (1 - x) ** 0.1, 10 / 11, 1 / 21 - 1 / 121],
  [{ density: '1/sqrt(x*(1-x))', support: UNIT }, arcsine, 1 / 2, 1 / 8],
  [
    { density: 'abs(x-1)^-0.5', support: [0, 2], center: 1 },
    (x) => (1 + Math.sign(x - 1) * sqrt(abs(x - 1))) / 2,
    1,
    0.2,
  ],
  [{ density: 'exp(-(x-1000)^2/2)' }, (x) => phi(x - 1000), 1000, 1],
  [{ density: 'exp(-(x-1e6)^2/2)' }, (x) => phi(x - 1e6), 1e6, 1],
  [{ logDensity: '-(x-1e6)^2/2' }, (x) => phi(x - 1e6), 1e6, 1],
  [{ logDensity: '-(x-1e9)^2/2' }, (x) => phi(x - 1e9), 1e9, 1],
  [{ logDensity: '-x^2/2 - 1e4' }, phi, 0, 1],
  [{ logDensity: '-x^2/2 + 1e6' }, phi, 0, 1],
  [{ density: 'exp(-(x/s)^2/2)', params: { s: 1e-100 } }, (x) => phi(x / 1e-100), undefined, 1e-200],
  [{ density: 'exp(-(x/s)^2/2)', params: { s: 1e100 } }, (x) => phi(x / 1e100), undefined, 1e200],
  [{ cdf: 'pnorm(x)' }, phi, 0, 1],
  [{ cdf: 'pnorm(x - 1e6)' }, (x) => phi(x - 1e6), 1e6, 1],
  [{ cdf: 'x^3', support: UNIT }, (x) => x ** 3, 3 / 4, 3 / 80],
  [{ cdf: '1 - exp(-x)*(1 + x + x^2/2)', support: POSITIVE }, gamma3, 3, 3],
  [{ cdf: '1/2 + atan(x)/pi' }, cauchy, NaN, Infinity],
  [{ cdf: '1/2 + x/(2*sqrt(2 + x^2))' }, (x) => 0.5 + x / (2 * sqrt(2 + x * x)), 0, Infinity],
  [{ cdf: arcsine, support: UNIT }, arcsine, 1 / 2, 1 / 8],
  [
    { cdf: '(min(x, 1) + max(x - 2, 0))/2', support: [0, 3] },
    (x) => (clamp(x) + clamp(x - 2)) / 2,
    1.5,
    13 / 12,
  ],
].map(([options, ...rest]) => [
  String(options.density ?? options.logDensity ?? options.cdf),
  options,
  ...rest,
]);

const TAILS = Array.from({ length: 400 }, (_, i) => 10 ** (-2 - i / 30));
const GRID = [
  ...Array.from({ length: 20_000 }, (_, i) => (i + 0.5) / 20_000),
  ...TAILS,
  ...TAILS.map((p) => 1 - p),
];

/** The values that the sampler makes of given uniforms. */
function drawnAt(dist, us) {
  const bind =
    (_, [u], out) =>
    (count) =>
      dist.pieces.invert(out, u, count);
  return withCurve({ bind }, (many) => many(us));
}

function expectClose(actual, exact, tolerance) {
  if (Number.isFinite(exact)) expect(abs(actual - exact)).toBeLessThanOrEqual(tolerance * (abs(exact) || 1));
  else if (exact !== undefined) expect(actual).toBe(exact);
}

describe('continuous laws', () => {
  it.each(LAWS)('inverts %s', (_, options, cdf, mean, variance) => {
    const dist = make(options);
    const [low, high] = dist.support;
    const xs = drawnAt(dist, GRID);
    // No double may do better than lie within a rounding of the exact quantile.
    const misses = xs.map((x, i) => {
      const step = abs(x) * Number.EPSILON;
      return max(cdf(max(x - step, low)) - GRID[i], GRID[i] - cdf(min(x + step, high)));
    });
    expect(max(...misses)).toBeLessThanOrEqual(min(1e-10, 2 * dist.uError));
    expect(dist.uError).toBeLessThanOrEqual(1e-10);
    // Where two pieces join, the value is the lower one's, and rounding must not carry it past the join.
    const pieces = dist.pieces.list.filter(({ end }) => end < 1);
    const joins = drawnAt(
      dist,
      pieces.map(({ end }) => end),
    );
    expect(pieces.filter((piece, i) => !(joins[i] >= piece.low && joins[i] <= piece.high))).toEqual([]);
    for (let i = 0; i < xs.length; i += 499) expect(abs(dist.cdf(xs[i]) - cdf(xs[i]))).toBeLessThan(5e-11);
    expectClose(dist.mean, mean, 1e-8);
    expectClose(dist.variance, variance, 1e-8);
  });

  it.each([0, 6, 9, 13, 18, 33].map((i) => LAWS[i]))('fits 10^6 draws of %s', (_, options, cdf) => {
    const dist = make(options);
    expect(misfit(createRng(1).sample(dist, 1e6), { cdf, quantile: (p) => dist.quantile(p) })).toBeLessThan(
      REJECT,
    );
  });

  it('keeps both far tails to a relative error', () => {
    const bell = fromDensity({ logDensity: '-x^2/2' });
    const skewed = fromDensity({ density: 'x^2*exp(-x)', support: POSITIVE });
    for (const [dist, exact] of [
      [bell, standard],
      [skewed, gamma({ shape: 3 })],
    ]) {
      for (const p of [1e-4, 1e-8, 1e-30, 1e-200]) {
        for (const lowerTail of [true, false]) {
          const x = exact.quantile(p, { lowerTail });
          expectClose(dist.cdf(x, { lowerTail }), p, 1e-9);
          expectClose(dist.quantile(p, { lowerTail }), x, 1e-7);
          expectClose(dist.pdf(x), exact.pdf(x), 1e-11);
        }
      }
    }
    expect(skewed.pdf(1e200)).toBe(0);
  });

  it.each([{ density: 'exp(-x^2/2)' }, { cdf: 'pnorm(x)' }])(
    'serves as a part of other things: %o',
    (options) => {
      const dist = make(options);
      for (const p of [1e-9, 0.3, 1 - 1e-7])
        expect(curveAt(dist.compile('quantile'), p)).toBe(dist.quantile(p));
      for (const x of [-2, 0.1, 3])
        expectClose(dist.pdf(x, { log: true }), standard.pdf(x, { log: true }), 1e-5);
      const narrow = rejection({ density: 'exp(-x^2)', proposal: dist, bound: 2.6 });
      expect(misfit(createRng(1).sample(narrow, 1e5), normal({ sd: sqrt(0.5) }))).toBeLessThan(REJECT);
      expectClose(truncated(dist, { min: 0 }).mean, sqrt(2 / PI), 1e-8);
      const { value, standardError } = expectation('x^2', { x: dist }, { n: 1e5, seed: 1 });
      expect(abs(value - 1)).toBeLessThan(REJECT * standardError);
    },
  );
});

describe('a mass formula', () => {
  it.each([4, 1e6])('is the Poisson law of mean %d', (m) => {
    const dist = inverseTransform({ pmf: 'exp(x*log(m) - m - lgamma(x + 1))', params: { m } });
    const exact = poisson({ lambda: m });
    expect(misfit(createRng(1).sample(dist, 1e6), exact)).toBeLessThan(REJECT);
    for (const p of [1e-9, 0.3, 0.999]) expect(dist.quantile(p)).toBe(exact.quantile(p));
    expectClose(dist.variance, m, 1e-8);
  });

  it('takes the smallest x that reaches u, and skips zeros', () => {
    const dist = inverseTransform({ pmf: 'abs(x)', support: [-2, 1] });
    expect([...dist.quantile([0.5, 0.51, 0.75, 0.76])]).toEqual([-2, -1, -1, 1]);
    expect(createRng(1).sample(dist, 1e4).includes(0)).toBe(false);
  });

  it('gives a u that equals a running sum to the first x that reaches it', () => {
    const guide = makeGuide([0.5, 0.75, 0.75, 1]);
    const bind =
      (_, [u], out) =>
      (count) => {
        findPlaces(guide, out, u, count);
        kernel.countFrom(out, count, 0);
      };
    const us = [0.5, 0.5 + 2 ** -53, 0.75, 0.75 + 2 ** -53];
    expect([...withCurve({ bind }, (many) => many(us))]).toEqual([0, 1, 1, 3]);
  });

  it('knows that a power tail lacks a variance', () => {
    const zipf = inverseTransform({ pmf: 'x^-3', support: [1, Infinity] });
    const apery = 1.2020569031595942;
    expectClose(zipf.mean, PI ** 2 / 6 / apery, 1e-9);
    expect(zipf.variance).toBe(Infinity);
  });
});

it.each([
  { density: '1/(1+x^2)' },
  { cdf: 'x^3', support: UNIT },
  { pmf: '0.9^abs(x)', support: [-Infinity, Infinity] },
])('matches its twin, and is rebuilt by its parameters: %o', (options) => {
  const dist = make(options);
  const [engine, twin] = [createRng(7), reference.createRng(7)];
  for (const n of EDGE_LENGTHS) {
    const expected = twin.sample(dist, n);
    const errors = engine.sample(dist, n).map((x, i) => abs(x - expected[i]) / (1 + abs(x)));
    expect(max(0, ...errors)).toBeLessThan(1e-13);
    expect(engine.random()).toBe(twin.random());
  }
  expect(createRng(1).sample(make(dist.parameters), 99)).toEqual(createRng(1).sample(dist, 99));
});

it.each([
  [{ density: 'x', support: [-1, 2] }, /negative, .* at x = -/],
  [{ density: 'exp(-x^2) - 1e-20' }, /negative/],
  [{ density: 'sqrt(1 - x^2)' }, /NaN at x = -1/],
  [{ density: 'sqrt(x) * exp(-x)' }, /NaN at x = -/],
  [{ density: '0' }, /0 at every point/],
  [{ density: '1' }, /not integrable towards -Infinity/],
  [{ density: '1/x', support: UNIT }, /not integrable at x = 0/],
  [{ density: '1/(1-x)', support: UNIT }, /not integrable at x = 1/],
  [{ density: '1/x', support: [1, Infinity] }, /not integrable towards Infinity/],
  [{ density: '1/sqrt(1+x^2)' }, /not integrable/],
  [{ density: 'exp(x)' }, /not integrable/],
  [{ density: 'x^-1.01', support: [1, Infinity] }, /too heavy/],
  [{ density: 'abs(x^2 - 2)^-0.5', support: [0, 2] }, /x = 1\.414/],
  [{ density: '1 + sin(1e7*x)', support: UNIT }, /too rough/],
  [{ logDensity: '-x^2 - 1e12' }, /rounding hides/],
  [{ density: '1', logDensity: '0' }, /exactly one/],
  [{ density: '1', support: [1, 0] }, /support must be/],
  [{ density: '1', support: UNIT, center: 2 }, /center\[0\] must be/],
  [{ cdf: 'x', support: [0, 2] }, /from 0 to 1/],
  [{ cdf: 'x/2', support: UNIT }, /rise to 1/],
  [{ cdf: '(1+x)/2', support: UNIT }, /start from 0/],
  [{ cdf: 'x + sin(2*pi*x)/4', support: UNIT }, /not fall/],
  [{ cdf: '(x + (x >= 0.3))/2', support: UNIT }, /jumps by 0\.5.* at x = 0\.3/],
  [{ pmf: '1/x^2', support: [1, Infinity] }, /too heavy/],
  [{ pmf: '1' }, /not summable/],
  [{ pmf: '3 - x', support: [0, 5] }, /-1 at x = 4/],
  [{ pmf: '1/x^4' }, /Infinity at x = 0/],
  [{ pmf: '0', support: [0, 5] }, /is 0 at every/],
  [{ pmf: '1', support: [0.5, 5] }, /whole number/],
])('refuses %o', (options, message) => {
  expect(() => make(options)).toThrow(message);
});
