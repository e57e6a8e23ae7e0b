import { inspect } from 'node:util';
import * as v from 'variates';
import { createPool } from 'variates/parallel';
import * as reference from 'variates/reference';
import { describe, expect, test } from 'vitest';

describe('console.log', () => {
  const shown = (value, options) => inspect(value, { breakLength: Infinity, compact: true, ...options });

  test.each([
    [() => v.createRng(42).stream(3), "Rng { algorithm: 'xoshiro256++', seed: 42, path: [ 3 ] }"],
    [() => reference.createRng('a'), "ReferenceRng { algorithm: 'xoshiro256++', seed: 'a', path: [] }"],
    [() => v.normal({ sd: 2 }), "normal({ mean: 0, sd: 2, method: 'ziggurat' })"],
    [() => v.gamma({ shape: 2, rate: 4 }), 'gamma({ shape: 2, scale: 0.25 })'],
    [
      () => v.transform('2 * u', { u: v.uniform() }),
      "transform({ formula: '2 * u', variables: { u: uniform({ min: 0, max: 1 }) } })",
    ],
    [
      () => v.model('x ~ normal(m)', { params: { m: 1 } }),
      "model({ text: 'x ~ normal(m)', params: { m: 1 }, maxIterations: 1000000 })",
    ],
    [() => v.lcg({ a: 5, c: 1, m: 16, seed: 2 }), 'Lcg { a: 5n, c: 1n, m: 16n, seed: 2n }'],
    [() => v.sobol({ dimensions: 2, seed: 1 }), 'Sobol { dimensions: 2, scramble: true }'],
    [() => createPool({ threads: 2 }), 'Pool { threads: 2 }'],
  ])('shows what an object was made from: %#', (make, text) => {
    expect(shown(make())).toBe(text);
  });

  test("keeps to the caller's limits", () => {
    const law = v.poisson({ lambda: new Float64Array(1000).fill(1) });
    expect(shown(law, { maxArrayLength: 2 })).toContain('1, 1, ... 998 more items');
    expect(shown([[v.normal()]], { depth: 1 })).toBe('[ [ normal([Object]) ] ]');
  });
});

describe('a function of more arguments than there are variables', () => {
  const f = (x, y) => x * y;
  const rng = v.createRng(1);
  const walk = { init: { x: 0 }, noise: { z: v.normal() }, steps: 2, value: 'x' };

  test.each([
    ['integrate', () => v.integrate(f, { x: [0, 1] })],
    ['expectation', () => v.expectation(f, { x: v.normal() })],
    ['expectation of a model', () => v.expectation(f, v.model('x ~ normal()'))],
    ['transform', () => rng.sample(v.transform(f, { x: v.uniform() }), 10)],
    ['fromDensity', () => v.fromDensity({ density: f, support: [0, 1] })],
    ['inverseTransform', () => v.inverseTransform({ cdf: f, support: [0, 1] })],
    ['rejection', () => rng.sample(v.rejection({ density: f, proposal: v.uniform() }), 10)],
  ])('is named as the cause by %s', (_, call) => {
    expect(call).toThrow(/takes 2 arguments and is given 1, \(x\)/);
  });

  test('is named as the cause in a step', () => {
    const step = (x, z, _t, drift) => [x + z + drift];
    expect(() => v.simulate({ ...walk, step })).toThrow(/takes 4 arguments and is given 3, \(x, z, t\)/);
  });

  test('runs if it does not need them', () => {
    const integral = (g) => v.integrate(g, { x: [0, 1] }, { n: 1000, seed: 1 }).value;
    expect(integral((x, scale) => x * (scale ?? 2))).toBe(integral((x) => x * 2));
  });

  test('is not blamed for a NaN that has another cause', () => {
    expect(() => v.integrate((x, _) => Math.log(x), { x: [-1, 0] })).toThrow(/it is NaN at x/);
  });
});
