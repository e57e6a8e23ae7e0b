import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as variates from 'variates';
import { describe, expect, it } from 'vitest';
import { formOf } from '../src/distributions/form.js';
import { valuesOfNodes } from '../src/formula/nodes.js';
import { misfit, REJECT } from './support/fit.js';
import { relativeError, worstUlp } from './support/ulp.js';

const { createRng, expectation, generalizedExtremeValue, generalizedPareto, gumbel, laplace } = variates;
const { pareto, rayleigh, triangular, truncated } = variates;

// From test/oracles/further_families.py.
const { points, slopes } = JSON.parse(
  readFileSync(new URL('data/further-families.json', import.meta.url), 'utf8'),
);

/** Numbers that have underflowed are compared by their difference. */
const errorOf = (actual, expected) =>
  Math.abs(expected) < 1e-300 ? Math.abs(actual - expected) / 1e-300 : relativeError(actual, expected);

it.each([...new Set(points.map((row) => row.dist))])('%s agrees with mpmath to 1e-11', (family) => {
  for (const row of points.filter(({ dist }) => dist === family)) {
    const { params, x, logP, lowerTail, logPdf, logLower, logUpper, mean, variance } = row;
    const dist = variates[family](params);
    const errors = {
      // Near 0 a log density is held to the density's own relative error.
      logPdf: Math.abs(dist.pdf(x, { log: true }) - logPdf) / Math.max(1, Math.abs(logPdf)),
      pdf: errorOf(dist.pdf(x), Math.exp(logPdf)),
      logLower: errorOf(dist.cdf(x, { log: true }), logLower),
      logUpper: errorOf(dist.cdf(x, { log: true, lowerTail: false }), logUpper),
      lower: errorOf(dist.cdf(x), Math.exp(logLower)),
      upper: errorOf(dist.cdf(x, { lowerTail: false }), Math.exp(logUpper)),
      logQuantile: errorOf(dist.quantile(logP, { log: true, lowerTail }), x),
      ...(logP > -700 && { quantile: errorOf(dist.quantile(Math.exp(logP), { lowerTail }), x) }),
      ...('mean' in row && { mean: errorOf(dist.mean, mean) }),
      ...('variance' in row && { variance: errorOf(dist.variance, variance) }),
    };
    for (const [name, error] of Object.entries(errors))
      expect.soft(error, `${name} of ${JSON.stringify(row)}`).toBeLessThan(1e-11);
  }
});

/** The partial derivatives of each operation, from its arguments and its value. */
const PARTIALS = {
  add: () => [1, 1],
  subtract: () => [1, -1],
  negate: () => [-1],
  multiply: ([a, b]) => [b, a],
  divide: ([, b], value) => [1 / b, -value / b],
  exp: (_, value) => [value],
  expm1: (_, value) => [value + 1],
  log: ([a]) => [1 / a],
  log1p: ([a]) => [1 / (1 + a)],
  min: ([a, b]) => (a < b ? [1, 0] : [0, 1]),
  max: ([a, b]) => (a > b ? [1, 0] : [0, 1]),
  ifelse: ([test]) => (test ? [0, 1, 0] : [0, 0, 1]),
};

/** A formula's derivative in its first variable, in reverse mode, where a NaN in an untaken branch gets through. */
function slopeOf(tree, point) {
  const values = valuesOfNodes(tree, [...tree.nodes.keys()], point);
  const adjoints = new Map([[tree.result, 1]]);
  let slope = 0;
  for (let id = tree.result; id >= 0; id--) {
    if (!adjoints.has(id)) continue;
    const { op, args, value } = tree.nodes[id];
    if (op === 'variable' && value === 0) slope += adjoints.get(id);
    const partials =
      PARTIALS[op]?.(
        args.map((arg) => values[arg]),
        values[id],
      ) ?? [];
    for (const [i, partial] of partials.entries())
      adjoints.set(args[i], (adjoints.get(args[i]) ?? 0) + adjoints.get(id) * partial);
  }
  return slope;
}

it('keeps the slopes in shape of the descriptors accurate at and near 0', () => {
  expect(slopes).toHaveLength(30);
  for (const { dist, params, x, logPdf, quantile } of slopes) {
    const form = formOf(variates[dist].descriptor, params);
    const at = (text, name, value) => slopeOf(form.tree(text, [name]), [...Object.values(params), value]);
    const where = `${dist} at shape ${params.shape}`;
    expect(relativeError(at(form.formulas.logDensity, 'x', x), logPdf), where).toBeLessThan(1e-11);
    expect(relativeError(at(form.formulas.quantile, 'p', 0.9), quantile), where).toBeLessThan(1e-11);
  }
});

describe('parameters from 1e-300 to 1e300', () => {
  const size = fc
    .oneof(fc.integer({ min: -3000, max: 3000 }), fc.integer({ min: -20, max: 20 }))
    .map((k) => 10 ** (k / 10));
  const signed = fc.tuple(size, fc.constantFrom(-1, 0, 1)).map(([x, sign]) => x * sign + 0);
  const corners = fc.tuple(signed, signed, signed).map((three) => three.sort((a, b) => a - b));
  const place = { location: signed, scale: size };
  it.each([
    ['triangular', corners.map(([min, mode, max]) => ({ min, mode, max }))],
    ['laplace', fc.record(place)],
    ['gumbel', fc.record(place)],
    ['rayleigh', fc.record({ scale: size })],
    ['pareto', fc.record({ shape: size, scale: size })],
    ['generalizedPareto', fc.record({ shape: signed, ...place })],
    ['generalizedExtremeValue', fc.record({ shape: signed, ...place })],
  ])('give %s no NaN, and arrays the bits of single calls', (family, parameters) => {
    const property = fc.property(parameters, signed, size, (options, x, depth) => {
      const dist = variates[family](options);
      const [low, high] = dist.support;
      const ps = [1e-300, 1e-9, 0.3, 0.5, 0.9, 1 - 1e-15];
      const quantiles = ps.map((p) => dist.quantile(p));
      const far = [true, false].map((lowerTail) => dist.quantile(-depth, { log: true, lowerTail }));
      const values = [
        ...createRng(1).sample(dist, 40),
        ...quantiles,
        ...far,
        dist.mean === Infinity ? low : dist.mean,
      ];
      expect(values.filter((value) => !(value >= low && value <= high))).toEqual([]);
      expect(dist.variance >= 0 || dist.mean === Infinity).toBe(true);
      for (const at of [x, low, high, ...quantiles]) {
        expect(dist.pdf(at)).toBeGreaterThanOrEqual(0);
        expect(dist.cdf(at, { log: true })).toBeLessThanOrEqual(0);
        expect(dist.cdf(at) + dist.cdf(at, { lowerTail: false })).toBeCloseTo(1, 12);
      }
      const inside = [x, ...quantiles].filter((at) => at > low && at < high);
      for (const [method, few] of [
        ['pdf', inside],
        ['cdf', inside],
        ['quantile', ps],
      ]) {
        const many = dist[method](new Array(256).fill(few).flat()).subarray(0, few.length);
        expect(
          worstUlp(
            many,
            few.map((at) => dist[method](at)),
          ),
          method,
        ).toBe(0);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe('edges', () => {
  it('has infinite moments, and no variance about an infinite mean', () => {
    const moments = ({ mean, variance }) => [mean, variance];
    expect([2, 1].map((shape) => moments(pareto({ shape })))).toEqual([
      [2, Infinity],
      [Infinity, NaN],
    ]);
    for (const make of [generalizedPareto, generalizedExtremeValue]) {
      expect(make({ shape: 0.5 }).variance).toBe(Infinity);
      expect(moments(make({ shape: 1 }))).toEqual([Infinity, NaN]);
    }
  });

  it('has the density at the ends', () => {
    expect([...triangular({ min: 0, mode: 0, max: 4 }).pdf([0, 4])]).toEqual([0.5, 0]);
    expect([...triangular({ min: 0, mode: 4, max: 4 }).pdf([0, 4])]).toEqual([0, 0.5]);
    for (const make of [generalizedPareto, generalizedExtremeValue]) {
      const laws = [-0.3, -1, -3].map((shape) => make({ shape }));
      expect(laws.map((law) => law.pdf(law.support[1]))).toEqual([0, 1, Infinity]);
    }
    expect(generalizedExtremeValue({ shape: 0.5 }).pdf(-2)).toBe(0);
    expect([rayleigh().pdf(0), pareto({ shape: 1 }).pdf(1)]).toEqual([0, 1]);
  });

  it.each([
    [triangular({ min: 3, mode: 3, max: 3 }), 3],
    [laplace({ location: 3, scale: 0 }), 3],
    [gumbel({ location: 3, scale: 0 }), 3],
    [rayleigh({ scale: 0 }), 0],
  ])('makes a constant of a degenerate law: %#', (dist, point) => {
    expect([createRng(1).draw(dist), dist.quantile(0.3), dist.mean, dist.variance]).toEqual([
      point,
      point,
      point,
      0,
    ]);
    const form = formOf(variates[dist.family].descriptor, dist.parameters);
    const at = (text, name, value) => {
      const tree = form.tree(text, [name]);
      return valuesOfNodes(tree, [tree.result], [...Object.values(dist.parameters), value])[0];
    };
    expect(form.formulas.tails.map((text) => at(text, 'x', point))).toEqual([1, 0]);
    expect(at(form.formulas.quantile, 'p', 0.3)).toBe(point);
  });

  it.each([
    [{ min: 2, mode: 1, max: 0 }, 'max must be at least min; got 0'],
    [{ min: 0, mode: -1, max: 1 }, 'mode must be from min to max; got -1'],
    [{ min: -1e308, mode: 0, max: 1e308 }, 'max - min is finite'],
    [{ min: 0, max: 1 }, 'mode must be a finite number'],
  ])('refuses the triangle %o', (options, message) => {
    expect(() => triangular(options)).toThrow(message);
  });
});

describe.each([
  // Each mean is exact: the laws forget, or rescale, what lies below the cut.
  [triangular({ min: 0, mode: 1, max: 4 }), 2.5, 3],
  [laplace({ location: 1, scale: 2 }), 2000, 2002],
  [gumbel({ scale: 2 }), 2000, 2002],
  [rayleigh({ scale: 2 }), 1e-9, Math.sqrt(2 * Math.PI)],
  [pareto({ shape: 5 }), 1e6, 1.25e6],
  [generalizedPareto({ shape: -0.25 }), 3, 3.2],
  [generalizedExtremeValue({ shape: 0.2 }), 1e6, 1e6 + (1 + 0.2e6) / 0.8],
])('as a part of other laws: $family', (dist, min, mean) => {
  it('is truncated', () => {
    const tail = truncated(dist, { min });
    expect(relativeError(tail.mean, mean)).toBeLessThan(1e-9);
    expect(misfit(createRng(1).sample(tail, 2e4), tail)).toBeLessThan(REJECT);
  });

  it('takes Sobol points', () => {
    const { value, standardError } = expectation('x', { x: dist }, { n: 65536, seed: 1, method: 'sobol' });
    expect(Math.abs(value - dist.mean)).toBeLessThan(REJECT * standardError + 1e-12);
  });
});
