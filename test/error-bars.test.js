import * as variates from 'variates';
import { describe, expect, it } from 'vitest';
import { REJECT } from './support/fit.js';
import { TECHNIQUES, tally } from './support/ordinary-integrands.js';

const { beta, categorical, cauchy, expectation, fromDensity, gamma, integers, integrate, inverseTransform } =
  variates;
const { mixture, multinomial, normal, poisson, simulate, studentT, truncated, uniform } = variates;

const z = { x: normal() };
const unit = { x: [0, 1] };
const line = [-Infinity, Infinity];
const options = { n: 2 ** 17, seed: 1 };
const stopping = { ...options, tolerance: 1e-3 };
const pairs = { antithetic: true };
const control = { controls: { f: 'x', mean: 0 } };
const walk = (step, value) => ({ init: { s: 0 }, noise: { z: normal() }, steps: 4, step, value });
const holds = ({ interval: [low, high] }, exact) => low <= exact && exact <= high;

function expectGoesOn({ converged, n, warnings }, words) {
  expect([converged, n]).toEqual([false, options.n]);
  expect(warnings).toEqual([expect.stringMatching(words), expect.stringContaining('not met')]);
}

describe('a run with a tolerance', () => {
  it('goes on while it has seen no variation, or one value dominates', () => {
    expectGoesOn(expectation('1e9 * max(x - 5, 0)', z, stopping), /All 131072 evaluations gave 0/);
    expectGoesOn(integrate('dnorm(x, 1000, 1)', { x: line }, stopping), /One evaluation holds|only 1 time/);
  });

  it('looks into the tails of a function too', () => {
    const f = (x) => x * x + 1e9 * Math.max(x - 5, 0);
    expectGoesOn(expectation(f, z, { ...stopping, tolerance: 0.1 }), /A tail that/);
  });

  it('converges once the doubt is gone', () => {
    const result = expectation('x > 4', z, { seed: 1, tolerance: 1e-3 });
    expect([result.converged, result.warnings]).toEqual([true, []]);
    expect(Math.round(result.value * result.n)).toBeGreaterThanOrEqual(10);
  });

  it('converges only if every integrand of a list does', () => {
    expect(expectation(['x / 100', 'max(x - 6, 0)'], z, stopping).converged).toBe(false);
  });

  it.each([
    ['3', z, {}, 3],
    ['x - x', z, {}, 0],
    ['exp(0 * x)', z, {}, 1],
    ['x', { x: normal({ mean: 2, sd: 0 }) }, {}, 2],
    ['x^3', z, pairs, 0],
    [(x) => x, z, pairs, 0],
    ['2 * x + 1', z, control, 1],
    ['x > 0', z, pairs, 0.5],
    ['x > 0', z, { method: 'sobol' }, 0.5],
    ['floor(4 * x)', { x: uniform() }, { method: 'latin' }, 1.5],
    ['1', z, { proposal: { x: cauchy() }, selfNormalize: true }, 1],
    ['x > 9', z, {}, 0],
    ['max(x, 2)', { x: uniform() }, {}, 2],
    ['sin(x) * (x > 9)', z, {}, 0],
  ])('stops at once on the exact problem %s, case %#', (f, variables, more, exact) => {
    const result = expectation(f, variables, { ...stopping, ...more });
    expect(result).toMatchObject({ converged: true, n: 65_536, warnings: [] });
    expect(result.value).toBeCloseTo(exact, 12);
  });

  it('does not wait for a warning that no further evaluation can remove', () => {
    const more = { seed: 1, tolerance: 0.01 };
    const proposal = { x: truncated(normal(), { min: 0 }) };
    expect(expectation('x', z, { ...more, proposal })).toMatchObject({ converged: false, n: 65_536 });
    expect(expectation(() => 2, z, more)).toMatchObject({ converged: false, n: 65_536, value: 2 });
  });
});

describe('the interval when every value was the same', () => {
  const unseen = 1 - 0.025 ** (1 / options.n);
  it.each([
    ['x > 9', [0, unseen]],
    [(x) => x > 9, [0, unseen]],
    ['x > 9 ? -50 : 2', [2 - 52 * unseen, 2]],
    ['max(x - 9, 0)', [0, Infinity]],
    ['sin(x) * (x > 9)', [-unseen, unseen]],
    [(x) => Math.max(x - 9, 0), line],
  ])('comes from the range of %s', (f, [low, high]) => {
    const { interval, warnings } = expectation(f, z, options);
    expect(interval).toEqual([expect.closeTo(low, 12), expect.closeTo(high, 12)]);
    expect(warnings).toHaveLength(1);
  });

  it('is unbounded under weights, in a trace too', () => {
    const { interval, trace } = integrate(
      'dnorm(x)',
      { x: [-1e4, Infinity] },
      { n: 1000, seed: 1, trace: true },
    );
    expect([interval, trace[0].interval]).toEqual([line, line]);
  });
});

describe.each([pairs, control, { method: 'sobol' }, { method: 'latin' }])('with %o', (more) => {
  it.each(['x + 1e9 * max(x - 5, 0)', (x) => x - 1e9 * (x < -6), 'x + exp(20 * (x - 5.5))'])(
    'the unseen tail of %s is reported',
    (f) => expectGoesOn(expectation(f, z, { ...stopping, ...more }), /cancelled, but|A tail that|pair holds/),
  );
});

describe('other hidden parts', () => {
  it.each([
    [
      'a case that no point reached',
      () => expectation('x + 1e9 * (abs(x - 1) < 1e-9)', z, { ...options, ...pairs }),
    ],
    ['few hits beside what pairs cancel', () => expectation('x + (x > 4)', z, { ...options, ...pairs })],
    [
      'few hits beside what a control explains',
      () => expectation('x + (x > 4)', z, { ...options, ...control }),
    ],
    ['a tail of a path', () => simulate(walk('s = s + z / 2', 's + 1e9 * (s > 6)'), options)],
    [
      'a tail of one of two variables',
      () => expectation('x + 1e9 * (y < -6)', { ...z, y: normal() }, options),
    ],
    ['a tail, in a short run', () => expectation('x + 1e9 * max(x - 5, 0)', z, { n: 50, seed: 1 })],
  ])('warns of %s', (_, run) => expect(run().warnings).toHaveLength(1));

  it('warns of an infinite variance in most samples of 100', () => {
    const runs = Array.from({ length: 200 }, (_, seed) =>
      expectation('x', { x: cauchy() }, { n: 100, seed }),
    );
    expect(runs.filter(({ warnings }) => warnings.length > 0).length).toBeGreaterThan(100);
  });

  it('calls a function n times in an ordinary run, and survives one that throws where only the probe goes', () => {
    let calls = 0;
    expectation((x) => x + 0 * calls++, z, options);
    expect(calls).toBe(options.n);
    const guarded = (x) => {
      if (Math.abs(x) > 7) throw new Error('too far');
      return x * x;
    };
    expect(holds(expectation(guarded, z, { ...options, method: 'sobol', level: 0.9999 }), 1)).toBe(true);
  });
});

describe('replicates that agree at a jump', () => {
  it('allow for it in a short run of a function', () => {
    const f = (x) => Math.exp(x) + (x < 0.50001);
    expect(holds(integrate(f, unit, { n: 1024, seed: 1, method: 'sobol' }), Math.E - 0.49999)).toBe(true);
  });

  const exact = Math.exp(0.3) - 1;
  it.each(['x < 0.3 ? exp(x) : 0', (x) => (x < 0.3 ? Math.exp(x) : 0)])('allow for it in %s', (f) => {
    const result = integrate(f, unit, { method: 'sobol', tolerance: 1e-8, n: 2 ** 21, seed: 40 });
    expect([result.converged, holds(result, exact)]).toEqual([false, true]);
  });

  it.each(['sobol', 'stratified', 'latin'])('allow for a sliver that every %s replicate missed', (method) => {
    expect(holds(integrate('x < 0.500001', unit, { ...options, method }), 0.500001)).toBe(true);
  });

  it('leave the error of a kink alone', () => {
    const { standardError } = integrate('max(x, 0.3)', unit, { ...options, method: 'sobol' });
    expect(standardError).toBeLessThan(0.01 / options.n);
  });
});

describe('draws that round onto a bound', () => {
  const short = { n: 20_000, seed: 1 };
  const crowded = { x: beta({ shape1: 1, shape2: 0.1 }) };
  it.each([
    () => integrate('(1 - x)^-0.9', unit, { ...short, proposal: crowded }),
    () => expectation('(1 - x)^0.01', crowded, short),
    () => expectation('x^0.001', { x: gamma({ shape: 0.001 }) }, short),
  ])('are reported in case %#', (run) => expect(run().warnings.join()).toContain('round onto its bound'));

  it('do no harm where the integrand is the same beside it, or the bound is 0', () => {
    expect(expectation('x', crowded, short).warnings).toEqual([]);
    const proposal = { x: beta({ shape1: 0.1, shape2: 1 }) };
    expect(integrate('x^-0.9', unit, { ...short, proposal })).toMatchObject({
      value: expect.closeTo(10, 12),
      warnings: [],
    });
  });
});

describe('a proposal with a gap', () => {
  const short = { n: 2000, seed: 1 };
  const under = (x, proposed) => expectation('x', { x }, { ...short, proposal: { x: proposed } });
  const over = (x, proposed) => integrate('x', { x }, { ...short, proposal: { x: proposed } });
  const evenly = (...components) => mixture({ components, weights: components.map(() => 1) });
  const holed = evenly(uniform(), uniform({ min: 1.001, max: 3 }));
  const counts = (weights) => ({ 'x, y, w': multinomial({ size: 3, weights }) });
  it.each([
    () => under(integers({ min: 1, max: 3 }), categorical({ weights: [1, 0, 1], values: [1, 2, 3] })),
    () => under(categorical({ weights: [1, 1, 1], values: [0, 0.5, 1] }), poisson({ lambda: 1 })),
    () =>
      under(
        poisson({ lambda: 2 }),
        evenly(integers({ min: 0, max: 3 }), truncated(poisson({ lambda: 5 }), { min: 5 })),
      ),
    () => under(integers({ min: 0, max: 10 }), inverseTransform({ pmf: 'x != 4', support: [0, 10] })),
    () => under(uniform({ max: 3 }), holed),
    () => under(uniform({ max: 2 }), truncated(holed, { max: 2 })),
    () => over([0, 3], holed),
    () => over([0, 3], fromDensity({ density: 'abs(x - 1.5) > 0.1', support: [0, 3] })),
    () => expectation('x', { x: holed }, { ...short, density: 'x' }),
    () => expectation('x', counts([0.5, 0.499, 0.001]), { ...short, proposal: counts([0.5, 0.5, 0]) }),
  ])('is reported in case %#', (run) => expect(run().warnings.join()).toContain('never draws'));

  it.each([
    () => under(holed, holed),
    () => under(uniform(), holed),
    () => over([0, 1], holed),
    () => over([0, 2], evenly(uniform(), uniform({ min: 1, max: 2 }))),
    () => under(categorical({ weights: [1, 0, 1] }), categorical({ weights: [1, 0, 3] })),
  ])('does no harm outside the target, case %#', (run) => expect(run().warnings).toEqual([]));
});

it('matches the keys of a proposal to names as a formula does', () => {
  const under = (key) => ({ n: 1000, seed: 1, proposal: { [key]: cauchy() } });
  const [micro, mu] = ['\u00b5', '\u03bc'];
  for (const run of [
    (key) => expectation(`${mu}^2`, { [mu]: normal() }, under(key)),
    (key) => integrate(`dnorm(${mu})`, { [mu]: line }, under(key)),
  ])
    expect(run(micro).value).toBe(run(mu).value);
});

describe('overflow', () => {
  const heavy = { proposal: { x: cauchy() } };
  it.each([
    [() => integrate('exp(x) * dnorm(x)', { x: line }, options), Math.exp(0.5)],
    [() => integrate('exp(x) * dnorm(x)', { x: line }, { ...options, ...heavy, ...pairs }), Math.exp(0.5)],
    [() => integrate('exp(x) * dnorm(x)', { x: [-800, 800] }, options), Math.exp(0.5)],
    [() => integrate('exp(x + y) * dnorm(x) * dnorm(y)', { x: line, y: line }, options), Math.E],
    [() => integrate((x) => Math.exp(0.9 * x) * Math.exp(-x), { x: [0, Infinity] }, options), 10],
    [() => expectation('exp(x) / (1 + exp(x))', { x: studentT({ df: 30 }) }, { ...options, ...heavy }), 0.5],
    [() => expectation('x', { x: cauchy() }, { ...options, density: 'exp(x) * dnorm(x)' }), 1],
  ])('counts as 0 where the function has long been negligible, case %#', (run, exact) => {
    const { value, standardError, warnings } = run();
    expect(Math.abs(value - exact)).toBeLessThan(REJECT * standardError);
    expect(warnings).toEqual([]);
  });

  it.each([
    'sqrt(x) * dnorm(x)',
    'sqrt(3 - x) * dnorm(x)',
    'dnorm(x) + exp(x - 1e4)',
    'exp(x) / (1 + exp(x)) / (1 + x^2)',
    'x > 4 ? NaN : 0',
  ])('stays an error in %s', (f) => {
    expect(() => integrate(f, { x: line }, options)).toThrow(/must be finite/);
  });
});

it.each(TECHNIQUES)('%s rarely warns of an ordinary integrand, and its interval covers', (technique) => {
  const seeds = 12;
  const rows = tally(variates, technique, 4096, seeds);
  const runs = seeds * rows.length;
  const share = (key) => rows.reduce((sum, row) => sum + row[key], 0) / runs;
  expect(rows.length).toBeGreaterThanOrEqual(30);
  expect(share('warned')).toBeLessThan(0.01);
  expect(Math.abs(share('covered') - 0.95)).toBeLessThan(REJECT * Math.sqrt((0.95 * 0.05) / runs));
});
