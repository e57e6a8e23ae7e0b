// Moves between a probability, its complement and their logarithms without losing a small one.
import * as math from '../engine/math.js';

/** 0 or 1 as a probability, on the scale asked for. */
export function certainty(isCertain: boolean, log: boolean): number {
  if (log) return isCertain ? 0 : -Infinity;
  return isCertain ? 1 : 0;
}

/** log(1 - exp(x)) for x <= 0, switching at -log 2 (Mächler, 2012). */
export function logOneMinusExp(x: number): number {
  return x > -Math.LN2 ? math.log(-math.expm1(x)) : math.log1p(-math.exp(x));
}

/** The probability that `p` stands for, or if not `same` its complement. */
export function plainProbability(p: number, same: boolean, log: boolean): number {
  if (log) return same ? math.exp(p) : -math.expm1(p);
  return same ? p : 1 - p;
}

/** The logarithm of {@link plainProbability}. */
export function logProbability(p: number, same: boolean, log: boolean): number {
  if (log) return same ? p : logOneMinusExp(p);
  return same ? math.log(p) : math.log1p(-p);
}

/** The tail whose logarithm is given, or if not `same` the other one, on the scale asked for. */
export function fromLogTail(logTail: number, same: boolean, log: boolean): number {
  return (log ? logProbability : plainProbability)(Math.min(logTail, 0), same, true);
}

/** log(x / y) for positive x and y, also where the quotient leaves the normal range. */
export function logQuotient(x: number, y: number): number {
  const quotient = x / y;
  if (quotient > 0.5 && quotient < 2) return math.log1p((x - y) / y);
  return quotient > 1e-300 && quotient < 1e300 ? math.log(quotient) : math.log(x) - math.log(y);
}
