// The gamma's kin where the tables of families do not reach: tiny and huge shapes, moments, edges and truncation.
import * as variates from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';
import { DescribedDistribution } from '../src/distributions/described.js';
import { countMisfit, misfit, REJECT } from './support/fit.js';
import { relativeError, twinDistance } from './support/ulp.js';

const { beta, createRng, fisherF, gamma, inverseGamma, normal, pert, studentT, truncated } = variates;

const expectClose = (actual, expected) => expect(relativeError(actual, expected)).toBeLessThan(1e-11);

/** Draws by the kernels for arrays. */
function byWord(make, options, n) {
  const [key, value] = Object.entries(options)[0];
  return createRng(JSON.stringify(options)).sample(make({ ...options, [key]: [value] }), n);
}

/** How far the share of values up to `edge` is from `p`, in standard deviations. */
function shareMisfit(values, edge, p) {
  expect(values.some(Number.isNaN)).toBe(false);
  const below = values.filter((x) => x <= edge).length;
  return countMisfit([below, values.length - below], [p, 1 - p]);
}

describe('draws with arrays of parameters', () => {
  it.each([1, 1.5, 0.7, 1e20])('fit the gamma of shape %d closely', (shape) => {
    expect(misfit(byWord(gamma, { shape }, 2e6), gamma({ shape }))).toBeLessThan(REJECT);
  });

  it('follow their twin where many tries are rejected, at every short length', () => {
    const dist = gamma({ shape: [1] });
    const [engine, twin] = [createRng(1), reference.createRng(1)];
    for (const n of [...Array(40).keys(), 511, 512, 513, 20_000])
      expect(twinDistance(engine.sample(dist, n), twin.sample(dist, n), {})).toBeLessThanOrEqual(8);
  });

  it.each([
    [beta, 'shape1', 'shape2'],
    [fisherF, 'df1', 'df2'],
  ])('follow their twin where few shapes are small: %#', (make, first, second) => {
    const smallEvery = (period) => Array.from({ length: 701 }, (_, i) => (i % period === 0 ? 0.3 : 2.5));
    const dist = make({ [first]: smallEvery(7), [second]: smallEvery(5) });
    const [actual, expected] = [createRng(1), reference.createRng(1)].map((rng) => rng.sample(dist, 3));
    expect(twinDistance(actual, expected, { viaExp: true })).toBeLessThanOrEqual(8);
  });

  it.each([
    [beta, { shape1: 0.5, shape2: 0.2 }],
    [beta, { shape1: 2, shape2: 0.2 }],
    [fisherF, { df1: 1, df2: 7 }],
  ])('are those of the kernels for shared parameters: %# $1', (make, options) => {
    const shared = new DescribedDistribution(make.descriptor, options);
    expect(createRng(JSON.stringify(options)).sample(shared, 2000)).toEqual(byWord(make, options, 2000));
  });

  it.each([
    [1e-3, 3e-3, 0.75],
    [3e-300, 1e-300, 0.25],
    [5e-324, 1.5e-323, 0.75],
    [0, 0, 0.5],
  ])('share a beta of shapes %d and %d between its ends', (shape1, shape2, p) => {
    expect(shareMisfit(byWord(beta, { shape1, shape2 }, 1e5), 0.5, p)).toBeLessThan(REJECT);
  });

  it.each([
    [beta, { shape1: 1e-3, shape2: 3e-3 }, 1e-290],
    [studentT, { df: 0.004 }, 1e290],
    [studentT, { df: 5e-324 }, 0],
    [fisherF, { df1: 0.002, df2: 0.004 }, 1e-290],
    [fisherF, { df1: Infinity, df2: 0.004 }, 1e290],
    [fisherF, { df1: 0.004, df2: Infinity }, 1e-290],
    [fisherF, { df1: 1e-320, df2: 3e-320 }, 1],
    [inverseGamma, { shape: 0.001, scale: 0.001 }, 1e300],
  ])('are right where gammas underflow: %# $1', (make, options, edge) => {
    expect(shareMisfit(byWord(make, options, 1e5), edge, make(options).cdf(edge))).toBeLessThan(REJECT);
  });
});

describe('pert', () => {
  it('has the moments of a three-point estimate', () => {
    const { mean, variance } = pert({ min: 10, mode: 12, max: 20 });
    expect(mean).toBe(13);
    expectClose(variance, ((13 - 10) * (20 - 13)) / 7);
  });

  it('has a density at an end only where the mode is', () => {
    const dist = pert({ min: 1, mode: 1, max: 3 });
    expectClose(dist.pdf(1), 2.5);
    expect(dist.pdf(3)).toBe(0);
    expect(pert({ min: 0, mode: 1e-30, max: 1 }).pdf(0)).toBe(0);
    expectClose(pert({ min: 0, mode: 1, max: 4, shape: 0 }).pdf(4), 0.25);
  });

  it('is a constant if it has no width', () => {
    expect([...createRng(1).sample(pert({ min: 2, mode: 2, max: 2 }), 2)]).toEqual([2, 2]);
  });

  it.each([
    [{ min: 3, mode: 2, max: 1 }, 'max must be at least min'],
    [{ min: -1e308, mode: 0, max: 1e308 }, 'max - min is finite'],
    [{ min: 0, mode: 0, max: 1, shape: -1 }, 'shape must be a number from 0'],
  ])('refuses %o', (options, message) => {
    expect(() => pert(options)).toThrow(message);
  });
});

it('gives the moments of the inverse gamma, where it has them', () => {
  const moments = [1, 2, 4]
    .map((shape) => inverseGamma({ shape, scale: 6 }))
    .map((d) => [d.mean, d.variance]);
  expect(moments).toEqual([
    [Infinity, NaN],
    [6, Infinity],
    [2, 2],
  ]);
});

describe('studentT with a location and scale', () => {
  const dist = studentT({ df: 4, location: 7, scale: 3 });

  it('shifts and stretches the standard draws and moments', () => {
    const standard = createRng(1).sample(studentT({ df: 4 }), 100);
    expect(createRng(1).sample(dist, 100)).toEqual(standard.map((t) => t * 3 + 7));
    expect([dist.mean, dist.variance]).toEqual([7, 18]);
  });

  it('lists them among its parameters only if they matter', () => {
    expect(dist.parameters).toEqual({ df: 4, location: 7, scale: 3 });
    expect(studentT({ df: 4, scale: 1 }).parameters).toEqual({ df: 4 });
  });

  it('is the normal for an infinite df', () => {
    const [t, z] = [studentT({ df: Infinity, location: 1, scale: 2 }), normal({ mean: 1, sd: 2 })];
    for (const curve of ['pdf', 'cdf', 'quantile']) expectClose(t[curve](0.1), z[curve](0.1));
    const narrow = studentT({ df: Infinity, scale: 1e-300 });
    expect([narrow.pdf(1e300), narrow.cdf(-1e300), narrow.cdf(1e300)]).toEqual([0, 0, 1]);
  });
});

it.each([
  // The density is 5 (1 - x)^4, so the mean is a sixth of the way from the cut to 1.
  [pert({ min: 0, mode: 0, max: 1 }), { min: 0.4 }, 0.5],
  // E[X; X > 1] = 1 - 1/e, and P(X > 1) = 1 - 2/e.
  [inverseGamma({ shape: 2 }), { min: 1 }, (Math.E - 1) / (Math.E - 2)],
  // E|t| = 1 for 4 degrees of freedom.
  [studentT({ df: 4, location: 7, scale: 3 }), { min: 7 }, 10],
])('truncates %#', (whole, cut, mean) => {
  const dist = truncated(whole, cut);
  expect(relativeError(dist.mean, mean)).toBeLessThan(1e-9);
  expect(misfit(createRng(1).sample(dist, 5e4), dist)).toBeLessThan(REJECT);
});
