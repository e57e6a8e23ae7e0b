// Hypergeometric probabilities, as those of a two-by-two table given its margins.
import * as math from '../engine/math.js';

/** The table, row after row. */
export type Cells = readonly [a: number, b: number, c: number, d: number];

/** Up to this variance, or from this rate of decay, a tail has at most a few thousand terms that matter. */
const NARROW = 1e5;
const STEEP = 0.01;

/** a d - b c, rounded once. */
function determinant([a, b, c, d]: Cells): number {
  if (Math.max(a * d, b * c) <= Number.MAX_SAFE_INTEGER) return a * d - b * c;
  return Number(BigInt(a) * BigInt(d) - BigInt(b) * BigInt(c));
}

/** The log Poisson probability of `count`. Its exact `excess` over the mean corrects the mean's rounding. */
function logCell(count: number, mean: number, excess: number): number {
  const correction = Math.abs(excess) < mean / 2 ? ((count - mean - excess) * excess) / mean : 0;
  return math.logPoissonTerm(count, mean) + correction;
}

/** The table's log probability: that of four independent Poisson cells, over that of the margins. */
export function logTableMass(cells: Cells): number {
  const [a, b, c, d] = cells;
  const [top, bottom, left, right] = [a + b, c + d, a + c, b + d];
  const total = top + bottom;
  const excess = determinant(cells) / total;
  const margin = (count: number): number => math.logPoissonTerm(count, count);
  const logMass =
    logCell(a, (top * left) / total, excess) +
    logCell(b, (top * right) / total, -excess) +
    logCell(c, (bottom * left) / total, -excess) +
    logCell(d, (bottom * right) / total, excess) -
    (margin(top) + margin(bottom) + margin(left) + margin(right) - margin(total));
  return Math.min(0, logMass);
}

/** log((n + h)! / n!) - h log(n + 1/2), by Stirling's series, for n above 1e4 and |h| below n / 20. */
function factorialCurvature(n: number, h: number): number {
  const centre = n + 0.5;
  const t = h / centre;
  let series = 0;
  for (let j = 13; j >= 2; j--) series = 1 / (j * (j - 1)) - t * series;
  return h * t * series + t / (24 * (centre + h));
}

/** The sum of a slowly falling tail as its integral, with the end corrections of Euler and Maclaurin. */
function integrateTail(cells: Cells, variance: number): number {
  const [a, b, c, d] = cells;
  const decay = -math.log1p((determinant(cells) + (a + d - b - c) / 2) / ((b + 0.5) * (c + 0.5)));
  const logTerm = (t: number): number =>
    -decay * t -
    (factorialCurvature(a, -t) +
      factorialCurvature(b, t) +
      factorialCurvature(c, t) +
      factorialCurvature(d, -t));
  // The trapezoid rule after t = width math.exp(y - math.exp(-y)) (Takahasi and Mori, 1974).
  const width = 1 / (Math.abs(decay) + 1 / Math.sqrt(variance));
  const step = 1 / 12;
  let integral = 0;
  for (let i = -48, exponent = 0; exponent > -45; i++) {
    const bend = math.exp(-i * step);
    const t = width * math.exp(i * step - bend);
    exponent = logTerm(t);
    integral += math.exp(exponent) * t * (1 + bend) * step;
  }
  const slope = decay + (1 / (b * b) + 1 / (c * c) - 1 / (a * a) - 1 / (d * d)) / 24;
  return integral + 0.5 + slope / 12 - (slope * (slope * slope - 3 / variance)) / 720;
}

/** P(first cell <= a) / P(first cell = a), for an a that is not above its mean by more than 1/2. */
export function lowerTailRatio(cells: Cells): number {
  let [a, b, c, d] = cells;
  const variance = 1 / (1 / a + 1 / b + 1 / c + 1 / d);
  if (variance > NARROW && a * d > (1 - STEEP) * b * c) return integrateTail(cells, variance);
  let sum = 1;
  for (let term = 1; term > 1e-19 * sum; sum += term) term *= (a-- * d--) / (++b * ++c);
  return sum;
}
