import type { Distribution } from '../distributions/distribution.js';
import * as math from '../engine/math.js';
import { noiseOf, quadrature, summation } from '../numerics/quadrature.js';
import { logOneMinusExp } from '../special/probability.js';

/** Tails whose logarithms are closer than this lose too many digits in their difference. */
export const CANCELLING = 0.05;
/**
 * Between two modes a density is far from flat, and its integral may miss mass. Tails that differ by the first of
 * these shares overrule an integral that is off by the second.
 */
const LEAST_SURE_GAP = 1e-6;
const MOST_MISS = 1e-3;

/** The same mass from the density, which is nearly flat or like a power wherever the tails cancel. */
function logMassOfDensity(dist: Distribution, from: number, to: number): number {
  const step = dist.discrete ? 1 : 0;
  const middle = dist.discrete ? Math.ceil(from / 2 + to / 2) : from / 2 + to / 2;
  const level = dist.densityAt(middle, true);
  if (!Number.isFinite(level)) return level;
  const breaks = [from + step];
  for (let x = 2 * breaks[0]; x > 0 && x < to; x *= 2) breaks.push(x);
  breaks.push(to + step);
  const total = dist.discrete ? summation : quadrature;
  return level + math.log(total((x) => math.exp(dist.densityAt(x, true) - level), breaks, noiseOf(level)));
}

/** log P(from < X <= to), for a continuous law or one on whole numbers, through the smaller tail. */
export function logMassBetween(dist: Distribution, from: number, to: number): number {
  if (!(from < to)) return -Infinity;
  const below = dist.tailAt(to, true, true);
  const above = dist.tailAt(from, false, true);
  const outer = Math.min(below, above);
  if (outer === -Infinity) return outer;
  const gap = (below < above ? dist.tailAt(from, true, true) : dist.tailAt(to, false, true)) - outer;
  const fromTails = outer + logOneMinusExp(Math.min(gap, 0));
  if (gap > -CANCELLING && to - from < Infinity) {
    const logMass = logMassOfDensity(dist, from, to);
    const hasMissed =
      -gap > LEAST_SURE_GAP + 1e5 * noiseOf(outer) && Math.abs(logMass - fromTails) > MOST_MISS;
    if (logMass < Infinity && !hasMissed) return logMass;
  }
  return fromTails;
}
