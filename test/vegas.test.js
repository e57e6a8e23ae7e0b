import { readFileSync } from 'node:fs';
import { cauchy, createRng, expectation, integrate, model, normal, poisson, simulate } from 'variates';
import { createPool } from 'variates/parallel';
import { afterAll, describe, expect, it } from 'vitest';
import { AWKWARD, cube, PEAKED, SMOOTH, sumOver } from '../bench/vegas/integrands.js';
import { view } from '../src/engine/memory.js';
import { writeBlock } from '../src/engine/transfer.js';
import { withWorkspace } from '../src/engine/workspace.js';
import { adapted } from '../src/montecarlo/vegas/adaptation.js';
import { AxisMap } from '../src/montecarlo/vegas/axis-map.js';
import { hermiteMap } from '../src/reference/designs.js';
import { VEGAS_JOB } from './support/vegas-job.js';

const method = 'vegas';
const options = { method, n: 2e5, seed: 1 };
const unit = { x: [0, 1] };
const line = [-Infinity, Infinity];
const z = { z: normal() };
/** Normal tails, from R's pnorm. */
const BEYOND = { 4: 3.16712418331199e-5, 6: 9.86587645037698e-10 };

/** With 5 degrees of freedom, one run in 500 is over 6 standard errors off. */
function expectNear({ value, standardError }, exact, relativeError) {
  expect(Math.abs(value - exact)).toBeLessThanOrEqual(6 * standardError);
  expect(standardError / Math.abs(exact)).toBeLessThan(relativeError);
}

const runs = (count, { formula, dimensions }, more) =>
  Array.from({ length: count }, (_, seed) => integrate(formula, cube(dimensions), { method, seed, ...more }));
const errorOf = (results, { exact }) =>
  Math.hypot(...results.map(({ value }) => value / exact - 1)) / Math.sqrt(results.length);

describe('the map of an axis', () => {
  const through = (map, uniforms) =>
    withWorkspace((workspace) => {
      const [u, weights] = workspace.columns(2);
      writeBlock(u, uniforms);
      view(weights, uniforms.length).fill(1);
      map.apply(u, weights, uniforms.length);
      return [u, weights].map((block) => Array.from(view(block, uniforms.length)));
    });

  it.each([1, 2, 511])('is the plain spline at %i points', (count) => {
    const map = AxisMap.following(16, (u) => u ** 5);
    const rng = createRng(count);
    const uniforms = Array.from({ length: count }, () => rng.random());
    const [xs, slopes] = through(map, uniforms);
    uniforms.forEach((u, i) => {
      const { x, slope } = hermiteMap(map.edges, u);
      expect(xs[i] / x).toBeCloseTo(1, 12);
      expect(slopes[i] / slope).toBeCloseTo(1, 12);
    });
  });

  it('keeps a density everywhere, however long all the mass is found in one place', () => {
    let map = AxisMap.following(64, (u) => u);
    for (let round = 0; round < 40; round++) {
      const masses = Float64Array.from(
        { length: 64 },
        (_, b) => +(map.edges[b] <= 0.3 && 0.3 < map.edges[b + 1]),
      );
      map = adapted(map, masses, 1, 1);
    }
    const [, slopes] = through(
      map,
      Array.from({ length: 512 }, (_, i) => (i + 0.5) / 512),
    );
    expect(AxisMap.areEdges(map.edges)).toBe(true);
    expect(Math.min(...slopes)).toBeGreaterThan(0);
    expect(Math.min(...slopes)).toBeLessThan(1e-6);
    expect(Math.max(...slopes)).toBeLessThan(100);
  });
});

describe('accuracy', () => {
  // The better of GSL's and Cuba's errors at 10^6 evaluations is over 3e-4 on both.
  it.each([
    ['Gaussian peak, 4 dimensions', 3e-5],
    ['Gaussian peak, 8', 1.5e-4],
  ])('on %s is within %d', (name, limit) => {
    expect(errorOf(runs(4, PEAKED[name]), PEAKED[name])).toBeLessThan(limit);
  });

  it.each(Object.entries(SMOOTH))("on %s is within 3 times of Sobol's", (_, job) => {
    const [ours, sobol] = [method, 'sobol'].map((method) => errorOf(runs(20, job, { method, n: 3e4 }), job));
    expect(ours).toBeLessThan(3 * sobol);
  });

  it('gives intervals that cover, on peaks and with jumps or a ridge', () => {
    for (const [jobs, least] of [
      [PEAKED, 0.91],
      [AWKWARD, 0.9],
    ]) {
      const covers = Object.values(jobs).flatMap((job) =>
        runs(60, job, { n: 2e4 }).map(({ interval: [low, high] }) => low <= job.exact && job.exact <= high),
      );
      expect(covers.filter(Boolean).length / covers.length).toBeGreaterThan(least);
    }
  });

  it('finds a narrow peak, and one in 30 dimensions', () => {
    expectNear(integrate('dnorm(x, 0.813, 1e-5)', unit, options), 1, 1e-4);
    const peak = `exp(-${sumOver(30, (x, i) => `(${x} - ${0.3 + 0.013 * i})^2`)} / 0.0032)`;
    expectNear(integrate(peak, cube(30), { method, seed: 1 }), (0.0032 * Math.PI) ** 15, 1e-3);
  });

  it.each([1000, 2e4])('drops a map that is only noise, in 500 dimensions with n = %i', (n) => {
    const squares = sumOver(500, (x) => `${x}^2`);
    expectNear(integrate(squares, cube(500), { ...options, n }), 500 / 3, 1e-3);
  });

  it.each([4, 6])('finds a normal beyond %i', (t) => {
    const result = expectation(`z > ${t}`, z, options);
    expectNear(result, BEYOND[t], 1e-3);
  });

  it.each([1e-200, 1e200, -1])('scales with a factor of %d', (k) => {
    const at = (k) =>
      integrate(
        'k * dnorm(x, 0.3, 0.01) * dnorm(y, 0.6, 0.02)',
        { ...unit, y: [0, 1] },
        { ...options, params: { k } },
      );
    const [scaled, plain] = [at(k), at(1)];
    expect(scaled.value / k).toBeCloseTo(plain.value, 9);
    expect(scaled.standardError / Math.abs(k) / plain.standardError).toBeCloseTo(1, 4);
    expect(scaled.warnings).toEqual([]);
  });
});

describe('with the other options', () => {
  it('counts every evaluation of a function, and makes no more than n but for the probe', () => {
    for (const n of [1000, 1001, 4321, 70_000]) {
      let calls = 0;
      const bump = (x) => {
        calls++;
        return Math.exp(-200 * (x - 0.5) ** 2);
      };
      const result = integrate(bump, unit, { ...options, n });
      expectNear(result, Math.sqrt(Math.PI / 200), 1e-2);
      expect(result.n).toBeLessThanOrEqual(Math.min(n, calls));
      expect(result.n).toBeGreaterThan(0.9 * n);
      expect(calls - result.n).toBeLessThan(2000);
    }
  });

  it('serves integrands of very different sizes and places', () => {
    const list = ['1e-100 * dnorm(x, -20, 0.1)', '1e100 * dnorm(x, 3, 0.01)'];
    const { estimates } = integrate(list, { x: line }, options);
    expectNear(estimates[0], 1e-100, 1e-4);
    expectNear(estimates[1], 1e100, 1e-4);
  });

  it('stops at a tolerance, with a trace that counts the training', () => {
    const job = PEAKED['Gaussian peak, 8'];
    const [result] = runs(1, job, { tolerance: { relative: 1e-3 }, trace: true });
    expect(result).toMatchObject({ converged: true, warnings: [] });
    expect(result.n).toBeLessThan(1e6);
    expectNear(result, job.exact, 1e-3);
    expect(result.trace[0].n).toBeGreaterThan(2e5);
    expect(result.trace.at(-1).n).toBe(result.n);
  });

  it.each([{ integral: 1 }, { mean: 0.5 }])('takes a control with %o', (known) => {
    const args = ['dnorm(x, 0.5, 0.01) * (1 + x / 1e4)', { x: [0, 2] }];
    const result = integrate(...args, { ...options, controls: { f: 'dnorm(x, 0.5, 0.01)', ...known } });
    expectNear(result, 1.00005, integrate(...args, options).standardError / 100);
  });

  it('adapts proposals, densities, counts, models and paths', () => {
    expectNear(expectation('z > 6', z, { ...options, proposal: { z: cauchy() } }), BEYOND[6], 1e-3);
    expectNear(expectation('x', { x: cauchy() }, { ...options, logDensity: '-50 * (x - 20)^2' }), 20, 1e-5);
    expectNear(expectation('k == 9', { k: poisson({ lambda: 1 }) }, options), Math.exp(-1) / 362_880, 1e-3);
    expectNear(expectation('sum(e) > 8', model('e[1:4] ~ normal()'), options), BEYOND[4], 2e-2);
    const walk = { init: { s: 0 }, noise: z, steps: 4, step: 's = s + z', value: 's > 8' };
    expectNear(simulate(walk, options), BEYOND[4], 2e-2);
  });

  it('refuses what it cannot do', () => {
    expect(() => integrate('x', unit, { method, n: 999 })).toThrow(/at least 1000 with method 'vegas'/);
    expect(() => integrate('x', unit, { method, antithetic: true })).toThrow(/takes no antithetic/);
    expect(() => integrate('x0', cube(1112), { method })).toThrow(/'vegas' has 1111 dimensions/);
    expect(() => integrate('log(x - 0.5)', unit, options)).toThrow(/must be finite; it is NaN at x = /);
    const random = model('k ~ poisson(2); s = 0; for (i in 1:k) { e ~ normal(); s += e }');
    expect(() => expectation('s', random, options)).toThrow(/same number of draws/);
  });
});

describe('warnings', () => {
  it('say when training found nothing', () => {
    const { estimates } = integrate(['x', 'abs(x - 0.3) < 1e-12'], unit, options);
    expect(estimates[0].warnings).toEqual([]);
    expect(estimates[1].warnings[0]).toMatch(/^Training found nothing/);
  });

  it('suggest the method where a few values dominate another', () => {
    const job = PEAKED['Gaussian peak, 8'];
    expect(runs(1, job, { method: 'plain', n: 1e5 })[0].warnings[0]).toMatch(
      /One evaluation.*try method 'vegas'/,
    );
    const [own] = integrate('x^-0.9', unit, options).warnings;
    expect(own).toMatch(/variance/);
    expect(own).not.toMatch(/vegas/);
  });
});

describe('on a pool', () => {
  const pool = createPool({ threads: 2 });
  afterAll(() => pool.close());
  const [formula, bounds, own] = VEGAS_JOB;
  const direct = (more) => ({
    ...integrate(formula, bounds, { ...own, ...more }),
    seconds: expect.any(Number),
  });

  it('gives the same bits for several seeds at once', async () => {
    const seeds = [1, 2, 3].map((seed) => ({ seed, n: 1e6 }));
    const results = seeds.map((more) => pool.integrate(formula, bounds, { ...own, ...more }));
    expect(await Promise.all(results)).toEqual(seeds.map(direct));
  });

  it.each([{}, { n: 1e7, tolerance: 1e-6 }])('resumes to the same bits with %o', async (more) => {
    const saved = [];
    const onProgress = ({ checkpoint }) => saved.push(JSON.stringify(checkpoint));
    const expected = direct(more);
    expect(await pool.integrate(formula, bounds, { ...own, ...more, onProgress })).toEqual(expected);
    for (const resume of [saved[0], saved.at(-1)])
      expect(await pool.integrate(formula, bounds, { ...own, ...more, resume })).toEqual(expected);
  });

  // The file is the first checkpoint of VEGAS_JOB, and is never written anew. A later release may go on with another map.
  it('resumes a stored checkpoint', async () => {
    const resume = JSON.parse(readFileSync(new URL('data/checkpoint-vegas-1.json', import.meta.url), 'utf8'));
    const result = await pool.integrate(formula, bounds, { ...own, resume });
    expectNear(result, 1, 1e-3);
    expect(result.trace[0]).toEqual(resume.state.trace[0][0]);
    expect(result.n).toBeGreaterThan(resume.state.trace.at(-1)[0].n);
  });
});
