import { createRng, expectation, mixture, model, normal, simulate, sumOf, transform } from 'variates';
import { describe, expect, it } from 'vitest';

const COUNTED = 'total = 0; count = 0; while (total < 2) { u ~ uniform(); total += u; count += 1 }';
const counted = model(COUNTED, { outputs: ['count'] });
const MEAN_COUNT = Math.E ** 2 - Math.E;
const single = model('x ~ normal(); y = exp(x); hit = x > 7', { params: { k: 3, table: [1, 2] } });
const fan = model('w[1] = 1; for (t in 2:8) { r ~ normal(0.01, 0.1); w[t] = w[t - 1] * exp(r) }', {
  outputs: ['w[2]'],
});
const MEAN_WEALTH = Math.exp(7 * 0.015);
const options = { n: 2 ** 16, seed: 1 };

function expectNear({ value, standardError, warnings }, exact) {
  expect(Math.abs(value - exact)).toBeLessThan(4.5 * standardError);
  expect(standardError).toBeLessThan(0.02 * Math.abs(exact));
  expect(warnings).toEqual([]);
}

describe('the mean over a model', () => {
  it('is that of the runs which its key gives, whatever the formulas are', () => {
    const [high, low] = createRng(1).words(2);
    const runs = createRng({ seed: (high << 64n) | low })
      .stream(0)
      .sample(counted, 50_001);
    const mean = runs.reduce((sum, x) => sum + x) / runs.length;
    for (const f of ['count', (count) => count])
      expect(expectation(f, counted, { n: 50_001, seed: 1 }).value).toBeCloseTo(mean, 12);
    const { estimates } = expectation(['total', 'count'], counted, { n: 50_001, seed: 1 });
    expect(estimates[1].value).toBeCloseTo(mean, 12);
    // Wald's identity.
    expectNear(estimates[0], MEAN_COUNT / 2);
  });

  it('takes elements, reductions, params that the text leaves out, and further params', () => {
    expectNear(expectation('w[8]', fan, options), MEAN_WEALTH);
    expectNear(expectation('max(w[1:2]) > 1', fan, options), 0.539827837277029);
    const sum = expectation('k + sum(table) + more[2]', single, { ...options, params: { more: [1, 5] } });
    expect(sum).toMatchObject({ value: 11, standardError: 0, warnings: [] });
    expect(single.parameters.params).toEqual({});
  });

  it('gives a function the outputs in order, beside formulas', () => {
    const { estimates } = expectation([(_, y, hit) => y + hit, 'y'], single, options);
    expect(estimates[0].value).toBe(estimates[1].value);
    expectNear(estimates[0], Math.exp(0.5));
  });

  it('does not fail on what a run does not reach, or on an output that it does not use', () => {
    const picked = model('k ~ integers(0, 2); x ~ normal(); root = sqrt(x)', { params: { table: [3, 6] } });
    expectNear(expectation('k > 0 ? table[k] : 0', picked, options), 3);
  });

  it('stops at a tolerance, with a trace', () => {
    const result = expectation('count', counted, { tolerance: 4e-3, trace: true, seed: 1 });
    expectNear(result, MEAN_COUNT);
    expect(result.converged).toBe(true);
    expect(result.n).toBeLessThan(1e6);
    expect(result.trace.length).toBeGreaterThan(20);
  });

  it('takes controls in its names', () => {
    const controls = { f: 'total - count / 2', mean: 0 };
    const result = expectation('count', counted, { ...options, controls });
    expectNear(result, MEAN_COUNT);
    expect(result.varianceRatio).toBeGreaterThan(3);
  });

  it('mirrors each draw of a run of random length', () => {
    const result = expectation('count', counted, { n: 100_003, seed: 1, antithetic: true });
    expectNear(result, MEAN_COUNT);
    expect(result.varianceRatio).toBeGreaterThan(3);
    const first = model('first ~ uniform(); s = first; while (s < 3) { u ~ uniform(); s += u }');
    expect(expectation('first', first, { n: 100_003, antithetic: true }).value).toBeCloseTo(0.5, 14);
  });

  it.each(['sobol', 'latin', 'stratified'])('on %s points is that of the same variables', (method) => {
    const pair = model('a ~ normal(); b ~ normal()');
    for (const antithetic of [false, true]) {
      const settings = { ...options, method, antithetic };
      const own = expectation('exp(a / 2 + b / 4)', pair, settings);
      const plain = expectation('exp(a / 2 + b / 4)', { a: normal(), b: normal() }, settings);
      expect(own.value).toBeCloseTo(plain.value, 12);
      expectNear(expectation('w[8]', fan, settings), MEAN_WEALTH);
    }
  });

  it('pairs and places runs that are too large for a whole block', () => {
    const wide = model('a ~ normal(); z[1:20000] = a; k ~ integers(1, 20000); y = z[k]', { outputs: ['y'] });
    expect(expectation('y', wide, { n: 600, seed: 1, antithetic: true }).value).toBeCloseTo(0, 12);
    const { value } = expectation('y > 0', wide, { n: 1024, seed: 1, method: 'sobol' });
    expect(value).toBe(0.5);
  });

  it('has intervals that cover', () => {
    let covered = 0;
    for (let seed = 0; seed < 200; seed++) {
      const { interval } = expectation('count', counted, { n: 1000, seed, antithetic: seed % 2 === 0 });
      covered += interval[0] <= MEAN_COUNT && MEAN_COUNT <= interval[1];
    }
    expect(Math.abs(covered - 190)).toBeLessThan(10);
  });
});

describe('warnings', () => {
  const barrier = model('s = 0; hit = 0; while (s < 3) { u ~ uniform(); s += u; if (u > 2) hit = 1 }');

  it.each([
    ['count > 30', counted],
    ['max(w) > 1e5', fan],
    ['hit', single],
    ['hit', barrier],
    ['d', model('d ~ bernoulli(1e-12)')],
    [(x) => x > 9, single],
  ])('bound the probability of %s, which never happens', (f, of) => {
    const { interval, warnings } = expectation(f, of, options);
    expect(warnings).toEqual([expect.stringContaining('the event never fired')]);
    expect(interval[1]).toBeCloseTo(1 - 0.025 ** (1 / options.n), 12);
  });

  it.each([
    ['1e9 * max(x - 7, 0)', single],
    ['max(count - 30, 0)', counted],
    ['v[1] - v[2]', model('for (i in 1:2) { x ~ normal(); v[i] = max(x, 7) }')],
    ['v[k]', model('for (i in 1:2) v[i] = (2 - i) * 5; x ~ normal(); k = x > 7 ? 1 : 2')],
  ])('do not let %s converge on 0', (f, of) => {
    const result = expectation(f, of, { ...options, tolerance: 1e-9 });
    expect(result.converged).toBe(false);
    expect(result.interval[1]).toBeGreaterThan(0);
    expect(result.warnings[0]).toMatch(/^All 65536 evaluations gave 0/);
  });

  it('tell of a heavy tail, and of one that pairs hide', () => {
    const losses = model('k ~ poisson(2); s = 0; for (i in 1:k) { x ~ pareto(shape = 0.8); s += x }');
    expect(expectation('s', losses, options).warnings[0]).toMatch(/variance may be infinite/);
    const paired = { ...options, antithetic: true };
    expect(expectation('x + 1e9 * max(x - 6, 0)', single, paired).warnings[0]).toMatch(/does not at x = /);
    expect(expectation('2 * x', single, paired).warnings).toEqual([]);
  });
});

it.each([
  ['count', counted, { method: 'sobol' }, /same number of draws[\s\S]*u ~ uniform\(\).*\n +\^/],
  ['count', counted, { method: 'latin' }, /Latin/],
  ['sum(z)', model('z[1:40000] ~ normal()'), { method: 'latin' }, /up to 32768 draws a run.* 40000/],
  ['w', fan, {}, /this is an array/],
  ['w[9]', fan, {}, /9[\s\S]*\n {2}w\[9\]\n +\^/],
  ['w[1] = 0; w[2]', fan, {}, /cannot change the model's w/],
  ['cuont', counted, {}, /unknown name "cuont".*count/],
  ['log(x)', single, {}, /NaN[\s\S]*\n {2}log\(x\)\n {2}\^/],
  ['1 / (x > 0)', single, {}, /must be finite; it is Infinity at x = -/],
  ['y', single, { params: { x: 1 } }, /"x" is both a name of the model and a key of params/],
  ['y', single, { proposal: { x: normal() } }, /a model takes no proposal/],
  ['y', single, { controls: { f: 'z', mean: 0 } }, /in controls\[0\]\.f: unknown name/],
  [3, single, {}, /integrand must be a formula/],
])('refuses %s', (f, of, more, message) => {
  expect(() => expectation(f, of, { ...options, ...more })).toThrow(message);
});

describe('a model among other samplers', () => {
  const pair = model('a ~ normal(); b ~ normal(a, 1)');
  const doubled = model('a ~ exponential(); b = 2 * a', { outputs: ['b'] });

  it.each([{}, { antithetic: true }, { method: 'sobol' }])('is a variable, with %o', (more) => {
    expectNear(expectation('a * b * c', { 'a, b': pair, c: doubled }, { ...options, ...more }), 2);
    const walk = { init: { s: 0 }, noise: { z: doubled }, steps: 3, step: 's = s + z', value: 's' };
    expectNear(simulate(walk, { ...options, ...more }), 6);
  });

  it('is paired inside another model', () => {
    const outer = model('b ~ law', { params: { law: doubled } });
    const result = expectation('b', outer, { ...options, antithetic: true });
    expectNear(result, 2);
    // An exponential and its mirror image have a correlation of 1 - pi^2 / 6.
    expect(result.varianceRatio).toBeCloseTo(1 / (2 - Math.PI ** 2 / 6), 0);
  });

  it('says why a random number of draws cannot be paired there', () => {
    expect(() => expectation('x', { x: counted }, { antithetic: true })).toThrow(/fixed in number/);
  });

  it.each([
    ['transform', transform('a * b', { 'a, b': pair }), 1],
    ['sumOf', sumOf(counted, 3), 3 * MEAN_COUNT],
    ['mixture', mixture({ components: [counted, normal()], weights: [1, 3] }), MEAN_COUNT / 4],
  ])('is a part of %s', (_, x, mean) => expectNear(expectation('x', { x }, options), mean));
});
