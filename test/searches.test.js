// Bursts, steps, underflow and overflow, which the searches for a bound, a jump and a mode must all get right.
// Expected values are exact integrals.
import {
  beta,
  cauchy,
  createRng,
  expectation,
  fromDensity,
  importanceResample,
  normal,
  poissonProcess,
  rejection,
  uniform,
} from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';
import { lawOf, misfit, REJECT } from './support/fit.js';

const clamp = (x) => Math.min(Math.max(x, 0), 1);
const pnorm = (x, mean = 0, sd = 1) => normal().cdf((x - mean) / sd);
const burst = (t) => 0.001 * t + 500 * clamp(t - 4000);

describe('a Poisson process', () => {
  it.each([
    ['0.001 + 500*(t > 4000)*(t < 4001)', 86_400, burst],
    ['0.001 + 500*(floor(t) == 4000)', 86_400, burst],
    ['5e5*(abs(t - 4000) < 0.0005)', 86_400, (t) => 500 * clamp(1000 * (t - 3999.9995))],
    [
      '0.001 + 5e5*(mod(t, 3600) < 1e-4)',
      86_400,
      (t) => 0.001 * t + 50 * (Math.floor(t / 3600) + clamp(1e4 * (t % 3600))),
    ],
    [
      '0.001 + 300*dnorm(t, 1000*pi, 0.001) + 200*dnorm(t, 9000*pi, 0.001)',
      86_400,
      (t) => 0.001 * t + 300 * pnorm(t, 1000 * Math.PI, 0.001) + 200 * pnorm(t, 9000 * Math.PI, 0.001),
    ],
    ['100*exp(-t)', 1e6, (t) => -100 * Math.expm1(-t)],
    [(t) => 100 * Math.exp(-t), 1e6, (t) => -100 * Math.expm1(-t)],
    ['100*exp(-t)', 1e300, (t) => -100 * Math.expm1(-t)],
    [
      (t) => 50 / Math.sqrt(Math.abs(t - 4)),
      8,
      (t) => 200 + 100 * Math.sign(t - 4) * Math.sqrt(Math.abs(t - 4)),
    ],
    ['50/sqrt(t)', 100, (t) => 100 * Math.sqrt(t)],
    ['50/sqrt(abs(t - 49))', 98, (t) => 700 + 100 * Math.sign(t - 49) * Math.sqrt(Math.abs(t - 49))],
    ['100/(1 + t)', 1e12, (t) => 100 * Math.log1p(t)],
    ['100*exp(t)/(1 + exp(t))^2', 1e4, (t) => 50 * Math.tanh(t / 2)],
  ])('follows the integral of %s', (rate, until, integral) => {
    const rng = createRng(1);
    const runs = Array.from({ length: 10 }, () => poissonProcess(rng, { rate, until }));
    for (const times of runs) expect(times).toEqual(times.toSorted());
    const shares = Float64Array.from(
      runs.flatMap((times) => [...times]),
      (t) => integral(t) / integral(until),
    );
    const expected = runs.length * integral(until);
    expect(Math.abs(shares.length - expected) / Math.sqrt(expected)).toBeLessThan(REJECT);
    expect(misfit(shares, uniform())).toBeLessThan(REJECT);
  });

  it.each([
    ['0.001 + 500*(t > 4000)*(t < 4001)', burst],
    ['50/sqrt(t)', (t) => 100 * Math.sqrt(t)],
  ])('reaches a count when the integral of %s does', (rate, integral) => {
    const times = poissonProcess(createRng(1), { rate, count: 400 });
    expect(times).toHaveLength(400);
    expect(Math.abs(integral(times[399]) - 400) / 20).toBeLessThan(REJECT);
  });

  it.each([
    ['sqrt(5 - t)', 10, /is NaN at t/],
    ['100*exp(-t) - 0.001', 1e6, /is -0.001 at t/],
    ['1/abs(t - 3)', 10, /cannot be integrated/],
  ])('refuses %s', (rate, until, message) => {
    expect(() => poissonProcess(createRng(1), { rate, until })).toThrow(message);
  });
});

describe('a narrow feature of a density', () => {
  it.each([
    ['1 + 1e6*(abs(x - pi/10) < 5e-7)', [0, 1], (0.5 + Math.PI / 10) / 2],
    ['1 + 1e6*(mod(x, 100) < 1e-4)', [0, 1000], 475.000025],
    ['dnorm(x) + 1e6*(abs(3*x - 100) < 1.5e-6)', undefined, 50 / 3],
    ['dnorm(x) + dnorm(x, 2*pi, 1e-7)', undefined, Math.PI],
    ['dnorm(x) + dnorm(x, 1000*pi, 0.01) + dnorm(x, -400*pi, 0.001)', undefined, 200 * Math.PI],
    ['floor(x) + 499500*dnorm(x, 100*pi, 1e-5)', [0, 1000], (4001 / 6 + 100 * Math.PI) / 2],
  ])('is in the table of %s', (density, support, mean) => {
    expect(fromDensity({ density, support }).mean / mean).toBeCloseTo(1, 7);
  });

  it('is found across a stretch where the logarithm is -Infinity', () => {
    const logDensity = 'log(dnorm(x) + dnorm(x, 300*pi, 0.01))';
    expect(fromDensity({ logDensity }).mean).toBeCloseTo(150 * Math.PI, 6);
  });

  it.each([
    ['1 + 2e5*(x > 0.3)*(x < 0.300005)', uniform(), 200_001],
    ['1 + 2e5*exp(-((x - pi/10)*1e7)^2)', uniform(), 200_001],
    ['dnorm(x)*(1 + 1e4*(abs(x - 4.5) < 0.01))', normal(), 10_001],
    ['1 + 1e5*(abs(x - 0.3) < 0.001)*(abs(y - 0.6) < 0.001)', { x: uniform(), y: uniform() }, 100_001],
  ])('is under the bound of %s', (density, proposal, highest) => {
    const { bound } = rejection({ density, proposal });
    expect(bound).toBeGreaterThanOrEqual(highest);
    expect(bound).toBeLessThan(1.02 * highest);
  });
});

describe('a histogram', () => {
  it.each(['floor(x)', (x) => Math.floor(x)])('has the law of %s', (density) => {
    const dist = fromDensity({ density, support: [0, 1000] });
    const cdf = (x) => (Math.floor(x) * (x - (Math.floor(x) + 1) / 2)) / 499_500;
    expect(dist.mean).toBeCloseTo(4001 / 6, 8);
    for (const u of [0.001, 0.3, 0.77, 0.999])
      expect(Math.abs(cdf(dist.quantile(u)) - u)).toBeLessThan(1e-10);
    expect(misfit(createRng(1).sample(dist, 1e5), lawOf(cdf, 0, 1000))).toBeLessThan(REJECT);
  });

  it('can be looked up in an array with empty bins', () => {
    const counts = createRng(1)
      .sample(uniform(), 5000)
      .map((u) => Math.floor(4 * u));
    const total = counts.reduce((sum, count) => sum + count);
    const mean = counts.reduce((sum, count, i) => sum + count * (i + 0.5), 0) / total;
    const dist = fromDensity({ density: (x) => counts[Math.floor(x)] ?? 0, support: [0, 5000] });
    expect(dist.mean).toBeCloseTo(mean, 7);
  });

  it('can be endless', () => {
    expect(fromDensity({ density: '0.9^floor(x)', support: [0, Infinity] }).mean).toBeCloseTo(9.5, 8);
  });
});

describe('a density in subnormal numbers', () => {
  it.each([
    { density: 'x^537*(1 - x)^537' },
    { density: (x) => x ** 537 * (1 - x) ** 537 },
    { density: '1e300*(x^537*(1 - x)^537)' },
    { logDensity: 'log(x^537*(1 - x)^537)' },
  ])('is refused as %o', (given) => {
    const message = /underflows.*Give logDensity/;
    const options = { ...given, proposal: uniform() };
    expect(() => fromDensity({ ...given, support: [0, 1] })).toThrow(message);
    expect(() => rejection(options)).toThrow(message);
    expect(() => importanceResample(createRng(1), { ...options, m: 1e4, n: 10 })).toThrow(message);
  });

  it('is accepted while it has digits enough', () => {
    const { variance } = fromDensity({ density: 'x^521*(1 - x)^521', support: [0, 1] });
    expect(4 * 1045 * variance).toBeCloseTo(1, 7);
  });

  it('is right as a sum of logarithms', () => {
    const logDensity = '537*log(x) + 537*log(1 - x)';
    expect(Math.sqrt(fromDensity({ logDensity, support: [0, 1] }).variance)).toBeCloseTo(0.0152357, 7);
    const values = createRng(1).sample(rejection({ logDensity, proposal: uniform() }), 2e4);
    expect(misfit(values, beta({ shape1: 538, shape2: 538 }))).toBeLessThan(REJECT);
  });
});

describe('overflow in a dead tail', () => {
  const options = { density: 'exp(x)*dnorm(x)', proposal: cauchy() };
  const law = normal({ mean: 1 });

  it.each([{}, { bound: 20 }, { density: (x) => Math.exp(x) * Math.exp((-x * x) / 2) }])(
    'counts as 0 in rejection with %o',
    (more) => {
      expect(misfit(createRng(1).sample(rejection({ ...options, ...more }), 5e4), law)).toBeLessThan(REJECT);
    },
  );

  it('counts as 0 in the reference', () => {
    const sampler = rejection(options);
    const twin = reference.createRng(1).sample(sampler, 3000);
    const values = createRng(1).sample(sampler, 3000);
    expect(Math.max(...values.map((x, i) => Math.abs(x - twin[i])))).toBeLessThan(1e-9);
  });

  it('counts as 0 in weights', () => {
    const { values } = importanceResample(createRng(1), { ...options, m: 2e5, n: 2000 });
    expect(misfit(values, law)).toBeLessThan(REJECT);
    const { value, standardError } = expectation(
      'x',
      { x: cauchy() },
      { density: options.density, n: 1e5, seed: 1 },
    );
    expect(Math.abs(value - 1) / standardError).toBeLessThan(REJECT);
  });

  it.each(['sqrt(x)*dnorm(x)', 'sqrt(3 - x)*dnorm(x)'])('does not excuse the NaN of %s', (density) => {
    expect(() => rejection({ density, proposal: cauchy() })).toThrow(/it is NaN at x/);
  });
});
