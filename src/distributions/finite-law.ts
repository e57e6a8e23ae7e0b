// Tails and quantiles of laws on finitely many points.
import * as math from '../engine/math.js';
import type { Interval } from '../rng/sampler.js';
import { logQuotient } from '../special/probability.js';

/** How far, relatively, a tail may miss p and still count as reaching it: 0.1 + 0.2 is above 0.3. */
export const FUZZ = 4 * Number.EPSILON;

/** The share of `total` that `mass` has, where `rest` is the remainder. */
export function shareOf(mass: number, rest: number, total: number, log: boolean): number {
  if (!log) return Math.min(1, mass / total);
  return mass > rest ? math.log1p(-rest / total) : logQuotient(mass, total);
}

/** The first whole number of an interval whose `tail` reaches `p`, by bisection. The last is taken to. */
export function firstReaching(
  [low, high]: Interval,
  tail: (k: number) => number,
  p: number,
  lower: boolean,
  fuzz: number,
): number {
  // A logarithm magnifies the rounding of a probability near 1.
  const slack = p < 0 ? -8 * fuzz * p : fuzz * p;
  while (low < high) {
    const middle = low + Math.floor((high - low) / 2);
    if (lower ? tail(middle) >= p - slack : tail(middle) <= p + slack) high = middle;
    else low = middle + 1;
  }
  return low;
}
