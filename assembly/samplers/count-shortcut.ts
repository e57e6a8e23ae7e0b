// The outward search of count-inversion.ts for one draw from a new Poisson or binomial law. It keeps the law in
// registers, and starts from an estimate of the first probability, so it answers only where that cannot matter.
import { add, div, first, mul, second, splat } from '../lanes';

/**
 * The search's value at u, or -1. The mean is 16 or more, and p, at most 1/2, is 0 for the Poisson.
 * @inline */
export function walkQuickly(u: f64, mean: f64, p: f64): f64 {
  const start = floor(mean);
  const q = 1 - p;
  const variance = mean * q;
  // By Edgeworth's series, f(start) sqrt(2 pi variance) is 1 - shortfall / variance, to within 0.04 / variance^2.
  const fraction = mean - start;
  const shortfall = 0.5 * fraction * (fraction - (q - p)) + (1 - p * q) * (1.0 / 12);
  const inverse = 1 / variance;
  // Probabilities are in units of f(start).
  const target = u * sqrt(2 * Math.PI * variance) * (1 + shortfall * inverse);
  const margin = 0.08 * inverse * inverse * target;
  // The upward lane has f(k + 1) / f(k) = (mean - k p) / ((k + 1) q), and the downward one the like.
  const rise = mean - start * p;
  let above = f64x2(rise, start * q);
  let below = f64x2((start + 1) * q, rise + p);
  const aboveStep = f64x2(-p, -q);
  const belowStep = f64x2(q, p);
  let masses = splat(1);
  let rest = target - 1;
  if (rest < margin) return select<f64>(start, -1, rest < -margin);
  // The downward lane must not pass 0.
  for (let reach: f64 = 1; reach <= start; reach++) {
    masses = mul(masses, div(above, below));
    const before = rest;
    rest -= first(masses) + second(masses);
    if (rest < margin) {
      const between = before - first(masses);
      const value = start + copysign(reach, -between);
      return rest < -margin && abs(between) > margin ? value : -1;
    }
    above = add(above, aboveStep);
    below = add(below, belowStep);
  }
  return -1;
}
