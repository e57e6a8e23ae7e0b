// The regularised incomplete beta function. Each method gives the logarithm of one tail, to a small enough
// error that the other follows from it.
import * as math from '../engine/math.js';
import { isCentral, logCentralTail, logPowerSeries, lowerFraction } from './expansions.js';
import { logRising, TINY } from './logarithms.js';
import { certainty, fromLogTail, logQuotient } from './probability.js';

/** a b / (a + b), which turns a binomial term into x^a y^b / B(a, b). */
export function reducedShape(a: number, b: number): number {
  return Math.min(a, b) * (Math.max(a, b) / (a + b));
}

/** log I_x(a, b) for x below the mean, or for a < 1 below (a + 1) / (a + b + 2). */
function logNearTail(a: number, b: number, x: number, y: number, gap: number): number {
  if (a < 1) {
    const logPower = x < TINY ? a * math.log(x) + logRising(b, a, 1) : logRising(b, a, x);
    return logPower - logRising(1, a, 1) + logPowerSeries(a, b * x, x);
  }
  if (isCentral(a, b, gap)) return logCentralTail(a, b, math.binomialDeviance(a, b, x, y, gap));
  const fraction = lowerFraction(a, b * x, x, y, gap);
  return math.logBinomialTermAt(a, b, x, y, gap) + logQuotient(reducedShape(a, b), fraction);
}

/**
 * I_x(a, b), or if not `lower` its complement, for shapes above 0 with a finite sum. The smaller of x and
 * y = 1 - x is taken as exact.
 *
 * @param gap a - (a + b) x, from a caller that knows it better than the rounded x does
 */
export function betaTail(
  a: number,
  b: number,
  x: number,
  y: number,
  lower: boolean,
  log: boolean,
  gap: number = math.binomialGap(a, b, x, y),
): number {
  if (x === 0 || y === 0) return certainty(x > 0 === lower, log);
  const below = gap > (a < 1 || b < 1 ? x - y : 0);
  const logTail = below ? logNearTail(a, b, x, y, gap) : logNearTail(b, a, y, x, -gap);
  return fromLogTail(logTail, below === lower, log);
}
