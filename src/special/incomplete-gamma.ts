// The regularised incomplete gamma functions. Each method gives the logarithm of one tail, to a small enough
// error that the other follows from it.
import * as math from '../engine/math.js';
import {
  EPSILON,
  isCentral,
  logCentralTail,
  logPowerSeries,
  lowerFraction,
  MOST_TERMS,
} from './expansions.js';
import { LOG_TINY, logRising, TINY } from './logarithms.js';
import { certainty, fromLogTail, logQuotient } from './probability.js';

/** x^a exp(-x) / gamma(a, x) for x >= max(a, 1): Legendre's continued fraction, by Lentz's method. */
function upperFraction(a: number, x: number): number {
  const first = x - a + 1;
  let value = first;
  let c = first;
  let d = 0;
  for (let n = 1; n < MOST_TERMS; n++) {
    d = 1 / (first + 2 * n + n * ((a - n) * d));
    c = first + 2 * n + n * ((a - n) / c);
    value *= c * d;
    if (Math.abs(c * d - 1) <= 2 * EPSILON) break;
  }
  return value;
}

/** P(shape, x), or if not `lower` Q(shape, x), for a finite shape above 0 and x >= 0. */
export function gammaTail(shape: number, x: number, lower: boolean, log: boolean): number {
  if (x === 0 || x === Infinity) return certainty(x > 0 === lower, log);
  if (shape < 1 && x < 1.5) {
    const logLower = logPowerSeries(shape, x, 0) + shape * math.log(x) - logRising(1, shape, 1);
    return fromLogTail(logLower, lower, log);
  }
  const gap = shape - x;
  const below = gap > 0;
  if (isCentral(shape, Infinity, gap)) {
    const deviance = math.deviance(shape, x);
    const logTail = below
      ? logCentralTail(shape, Infinity, deviance)
      : logCentralTail(Infinity, shape, deviance);
    return fromLogTail(logTail, below === lower, log);
  }
  const fraction = below ? lowerFraction(shape, x, 0, 1, gap) : upperFraction(shape, x);
  return fromLogTail(math.logPoissonTerm(shape, x) + logQuotient(shape, fraction), below === lower, log);
}

/** {@link gammaTail} at an x below TINY, given by its logarithm. There the lower tail is a power of x. */
export function tinyGammaTail(shape: number, logX: number, lower: boolean, log: boolean): number {
  return fromLogTail(gammaTail(shape, TINY, true, true) + shape * (logX - LOG_TINY), lower, log);
}
