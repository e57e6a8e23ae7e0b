// Logarithms of quotients and of gamma ratios, kept accurate where the plain forms overflow or cancel.
import * as math from '../engine/math.js';
import { logQuotient } from './probability.js';

/** Numbers below this are carried by their logarithms, as they are close to losing bits. */
export const TINY = 1e-300;
export const LOG_TINY = -300 * Math.LN10;

/** B(2k) / (2k (2k - 1)) for k from 7 down to 1, with B the Bernoulli numbers. */
const STIRLING = [1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12];

export function isModerate(x: number): boolean {
  return x >= TINY && x <= 1 / TINY;
}

/** (stirlingError(z + a) - stirlingError(z)) / a for z >= 10, as a divided difference by Horner's rule. */
function stirlingSlope(z: number, a: number): number {
  const u = 1 / (z + a);
  const v = 1 / z;
  let value = 0;
  let difference = 0;
  for (const coefficient of STIRLING) {
    difference = difference * u * u + value * (u + v);
    value = value * v * v + coefficient;
  }
  return -u * v * (difference * u + value);
}

/** log(x^a gamma(b + a) / gamma(b)) for 0 < a <= 1. The error shrinks with a, however small it is. */
export function logRising(b: number, a: number, x: number): number {
  if (a > b / TINY) return logRising(b + 1, a, x) + logQuotient(b, a);
  // The recurrence lifts b into the range of Stirling's series; `excess` is its product, less 1.
  let z = b;
  let excess = 0;
  for (; z < 10; z++) excess += (a / z) * (1 + excess);
  const r = a / z;
  const growth = (1 + r - 0.5 / z) * (r < 1e-17 ? 1 : math.log1p(r) / r) - 1;
  return a * (math.log(x * z) + growth + stirlingSlope(z, a)) - math.log1p(excess);
}
