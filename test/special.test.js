import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as variates from 'variates';
import { describe, expect, it } from 'vitest';
import * as kernel from '../src/engine/kernels.js';
import { RatioLaw } from '../src/special/beta-law.js';
import { GammaLaw } from '../src/special/gamma-law.js';
import { invertTail } from '../src/special/invert-tail.js';

const { beta, chiSquared, createRng, exponential, fisherF, gamma, normal, studentT } = variates;
const UPPER = { lowerTail: false };
const LOG = { log: true };
const LOG_UPPER = { lowerTail: false, log: true };

function expectClose(actual, expected, tolerance = 1e-12) {
  expect(actual === expected ? 0 : Math.abs(actual / expected - 1), `${actual} for ${expected}`).toBeLessThan(
    tolerance,
  );
}

const oracles = ['special', 'gamma-kin'].map((name) => new URL(`data/${name}.jsonl`, import.meta.url));
const rows = (process.env.SPECIAL_ORACLE ? [process.env.SPECIAL_ORACLE] : oracles).flatMap((file) =>
  readFileSync(file, 'utf8').trim().split('\n').map(JSON.parse),
);

it.each([...new Set(rows.map((row) => row[0]))])('%s agrees with mpmath', (family) => {
  const worst = {};
  for (const [, parameters, x, logPdf, ...logTails] of rows.filter((row) => row[0] === family)) {
    const dist = variates[family](parameters);
    const record = (name, actual, expected, unit = Math.abs(expected)) => {
      const error = actual === expected ? 0 : Math.abs(actual - expected) / Math.max(unit, 1e-300);
      if (!(error <= worst[name]?.error)) worst[name] = { error, parameters, x, actual, expected };
      expect(error, `${name} of ${JSON.stringify(parameters)} at ${x}`).toBeLessThan(1e-11);
    };
    record('pdf', dist.pdf(x), Math.exp(logPdf));
    record('log pdf', dist.pdf(x, LOG), logPdf, Math.max(1, Math.abs(logPdf)));
    logTails.forEach((logP, side) => {
      const lowerTail = side === 0;
      record('tail', dist.cdf(x, { lowerTail }), Math.exp(logP));
      record('log tail', dist.cdf(x, { lowerTail, log: true }), logP);
      if (!(logP < -1e-300)) return;
      // Where the tail is flat, the quantile can only be held to 1e-14 of the smaller tail's logarithm.
      const smaller = Math.min(...logTails);
      const slack = smaller < -1e9 ? 0 : 1e-3 * -smaller * Math.exp(smaller - logPdf);
      // With two tiny shapes it can be constant to the last bit, and then it does not determine x at all.
      if (1e-11 * slack > 1e-3 * Math.min(Math.abs(x), dist.support[1] - x)) return;
      record('quantile', dist.quantile(logP, { lowerTail, log: true }), x, Math.max(Math.abs(x), slack));
    });
  }
  expect(Object.keys(worst)).toHaveLength(5);
  if (process.env.SPECIAL_ORACLE) console.log(family, JSON.stringify(worst));
});

describe('saddle-point terms', () => {
  it('agree with exact factorials', () => {
    const { logBinomialTerm, logPoissonTerm, stirlingError } = kernel;
    let factorial = 1;
    let ways = 1;
    for (let n = 1; n <= 40; n++) {
      factorial *= n;
      ways = (ways * (41 - n)) / n;
      expectClose(Math.exp(stirlingError(n)), factorial / (Math.sqrt(2 * Math.PI * n) * (n / Math.E) ** n));
      expectClose(Math.exp(logPoissonTerm(n, 12.5)), (12.5 ** n * Math.exp(-12.5)) / factorial);
      expectClose(Math.exp(logBinomialTerm(n, 40 - n, 0.75, 0.25)), ways * 0.75 ** n * 0.25 ** (40 - n));
    }
  });

  it('do not round n p', () => {
    // The double 0.1 is 3602879701896397 / 2^55.
    const [x, n] = [10n ** 14n + 7n, 10n ** 15n + 1n];
    const exact = Number(x * 2n ** 55n - n * 3602879701896397n) / 2 ** 55;
    expectClose(kernel.binomialGap(Number(x), Number(n - x), 0.1, 0.9), exact, 1e-15);
  });

  it('handle certain outcomes', () => {
    const { deviance, logBinomialTerm: binomial, logPoissonTerm: poisson } = kernel;
    expect([poisson(0, 0), binomial(0, 0, 0, 1), binomial(0, 5, 0, 1), deviance(7, 7)]).toEqual([0, 0, 0, 0]);
    expect([poisson(3, 0), poisson(30, 0), binomial(2, 3, 0, 1), binomial(2, 3, 1, 0)]).toEqual(
      Array(4).fill(-Infinity),
    );
  });
});

describe('known answers', () => {
  it('has the textbook values', () => {
    expectClose(gamma({ shape: 2 }).cdf(2, UPPER), 0.40600584971, 1e-11);
    expectClose(gamma({ shape: 3, rate: 0.2 }).cdf(30), 0.938031195583, 1e-11);
    expectClose(beta({ shape1: 3, shape2: 6 }).cdf(0.5), 0.85546875);
    expect(beta({ shape1: 1, shape2: 4 }).pdf(0)).toBe(4);
    expect(beta({ shape1: 1, shape2: 1 }).pdf(0.3)).toBe(1);
    expectClose(chiSquared({ df: 2 }).quantile(0.05, UPPER), -2 * Math.log(0.05));
  });

  it('has the moments', () => {
    const moments = (dist) => [dist.mean, dist.variance];
    expect(moments(gamma({ shape: 3, scale: 2 }))).toEqual([6, 12]);
    expect(moments(chiSquared({ df: 3 }))).toEqual([3, 6]);
    expect(moments(beta({ shape1: 1, shape2: 3 }))).toEqual([0.25, 0.0375]);
    expect([1, 2, 4, Infinity].flatMap((df) => moments(studentT({ df })))).toEqual([
      NaN,
      NaN,
      0,
      Infinity,
      0,
      2,
      0,
      1,
    ]);
    expect([2, 4, 6, Infinity].flatMap((df2) => moments(fisherF({ df1: 4, df2 })))).toEqual([
      Infinity,
      NaN,
      2,
      Infinity,
      1.5,
      4.5,
      1,
      0.5,
    ]);
  });

  it('splits a beta of tiny shapes between its ends', () => {
    expectClose(beta({ shape1: 1e-49, shape2: 1e-40 }).cdf(0.5, UPPER), 1e-49 / (1e-49 + 1e-40));
    expect([...beta({ shape1: 1e-49, shape2: 1e-40 }).quantile([0.5, 1 - 1e-10])]).toEqual([0, 1]);
    const draws = createRng(1).sample(beta({ shape1: 1e-3, shape2: 1e-3 }), 10000);
    expect(draws.every((x) => x >= 0 && x <= 1)).toBe(true);
    expect(Math.abs(draws.filter((x) => x > 0.5).length - 5000)).toBeLessThan(250);
  });

  it('is right where x^2 overflows or the argument underflows', () => {
    expectClose(studentT({ df: 1 }).cdf(-1e300), 1e-300 / Math.PI);
    expectClose(studentT({ df: 1 }).quantile(1e-300), -1e300 / Math.PI);
    expectClose(studentT({ df: 2 }).cdf(1e300, LOG_UPPER), -600 * Math.LN10 - Math.LN2);
    expectClose(studentT({ df: 1 }).pdf(1e300, LOG), -600 * Math.LN10 - Math.log(Math.PI));
    expectClose(gamma({ shape: 1, scale: 1e300 }).cdf(1e-300, LOG), -600 * Math.LN10);
    // With df1 = 2 the upper tail is (1 + 2 x / df2)^(-df2 / 2).
    expectClose(fisherF({ df1: 2, df2: 1e200 }).cdf(1e-200), 1e-200);
    expectClose(fisherF({ df1: 2, df2: 2e-200 }).cdf(1e200), 1e-200 * 400 * Math.LN10);
  });

  it.each([1e60, 1e299, 1e305, Number.MAX_VALUE, Infinity])('reaches the limits at df %d', (df) => {
    for (const x of [1e-30, 1e-3, 0.7, 3, 30]) {
      for (const [dist, limit, at] of [
        [studentT({ df }), normal(), -x],
        [fisherF({ df1: 2, df2: df }), exponential(), x],
      ]) {
        expectClose(dist.pdf(at), limit.pdf(at), 1e-11);
        expectClose(dist.cdf(at), limit.cdf(at), 1e-11);
        expectClose(dist.quantile(-x, LOG), limit.quantile(-x, LOG), 1e-11);
      }
      expectClose(fisherF({ df1: df, df2: 2 }).cdf(x, LOG), -1 / x, 1e-11);
    }
  });
});

describe('edges of the parameters', () => {
  it.each([
    ['gamma', { shape: 0 }, 0],
    ['gamma', { shape: 2, scale: 0 }, 0],
    ['gamma', { shape: Infinity }, Infinity],
    ['gamma', { shape: 2, rate: 0 }, Infinity],
    ['gamma', { shape: 2, scale: Infinity }, Infinity],
    ['chiSquared', { df: 0 }, 0],
    ['beta', { shape1: 0, shape2: 2 }, 0],
    ['beta', { shape1: 2, shape2: Infinity }, 0],
    ['beta', { shape1: 2, shape2: 0 }, 1],
    ['beta', { shape1: Infinity, shape2: 0 }, 1],
    ['beta', { shape1: Infinity, shape2: Infinity }, 0.5],
    ['fisherF', { df1: Infinity, df2: Infinity }, 1],
  ])('%s %o is the point %d, as in R', (family, parameters, point) => {
    const dist = variates[family](parameters);
    expect([createRng(1).draw(dist), dist.quantile(0.3), dist.quantile(0)]).toEqual([point, point, 0]);
  });

  it('makes beta(0, 0) a fair coin', () => {
    const coin = beta({ shape1: 0, shape2: 0 });
    expect([...coin.pdf([0, 0.5, 1])]).toEqual([Infinity, 0, Infinity]);
    expect([...coin.cdf([-1, 0, 0.5, 1])]).toEqual([0, 0.5, 0.5, 1]);
    expect([...coin.quantile([0.3, 0.5, 0.7])]).toEqual([0, 0.5, 1]);
    expect(new Set(createRng(1).sample(coin, 100))).toEqual(new Set([0, 1]));
  });

  it.each([
    ['gamma', { shape: -1 }, /shape/],
    ['gamma', {}, /shape/],
    ['gamma', { shape: 1, rate: 0, scale: 1 }, /not both/],
    ['chiSquared', { df: Infinity }, /df/],
    ['beta', { shape1: 1, shape2: NaN }, /shape2/],
    ['beta', { shape1: 1e308, shape2: 1e308 }, /shape1 \+ shape2/],
    ['studentT', { df: 0 }, /df/],
    ['fisherF', { df1: 0, df2: 3 }, /df1/],
  ])('%s refuses %o', (family, parameters, message) => {
    expect(() => variates[family](parameters)).toThrow(message);
  });
});

const powerOfTen = (low, high) =>
  fc.noBias(fc.integer({ min: low * 1000, max: high * 1000 })).map((k) => 10 ** (k / 1000));
const anySize = fc.oneof(powerOfTen(-300, 300), powerOfTen(-20, 20), powerOfTen(-2, 3));
const numRuns = Number(process.env.SPECIAL_RUNS ?? 1000);

describe.each([
  ['gamma', (shape, scale) => gamma({ shape, scale })],
  ['beta', (shape1, shape2) => beta({ shape1, shape2 })],
  ['studentT', (df) => studentT({ df })],
  ['fisherF', (df1, df2) => fisherF({ df1, df2 })],
  [
    'fisherF with an infinite df',
    (df, side) => fisherF(side < 1 ? { df1: df, df2: Infinity } : { df1: Infinity, df2: df }),
  ],
])('%s from 1e-300 to 1e300', (_, make) => {
  it('has tails that are monotone and add to 1', () => {
    const property = fc.property(anySize, anySize, anySize, anySize, (a, b, x, step) => {
      const dist = make(a, b);
      const further = x * (1 + step);
      expect(dist.pdf(x)).toBeGreaterThanOrEqual(0);
      expect(Math.abs(dist.cdf(x) + dist.cdf(x, UPPER) - 1)).toBeLessThan(1e-14);
      expect(dist.cdf(x, LOG) * (1 + 1e-11) - 1e-300).toBeLessThanOrEqual(dist.cdf(further, LOG));
      expect(dist.cdf(further, LOG_UPPER) * (1 + 1e-11) - 1e-300).toBeLessThanOrEqual(dist.cdf(x, LOG_UPPER));
    });
    fc.assert(property, { seed: 1, numRuns });
  });

  it('has a quantile that inverts them', () => {
    const property = fc.property(anySize, anySize, anySize, fc.boolean(), (a, b, depth, lowerTail) => {
      const dist = make(a, b);
      const options = { lowerTail, log: true };
      const x = dist.quantile(-depth, options);
      const finite = Math.max(-Number.MAX_VALUE, Math.min(x, Number.MAX_VALUE));
      const margin = Math.abs(finite) * 1e-12 + 1e-320;
      const around = [dist.cdf(finite - margin, options), dist.cdf(finite + margin, options)];
      expect(Math.min(...around)).toBeLessThanOrEqual(-depth * (1 - 1e-11));
      expect(Math.max(...around)).toBeGreaterThanOrEqual(-depth * (1 + 1e-11));
    });
    fc.assert(property, { seed: 1, numRuns });
  });
});

describe('invertTail', () => {
  const laws = [
    ...[0.1, 0.5, 2.5, 30, 1e6].map((shape) => new GammaLaw(shape, 1)),
    ...[0.5, 2.5, 500].map((b) => new RatioLaw(0.5, b, 2)),
    new RatioLaw(4, 3, 1),
  ];

  it.each(laws)('takes about two evaluations for %o', (law) => {
    const counted = Object.create(law);
    let calls = 0;
    counted.tail = (...values) => {
      calls++;
      return law.tail(...values);
    };
    for (let i = 0.5; i < 200; i++) invertTail(counted, i / 200, true, false);
    if (process.env.SPECIAL_ORACLE) console.log(law, calls / 200);
    expect(calls / 200).toBeLessThan(3);
  });

  it.each([0, 1e-200, 1e200, NaN])('recovers from the guess %d', (guess) => {
    const law = Object.assign(new GammaLaw(1, 1), { guess: () => guess });
    expectClose(invertTail(law, 0.25, false, false), Math.log(4));
    expectClose(invertTail(law, 0.25, true, false), Math.log(4 / 3));
  });
});
