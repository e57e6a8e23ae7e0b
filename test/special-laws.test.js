import { readFileSync } from 'node:fs';
import * as variates from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';
import { countBins, countMisfit, misfit, REJECT } from './support/fit.js';
import { relativeError } from './support/ulp.js';

const { chiSquared, createRng, inverseGaussian, truncated, vonMises, zipf } = variates;

const TOLERANCE = 1e-11;
const ORACLE = process.env.LAWS_ORACLE ?? new URL('data/special-laws.json', import.meta.url);
const LAWS = JSON.parse(readFileSync(ORACLE, 'utf8'));

function expectClose(actual, expected, label) {
  const isUnderflow = Math.abs(expected) < 1e-300 && Math.abs(actual) < 1e-300;
  if (!isUnderflow)
    expect(relativeError(actual, expected), `${label}: ${actual} for ${expected}`).toBeLessThan(TOLERANCE);
}

describe.each(LAWS)('$family($options) against mpmath', ({ family, options, rows, moments }) => {
  const law = variates[family](options);

  it('has the density and both tails', () => {
    for (const [x, logDensity, ...logTails] of rows) {
      expectClose(law.pdf(x), Math.exp(logDensity), `pdf(${x})`);
      expectClose(law.pdf(x, { log: true }), logDensity, `log pdf(${x})`);
      for (const [i, lowerTail] of [true, false].entries()) {
        expectClose(law.cdf(x, { lowerTail }), Math.exp(logTails[i]), `tail ${i} at ${x}`);
        expectClose(law.cdf(x, { lowerTail, log: true }), logTails[i], `log tail ${i} at ${x}`);
      }
    }
  });

  it('has the quantiles', () => {
    for (const [x, logDensity, ...logTails] of rows) {
      for (const [i, lowerTail] of [true, false].entries()) {
        const logP = logTails[i];
        if (logP > -1e-300) continue;
        // The stored probability is rounded, which moves its quantile by this much.
        const moved = Number.EPSILON * -logP * Math.exp(Math.min(logP - logDensity, 700));
        // Beyond this, the difference of the two logarithms has no digits.
        const blur = logP < -1e14 ? 0 : moved;
        const error = (p, log) => Math.abs(law.quantile(p, { lowerTail, log }) - x);
        expect(error(logP, true), `log tail ${i} at ${x}`).toBeLessThanOrEqual(
          TOLERANCE * Math.abs(x) + blur,
        );
        if (logP > -700 && logP < -0.5)
          expect(error(Math.exp(logP), false), `tail ${i} at ${x}`).toBeLessThanOrEqual(
            TOLERANCE * Math.abs(x) + 2 * blur,
          );
      }
    }
  });

  if (!moments) return;
  it('has the moments', () => {
    for (const [i, name] of ['mean', 'variance'].entries()) {
      if (moments[i] === 'nan') expect(law[name]).toBeNaN();
      else expectClose(law[name], Number(moments[i]), name);
    }
  });
});

it.each([
  [inverseGaussian({ mean: 1, shape: 3 }), { min: 40 }],
  [inverseGaussian({ mean: 100, shape: 0.1 }), { min: 1e-3, max: 2 }],
  [vonMises({ mean: 1, concentration: 50 }), { min: 3.5 }],
  [chiSquared({ df: 2.5, ncp: 40 }), { min: 150 }],
  [zipf({ exponent: 1.1 }), { min: 1e8 }],
  [zipf({ exponent: 1.0001 }), { min: 3, max: 1e200 }],
  [zipf({ exponent: 1.5 }), { min: 10 }],
  [zipf({ exponent: 0.8, size: 1e6 }), { min: 5, max: 5000 }],
])('draws from a truncated law, case %#', (whole, interval) => {
  const { min, max = Infinity } = interval;
  const above = (x) => whole.cdf(x, { lowerTail: false });
  const start = above(whole.discrete ? min - 1 : min);
  const law = truncated(whole, interval);
  const cdf = (x) => (start - above(Math.min(x, max))) / (start - above(max));
  const expected = { cdf, quantile: (p) => law.quantile(p), discrete: whole.discrete };
  expect(misfit(createRng(1).sample(law, 2e4), expected)).toBeLessThan(REJECT);
});

describe('chiSquared with ncp', () => {
  it('has its moments, and its density at 0', () => {
    const law = chiSquared({ df: 2, ncp: 3 });
    expect([law.mean, law.variance]).toEqual([5, 16]);
    expectClose(law.pdf(0), Math.exp(-1.5) / 2, 'pdf');
  });

  it('has an atom at 0 with df 0, which truncation keeps', () => {
    const whole = chiSquared({ df: 0, ncp: 2 });
    for (const [law, atom] of [
      [whole, Math.exp(-1)],
      [truncated(whole, { max: 3 }), Math.exp(-1) / whole.cdf(3)],
    ]) {
      expectClose(law.cdf(0), atom, 'cdf');
      expect(law.quantile(0.99 * atom)).toBe(0);
      expect(law.quantile(1.01 * atom)).toBeGreaterThan(0);
      const shares = [atom, law.cdf(1) - atom, 1 - law.cdf(1)];
      expect(countMisfit(countBins(createRng(1).sample(law, 1e5), [0, 1]), shares)).toBeLessThan(REJECT);
    }
  });
});

describe('inverseGaussian', () => {
  it('has tails where the square of its score overflows', () => {
    expect([...inverseGaussian({ mean: 1e-150, shape: 1e150 }).cdf([5e-324, 1e-300, 1e300])]).toEqual([
      0, 0, 1,
    ]);
  });

  it('has its moments', () => {
    const { mean, variance } = inverseGaussian({ mean: 2, shape: 16 });
    expect([mean, variance]).toEqual([2, 0.5]);
  });
});

describe('vonMises', () => {
  it('keeps the digits of a quantile beside the median', () => {
    // The density at 0 is exp(2) / (2 pi I0(2)), by mpmath.
    expectClose(
      vonMises({ concentration: 2 }).quantile(0.5 + 2 ** -40),
      2 ** -40 / 0.5158854120190137,
      'quantile',
    );
  });
});

describe('zipf', () => {
  it('draws Infinity as often as a value passes the largest double', () => {
    const law = zipf({ exponent: 1.002 });
    const edges = [1, 2, 10, 1e6, 2 ** 53, 1e100, Number.MAX_VALUE];
    const shares = [...edges, Infinity].map((x, i) => law.cdf(x) - law.cdf(edges[i - 1] ?? 0));
    expect(countMisfit(countBins(createRng(1).sample(law, 1e6), edges), shares)).toBeLessThan(REJECT);
  });

  it('follows its twin far past the whole doubles', () => {
    const law = zipf({ exponent: 1.02 });
    const twin = reference.createRng(1).sample(law, 2000);
    for (const [i, x] of createRng(1).sample(law, 2000).entries()) expectClose(x, twin[i], `draw ${i}`);
  });

  it('draws 1 at any huge exponent', () => {
    for (const size of [undefined, 2]) {
      const draws = createRng(1).sample(zipf({ exponent: [100, 5000, 1e308], size }), 100);
      expect([...new Set(draws)]).toEqual([1]);
    }
  });
});
