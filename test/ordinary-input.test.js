import * as variates from 'variates';
import * as diagnostics from 'variates/diagnostics';
import { createPool } from 'variates/parallel';
import { setSeed } from 'variates/r';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readDistribution } from '../src/cli/distribution-text.js';

const { createRng, lcg, MINSTD, multivariateNormal, normal, simulate, uniform } = variates;
const { ksTest, summary } = diagnostics;

describe("a path's step", () => {
  const run = (step, init = { w: 0, top: 0 }, params = {}) =>
    simulate(
      { init, noise: { z: normal() }, steps: 4, step, value: Object.keys(init)[0] },
      { n: 2000, seed: 1, params },
    );

  it('warns of a name that is never read', () => {
    expect(run('w = w + z; tpo = max(top, w)').warnings).toEqual([
      expect.stringMatching(/"tpo".*never read.*mean "top"/),
    ]);
    expect(run('w = w + z; z = 2 * z').warnings).toEqual([expect.stringContaining('"z"')]);
    expect(run('W = w + 1; w + z', { w: 0 }).warnings).toEqual([expect.stringContaining('"W"')]);
  });

  it.each([
    'w = w + z',
    'd = z; d = 2 * d; w = w + d; top = max(top, w)',
    'z = 2 * z; 𝑤 = w + z',
    'e = 0; w = z + e',
  ])('does not warn of %s', (step) => expect(run(step).warnings).toEqual([]));

  it('compares names in NFKC', () => {
    expect(run('s = s + 𝑡', { s: 0 }).value).toBe(10);
    expect(run('s = s + t', { s: 0 }, { 𝑡: 2 }).value).toBe(8);
    expect(run('s = s + t', { s: 0, 𝑡: 3 }).value).toBe(12);
    expect(run((mu) => ({ '\u03bc': mu + 1 }), { '\u00b5': 0 }).value).toBe(4);
  });
});

describe('summary', () => {
  it('is exact for round numbers, at any offset', () => {
    for (const offset of [0, 1e9, -1e15])
      for (const n of [3, 4, 10, 11, 1001]) {
        const { mean, variance } = summary(Array.from({ length: n }, (_, i) => offset + i + 1));
        expect([mean, variance]).toEqual([offset + (n + 1) / 2, (n * (n + 1)) / 12]);
      }
    expect(summary([1, 2, 3]).sd).toBe(1);
    expect(summary([0.1, 0.1, 0.1])).toMatchObject({ mean: 0.1, variance: 0 });
  });
});

describe('options that would be ignored', () => {
  const x = [0.1, 0.5, 0.7];
  const families = [
    ...'bernoulli beta binomial categorical cauchy chiSquared dirichlet exponential fisherF gamma'.split(' '),
    ...'geometric hypergeometric integers logNormal logistic multinomial multivariateNormal normal'.split(
      ' ',
    ),
    ...'negativeBinomial poisson studentT studentizedRange uniform weibull'.split(' '),
  ];

  it.each([
    ...families.map((name) => [name, [{}]]),
    ...['histogram', 'density', 'ecdf'].map((name) => [name, [x, {}]]),
    ['summary', [x]],
    ['lagPairs', [x, 1]],
    ['ksTest', [x, x]],
    ['qq', [x, x, {}]],
    ['chiSquareTest', [[5, 5], undefined, {}]],
    ['bootstrap', [x, Math.max, {}]],
    ['permutationTest', [x, x, Math.max, {}]],
    ['simulate', [{}, {}]],
    ...['createRng', 'restoreRng', 'lcg', 'mixture', 'inverseTransform'].map((name) => [name, [{}]]),
    ['truncated', [normal(), { min: 0 }]],
    ['transform', ['a', { a: normal() }, {}]],
    ['sumOf', [normal(), 2]],
    ['importanceResample', [createRng(1), {}]],
  ])('are refused by %s', (name, args) => {
    expect(() => (variates[name] ?? diagnostics[name])(...args, { probs: [0.1] })).toThrow(
      `${name}: the extra argument { probs`,
    );
  });

  it.each([
    ['draw', [normal()]],
    ['sample', [normal(), 3]],
    ['fill', [normal(), new Float64Array(3)]],
    ['blocks', [normal(), 3]],
    ['shuffle', [[1, 2, 3]]],
    ['choice', [3, 2, {}]],
    ['words', [3]],
    ['stream', [3]],
  ])('are refused by rng.%s, which stays where it was', (name, args) => {
    const rng = createRng(1);
    expect(() => rng[name](...args, { seed: 1 })).toThrow(`rng.${name}: the extra argument { seed`);
    expect(rng.random()).toBe(createRng(1).random());
  });

  it("are refused by R's functions and the congruential generator", () => {
    const r = setSeed(1);
    const calls = [
      ...['runif', 'rnorm', 'rcauchy', 'rlogis', 'rweibull', 'rlnorm'].map((name) => [r[name], 3, 1, 2]),
      [r.rexp, 3, 1],
      [r.sample, 3, 2, false, null],
      [setSeed, 1, {}],
      ...['states', 'uniforms'].map((name) => [(...args) => lcg(MINSTD)[name](...args), 3]),
    ];
    for (const [f, ...args] of calls) expect(() => f(...args, { seed: 1 })).toThrow(/extra argument/);
  });

  it('are refused by the estimators, the searches and the processes', () => {
    const rng = createRng(1);
    const target = { density: 'x', proposal: uniform() };
    const calls = [
      [variates.expectation, 'x', { x: normal() }, {}],
      [variates.integrate, 'x', { x: [0, 1] }, {}],
      [variates.sobol, { dimensions: 1 }],
      [(...args) => variates.sobol({ dimensions: 1 }).sample(...args), 4],
      [variates.rejection, target],
      [(...args) => variates.rejection(target).run(...args), rng, 4],
      [variates.fromDensity, { density: 'exp(-x^2)' }],
      [variates.poissonProcess, rng, { rate: 1, until: 1 }],
      [variates.randomWalk, rng, { steps: 3 }],
      [variates.brownianMotion, rng, { steps: 3 }],
    ];
    for (const [f, ...args] of calls) expect(() => f(...args, { seed: 1 })).toThrow(/extra argument/);
  });

  it('are refused by a pool', async () => {
    const pool = createPool({ threads: 1 });
    onTestFinished(() => pool.close());
    for (const [name, ...args] of [
      ['sample', normal(), 3],
      ['expectation', 'x', { x: normal() }],
      ['integrate', 'x', { x: [0, 1] }],
      ['simulate', {}],
    ])
      await expect(pool[name](...args, {}, { seed: 1 })).rejects.toThrow(/extra argument/);
  });

  it('are refused in other forms', () => {
    expect(() => createRng(1, 'pcg64')).toThrow('Write createRng({ seed, algorithm })');
    expect(() => normal(0, 1)).toThrow(/an object like/);
    expect(() => readDistribution('sample', 'sumOf(normal(), 3, sd=2)')).toThrow(/unknown option "sd"/);
    expect(() => ksTest(x, uniform(), 'less')).toThrow(/two-sided/);
    expect(() => normal().cdf(1, { lowerTail: false }, { log: true })).toThrow(/extra argument/);
    expect(() => normal(new Map([['mean', 1]]))).toThrow(/got a Map/);
  });

  it('do not include what map passes', () => {
    const rng = createRng(1);
    expect([7, 8].map(createRng).map(({ seed }) => seed)).toEqual([7, 8]);
    expect([7, 8].map(rng.stream, rng).map(({ path }) => path)).toEqual([[7], [8]]);
    expect([1, 2].map((mean) => normal({ mean, sd: 0 })).map(rng.draw, rng)).toEqual([1, 2]);
    expect([rng.save()].map(variates.restoreRng)[0].random()).toBe(rng.random());
    expect(() => new Set([[1, 2]]).forEach(rng.shuffle, rng)).not.toThrow();
    expect([[1, 3], [5]].map(summary).map(({ mean }) => mean)).toEqual([2, 5]);
    expect([{ mean: 1 }, { mean: 2 }].map(normal).map(({ mean }) => mean)).toEqual([1, 2]);
  });
});

describe('a covariance that was stored rounded', () => {
  const matrix = (size, entry) =>
    Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
  const smooth = (i, j) => Math.exp(-0.005 * (i - j) ** 2);

  it.each([
    ['in single precision', (i, j) => Math.fround(smooth(i, j)), 1e-6],
    ['in single precision, then scaled', (i, j) => Math.fround(smooth(i, j)) * 1.1 ** (i + j), 1e-6],
    ['to 6 decimals', (i, j) => +smooth(i, j).toFixed(6), 1e-5],
    ['to 3 decimals', (i, j) => +smooth(i, j).toFixed(3), 1e-2],
    ['to 4 decimals, then in single precision', (i, j) => Math.fround(smooth(i, j).toFixed(4)), 1e-3],
    ['to 5 digits', (i, j) => +(smooth(i, j) * 1.7 ** (i + j)).toPrecision(5), 1e-3],
    ['with every error one way', (i, j) => (i === j ? 1 : -0.02041), Math.SQRT2 * (49 * 0.02041 - 1)],
  ])('%s has a factor that is as close', (_, entry, tolerance) => {
    const covariance = matrix(50, entry);
    for (const method of ['cholesky', 'svd']) {
      const { factor, shrinkage } = multivariateNormal({ covariance, factor: method });
      const errors = matrix(50, (i, j) => {
        const product = factor[i].reduce((sum, f, k) => sum + f * factor[j][k], 0);
        return Math.abs(product - covariance[i][j]) / Math.sqrt(covariance[i][i] * covariance[j][j]);
      });
      expect(shrinkage).toBeLessThan(tolerance);
      expect(Math.max(...errors.flat())).toBeLessThanOrEqual(shrinkage * 1.001);
    }
  });

  it.each([
    [
      'chosen correlations',
      [
        [1, 0.9, 0.7],
        [0.9, 1, 0.3],
        [0.7, 0.3, 1],
      ],
    ],
    [
      'a correlation above 1',
      [
        [1, 1.0001],
        [1.0001, 1],
      ],
    ],
    [
      'whole numbers',
      [
        [100, 201],
        [201, 400],
      ],
    ],
    ['a wrong entry', matrix(50, (i, j) => (i + j === 1 ? 0.98 : +smooth(i, j).toFixed(4)))],
    ['a small negative eigenvalue', matrix(50, (i, j) => Math.fround(smooth(i, j) - (i === j ? 1e-4 : 0)))],
  ])('is no excuse for %s', (_, covariance) => {
    expect(() => multivariateNormal({ covariance })).toThrow(/semidefinite/);
  });
});

it("compares the names in a command's distribution in NFKC, and keeps its powers", () => {
  const read = (text, params) => readDistribution('sample', text, params);
  expect(read('𝑛ormal(𝑚ean = 2², ｓd = 3)').parameters).toMatchObject({ mean: 4, sd: 3 });
  expect(read('mixture(𝑐(𝑛ormal(1), normal(3)))').mean).toBe(2);
  expect(read('normal(beta)', { 𝑏eta: 5 }).mean).toBe(5);
  expect(read('normal(𝑏eta)', { beta: 5 }).mean).toBe(5);
  expect(() => read('normal(sd = 1, ｓd = 2)')).toThrow(/sd twice/);
});
