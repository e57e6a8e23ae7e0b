import { readFileSync } from 'node:fs';
import { createRng, normal } from 'variates';
import { ess, essTail, mcse, rHat } from 'variates/diagnostics';
import { describe, expect, test } from 'vitest';

const cases = JSON.parse(readFileSync(new URL('data/convergence.json', import.meta.url), 'utf8'));
const measures = Object.entries({ rHat, ess, essTail, mcse });

describe("against R's posterior package", () => {
  test.each(cases)('$name', (row) => {
    const draws = row.draws.map(Number);
    const length = draws.length / row.chains;
    const list = Array.from({ length: row.chains }, (_, c) => draws.slice(c * length, (c + 1) * length));
    // R's own means of values near 1e9 are rounded to 1e-7.
    const tolerance = row.name === 'far' ? 1e-6 : 1e-11;
    for (const [name, measure] of measures) {
      const [actual, expected] = [measure(list), Number(row[name])];
      // Chains that never move have no variance, where R is left with a rounding error to divide by.
      if (expected > 1e14) expect(actual, name).toBe(Infinity);
      else if (Number.isFinite(expected))
        expect(Math.abs(actual / expected - 1), name).toBeLessThan(tolerance);
      else expect(actual, name).toBe(expected);
      expect(measure(Float64Array.from(draws), { chains: row.chains })).toBe(actual);
    }
  });
});

test('the scale of the draws does not matter', () => {
  const draws = createRng(1).sample(normal(), 1000);
  for (const factor of [2 ** -900, 2 ** 900]) {
    const scaled = draws.map((x) => x * factor);
    for (const measure of [rHat, ess, essTail]) expect(measure(scaled)).toBe(measure(draws));
    expect(mcse(scaled) / factor).toBe(mcse(draws));
  }
});

test('the draws are left as they were, and map may call each function', () => {
  const draws = createRng(2).sample(normal(), 101);
  const copy = draws.slice();
  for (const [, measure] of measures)
    expect([draws, draws].map(measure)).toEqual([measure(copy), measure(copy)]);
  expect(draws).toEqual(copy);
});

test('bad input is refused by name', () => {
  expect(() =>
    rHat([
      [1, 2, 3],
      [1, 2],
    ]),
  ).toThrow(/length of draws\[1\] must be 3/);
  expect(() => ess([1, 2, 3], { chains: 2 })).toThrow(
    /chains must be a whole number that divides the 3 draws/,
  );
  expect(() => ess([[1], [2]], { chains: 4 })).toThrow(/chains must be 2/);
  expect(() => ess([1, 2, 3, 4], 2)).toThrow(/an object like \{ chains \}/);
  expect(() => mcse([])).toThrow(/number of draws/);
  expect(() => mcse([1, '2'])).toThrow(/draws\[1\] must be a number/);
  expect(() => essTail([1], { chain: 1 })).toThrow(/Did you mean/);
});
