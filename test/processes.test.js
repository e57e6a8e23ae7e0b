import {
  binomial,
  brownianMotion,
  createRng,
  exponential,
  gamma,
  normal,
  poisson,
  poissonProcess,
  randomWalk,
} from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';
import { EDGE_LENGTHS } from './support/families.js';
import { dependence, misfit, REJECT } from './support/fit.js';
import { worstUlp } from './support/ulp.js';

const changes = (path) => path.subarray(1).map((x, i) => x - path[i]);
const gaps = (times) => times.map((t, i) => t - (times[i - 1] ?? 0));
const repeat = (n, run) => {
  const rng = createRng(1);
  return Float64Array.from({ length: n }, () => run(rng));
};

describe('the Poisson process', () => {
  it('has exponential gaps, Poisson counts and gamma waits', () => {
    expect(
      misfit(gaps(poissonProcess(createRng(1), { rate: 2, count: 1e6 })), exponential({ rate: 2 })),
    ).toBeLessThan(REJECT);
    expect(
      misfit(
        repeat(5e4, (rng) => poissonProcess(rng, { rate: 2, until: 3 }).length),
        poisson({ lambda: 6 }),
      ),
    ).toBeLessThan(REJECT);
    expect(
      misfit(
        repeat(5e4, (rng) => poissonProcess(rng, { rate: 2, count: 3 })[2]),
        gamma({ shape: 3, rate: 2 }),
      ),
    ).toBeLessThan(REJECT);
  });

  // Measured by its integrated rate, any Poisson process has rate 1.
  const wave = (t) => 1.5 * (t + Math.sin(2 * t) / 2);
  it.each([
    [{ rate: '3 * cos(t)^2', until: 7e5 }, wave],
    [{ rate: 'a * cos(t)^2', params: { a: 3 }, bound: 3, count: 1e6 }, wave],
    [{ rate: (t) => 3 * Math.cos(t) ** 2, count: 2e5 }, wave],
    [{ rate: 't^2', count: 1e6 }, (t) => t ** 3 / 3],
    [{ rate: '1e6 * (t > 5)', until: 6 }, (t) => 1e6 * (t - 5)],
  ])('thins to the rate of case %#', (options, integrated) => {
    const times = poissonProcess(createRng(2), options);
    expect(misfit(gaps(times.map(integrated)), exponential())).toBeLessThan(REJECT);
    if (options.count) expect(times).toHaveLength(options.count);
    else {
      expect(Math.abs(times.length - integrated(options.until))).toBeLessThan(
        REJECT * Math.sqrt(times.length),
      );
      expect(times.at(-1)).toBeLessThanOrEqual(options.until);
    }
  });

  it('counts as the integrated rate says in short runs', () => {
    const counts = repeat(5000, (rng) => poissonProcess(rng, { rate: 'sqrt(4 - t)', until: 4 }).length);
    expect(misfit(counts, poisson({ lambda: 16 / 3 }))).toBeLessThan(REJECT);
  });

  it('stops at the earlier of a time and a count, and can be empty', () => {
    const run = (options) => poissonProcess(createRng(1), options).length;
    expect(run({ rate: 100, until: 1e15, count: 7 })).toBe(7);
    expect(run({ rate: 'exp(-t)', until: 50, count: 1000 })).toBeLessThan(10);
    expect(
      [
        { rate: 0, until: 5 },
        { rate: '0 * t', until: 5 },
        { rate: 't', until: 0 },
        { rate: 1, count: 0 },
      ].map(run),
    ).toEqual([0, 0, 0, 0]);
  });

  it.each([
    [{ rate: 2 }, /give until, count or both/],
    [{ rate: -1, until: 1 }, /rate must be/],
    [{ rate: 1e6, until: 1e6 }, /at most 1e9/],
    [{ rate: 0, count: 1 }, /only 0 of count = 1/],
    [{ rate: 'exp(-t)', count: 100 }, /died out/],
    [{ rate: 'exp(-t)', count: 100, bound: 1 }, /died out/],
    [{ rate: '3 * cos(t)^2', until: 100, bound: 2 }, /bound 2 is too low: the rate is 2\.\d+ at t = /],
    [{ rate: 'sin(t)', until: 10 }, /rate must be finite and not negative; it is -.* at t = /],
    [{ rate: 'sin(t)', until: 100, bound: 1 }, /not negative/],
    [{ rate: '1 / t', until: 1 }, /unbounded.* at t = 0/],
  ])('refuses %o', (options, message) => {
    expect(() => poissonProcess(createRng(1), options)).toThrow(message);
  });
});

describe('walks', () => {
  it.each([0.5, 0.7])('ends a walk with prob %d at a binomial', (prob) => {
    const ups = repeat(5e4, (rng) => (randomWalk(rng, { steps: 30, prob, start: 4 })[30] - 4 + 30) / 2);
    expect(misfit(ups, binomial({ size: 30, prob }))).toBeLessThan(REJECT);
    expect(new Set(changes(randomWalk(createRng(1), { steps: 2000, prob })))).toEqual(new Set([-1, 1]));
  });

  it('gives Brownian motion independent normal changes', () => {
    const path = brownianMotion(createRng(1), { steps: 1e6, until: 4e4, drift: 5, volatility: 3, start: 7 });
    const steps = changes(path);
    expect([path[0], path.length]).toEqual([7, 1e6 + 1]);
    expect(misfit(steps, normal({ mean: 0.2, sd: 0.6 }))).toBeLessThan(REJECT);
    expect(dependence(steps.subarray(1), steps.subarray(0, -1))).toBeLessThan(REJECT);
  });

  it('refuses bad input', () => {
    expect(() => randomWalk(createRng(1), { steps: 10, prob: 2 })).toThrow(/randomWalk: prob/);
    expect(() => brownianMotion(createRng(1), { steps: 1.5 })).toThrow(/steps/);
    expect(() => randomWalk({ steps: 10 })).toThrow(/rng must be/);
  });
});

it.each([
  ['randomWalk', randomWalk, (steps) => ({ steps, prob: 0.3 })],
  ['brownianMotion', brownianMotion, (steps) => ({ steps, drift: 1, start: 100 })],
  ['poissonProcess', poissonProcess, (n) => ({ rate: 2, until: n / 2 + 1 })],
  ['poissonProcess', poissonProcess, (n) => ({ rate: '1 + sin(t)', bound: 2, until: n / 2 + 1 })],
])('%s follows its twin', (name, run, optionsFor) => {
  const [engine, twin] = [createRng(1), reference.createRng(1)];
  for (const options of EDGE_LENGTHS.map(optionsFor)) {
    expect(worstUlp(run(engine, options), reference[name](twin, options))).toBeLessThanOrEqual(2);
  }
  expect(engine.random()).toBe(twin.random());
});
