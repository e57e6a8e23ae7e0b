import { createRng } from 'variates';
import { metropolis } from 'variates/mcmc';
import { expect, test } from 'vitest';

/** A chain of 8 variables, each the last plus a step that is ten times smaller. */
const stepSds = Array.from({ length: 8 }, (_, j) => 10 ** (3 - j));
const nested = (...x) =>
  -x.reduce((sum, value, j) => sum + ((value - (x[j - 1] ?? 0)) / stepSds[j]) ** 2, 0) / 2;

// Each has a log density, a start, and the exact mean and sd of each variable.
const CASES = {
  'a standard normal': ['-x^2 / 2', { x: 0 }, [[0, 1]]],
  'scales of 1e-6 and 1e6, from far away': [
    '-((x - 1e6) / 1e-6)^2 / 2 - ((y + 1e9) / 1e6)^2 / 2',
    { x: 0, y: 0 },
    [
      [1e6, 1e-6],
      [-1e9, 1e6],
    ],
  ],
  'a narrow ridge': [
    '-x^2 / 2 - ((y - x) / 1e-5)^2 / 2',
    { x: 1000, y: -500 },
    [
      [0, 1],
      [0, 1],
    ],
  ],
  'a gamma and a beta, with NaN outside': [
    '2 * log(x) - 1e5 * x + log(p) + 4 * log(1 - p)',
    { x: 1000, p: 0.999 },
    [
      [3e-5, Math.sqrt(3) * 1e-5],
      [2 / 7, Math.sqrt(10 / 49 / 8)],
    ],
  ],
  'a box, with -Infinity outside': [
    (x, y) => (x > 0 && x < 1e-5 && y > 0 && y < 1e5 ? 0 : -Infinity),
    { x: 0.99e-5, y: 1 },
    [
      [5e-6, 1e-5 / Math.sqrt(12)],
      [5e4, 1e5 / Math.sqrt(12)],
    ],
  ],
  'a curved ridge': [
    '-x^2 / 2 - (y - x^2 / 2)^2 / 2',
    { x: 30, y: -30 },
    [
      [0, 1],
      [0.5, Math.sqrt(1.5)],
    ],
  ],
  'eight nested scales': [
    nested,
    Object.fromEntries(stepSds.map((_, j) => [`x${j}`, 1e4 * j])),
    stepSds.map((_, j) => [0, Math.hypot(...stepSds.slice(0, j + 1))]),
  ],
};

test.each(Object.entries(CASES))('finds %s unaided', (_, [logDensity, init, exact]) => {
  for (const seed of [1, 2, 3]) {
    const { summary, warnings } = metropolis({ logDensity, init }, { seed });
    expect(warnings).toEqual([]);
    for (const [j, { mean, sd, standardError }] of Object.values(summary).entries()) {
      expect(Math.abs(mean - exact[j][0])).toBeLessThan(4 * standardError);
      expect(Math.abs(sd / exact[j][1] - 1)).toBeLessThan(0.12);
    }
  }
});

test('its standard errors are of the right size', () => {
  const squares = Array.from({ length: 200 }, (_, seed) => {
    const { x } = metropolis(
      { logDensity: 'log(x) - x', init: { x: 1 } },
      { seed, warmup: 100, draws: 500 },
    ).summary;
    return ((x.mean - 2) / x.standardError) ** 2;
  });
  // The mean of 200 squared normals has an sd of 0.1.
  expect(Math.abs(squares.reduce((sum, square) => sum + square) / 200 - 1)).toBeLessThan(0.35);
});

test('a formula with params draws what the same function does', () => {
  const init = { x: 0, y: 0 };
  const { draws, chains, divergences } = metropolis(
    { logDensity: (x, y) => -(x - 3) * (x - 3) - Math.abs(y), init },
    { seed: 1 },
  );
  const [logDensity, params] = ['-(x - a) * (x - a) - abs(y)', { a: 3 }];
  expect(metropolis({ logDensity, init, params }, { seed: 1 }).draws).toEqual(draws);
  expect(metropolis({ logDensity, init }, { params, rng: createRng(1) }).draws).toEqual(draws);
  expect([draws.x.length, chains.length, chains[0].steps, divergences]).toEqual([4000, 4, 5000, 0]);
});

test('bad input is refused by name, and takes no words', () => {
  const rng = createRng(1);
  const call = (logDensity, init, options) =>
    expect(() => metropolis({ logDensity, init }, { rng, ...options }));
  call('log(s) - s', { s: 0 }).toThrow(/no finite starting point: logDensity is -Infinity at init \(s = 0\)/);
  call(({ x }) => -x * x, { x: 1 }).toThrow(/is NaN at init.*called as logDensity\(x\)/);
  call('-log(x)', { x: 0 }).toThrow(/logDensity is Infinity/);
  call(() => undefined, { x: 1 }).toThrow(/must return a number/);
  call('-z^2', { x: 1 }).toThrow(/unknown.*z/i);
  call('-x^2', {}).toThrow(/init must be a starting point/);
  call('-x^2', [0]).toThrow(/init must be a starting point/);
  call('-x^2', { x: NaN }).toThrow(/init.x must be a finite number/);
  call('-x^2', [{ x: 0 }, { y: 0 }]).toThrow(/init\[1\].x must be/);
  call('-x^2', { x: 0 }, { thin: 0 }).toThrow(/thin must be/);
  call('-x^2', { x: 0 }, { draws: 1e7 }).toThrow(/chains times draws/);
  call('-x^2', { x: 0 }, { quantiles: [95] }).toThrow(/quantiles\[0\]/);
  expect(rng.words(1)).toEqual(createRng(1).words(1));
  call('x^2', { x: 0 }).toThrow(/finite integral/);
});
