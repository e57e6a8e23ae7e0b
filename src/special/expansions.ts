// Expansions of the incomplete beta ratio I_x(a, b). With b infinite, x = 0 and bx finite they are those of
// the incomplete gamma ratio P(a, bx). Throughout, y = 1 - x and gap = a - (a + b) x.
import * as math from '../engine/math.js';

export const EPSILON = Number.EPSILON;
/** About three times what the slowest series or continued fraction takes where it is used. */
export const MOST_TERMS = 400;

const MOST_ORDER = 30;
const root = /* @__PURE__ */ new Float64Array(MOST_ORDER);
const square = /* @__PURE__ */ new Float64Array(MOST_ORDER);
const reciprocal = /* @__PURE__ */ new Float64Array(MOST_ORDER);

/** The logarithm of I_x(a, b) a B(a, b) / x^a, by its power series (DLMF 8.17.7), for bx up to about 2. */
export function logPowerSeries(a: number, bx: number, x: number): number {
  let term = 1;
  let sum = 0;
  for (let n = 1; n < MOST_TERMS; n++) {
    term *= x - bx / n;
    sum += term / (a + n);
    if (Math.abs(term) <= EPSILON * Math.abs(sum)) break;
  }
  return math.log1p(a * sum);
}

/**
 * x^a y^b / (B(a, b) I_x(a, b)) for a >= 1 and gap > -1: the continued fraction of
 * DiDonato and Morris (1992), by Lentz's method. Written in the gap, it does not cancel at large shapes.
 */
export function lowerFraction(a: number, bx: number, x: number, y: number, gap: number): number {
  let value = (a / (a + 1)) * (gap + 1);
  let c = value;
  let d = 0;
  for (let n = 1; n < MOST_TERMS; n++) {
    const previous = a + (n - 1);
    const inverse = 1 / (previous + n);
    const shared = (bx - n * x) * inverse;
    const numerator = shared * (previous * x + bx) * (previous * inverse);
    const denominator = n + n * shared + ((a + n) / (a + 2 * n + 1)) * (gap + 1 + n * (1 + y));
    d = 1 / (denominator + n * (numerator * d));
    c = denominator + n * (numerator / c);
    value *= c * d;
    if (Math.abs(c * d - 1) <= 2 * EPSILON) break;
  }
  return value;
}

/** Whether the point is within four standard deviations of a large mean, where continued fractions are slow. */
export function isCentral(a: number, b: number, gap: number): boolean {
  return a >= 100 && b >= 100 && Math.abs(gap) * Math.sqrt(1 / a + 1 / b) < 4;
}

/**
 * The logarithm of I_x(a, b) for a central x below the mean, by Temme's uniform expansion. The variable z with
 * z^2 / 2 = deviance turns the integrand into dnorm(z) z / w, where w, the standardised x, solves
 * w w' = z (1 + skew w - w^2 / (a + b)). That gives the series of (w / z)^2, its root and the root's reciprocal,
 * which is integrated term by term.
 */
export function logCentralTail(a: number, b: number, deviance: number): number {
  const z = Math.sqrt(2 * deviance);
  const skew = (1 / b - 1 / a) / Math.sqrt(1 / a + 1 / b);
  root[0] = square[0] = reciprocal[0] = 1;
  let edge = math.dnorm(z);
  let earlierMoment = math.pnorm(-z);
  let moment = edge;
  let sum = earlierMoment;
  let lastTerm = sum;
  for (let k = 1; k < MOST_ORDER; k++) {
    square[k] = (2 * (skew * root[k - 1] - (k > 1 ? square[k - 2] / (a + b) : 0))) / (k + 2);
    let cross = 0;
    let carried = 0;
    for (let j = 1; j < k; j++) {
      cross += root[j] * root[k - j];
      carried += root[j] * reciprocal[k - j];
    }
    root[k] = (square[k] - cross) / 2;
    reciprocal[k] = -carried - root[k];
    const term = reciprocal[k] * moment;
    sum += term;
    // Odd terms vanish when the shapes are equal, so one small term is not enough.
    if (Math.abs(term) + Math.abs(lastTerm) < EPSILON * sum) break;
    lastTerm = term;
    edge *= z;
    const next = edge + k * earlierMoment;
    earlierMoment = moment;
    moment = next;
  }
  return math.log(sum) + math.stirlingError(a + b) - math.stirlingError(a) - math.stirlingError(b);
}
