// From the joint moments of independent units to estimates and their errors: a regression on the controls, then
// for a self-normalised estimate a ratio. It works with standardised columns, so no scale can overflow.
import { studentT } from '../distributions/student-t.js';
import * as math from '../engine/math.js';
import { columnMoments, correlation, type PackedMoments } from '../engine/moments.js';
import type { Integrands } from './integrands.js';

/** A control adds nothing when the earlier ones leave less than this share of its variance. */
const COLLINEAR = 1e-10;
/** A control that varies by less than this, relative to its size, is a constant and its rounding. */
export const FLAT = 1e-13;
/** From these degrees of freedom on, Student's quantile is the normal's to 0.2%. */
const NEARLY_NORMAL = 1000;

export interface Fit {
  readonly values: number[];
  readonly errors: number[];
  readonly degreesOfFreedom: number;
  /** What one unit, as a row of the joint columns, adds to the error of estimate i once the fit is taken out. */
  residual(i: number, row: readonly number[]): number;
  /** Between the errors of two estimates. */
  correlation(i: number, j: number): number;
}

/** Student's quantile takes a search, and a program's small jobs mostly ask for the same one. */
let latest = { level: 0, degreesOfFreedom: 0, reach: 0 };

/** How many standard errors an interval reaches to each side. */
export function reachOf(level: number, degreesOfFreedom: number): number {
  const tail = (1 - level) / 2;
  if (!(degreesOfFreedom < NEARLY_NORMAL)) return -math.qnorm(tail);
  if (latest.level !== level || latest.degreesOfFreedom !== degreesOfFreedom)
    latest = { level, degreesOfFreedom, reach: -studentT({ df: degreesOfFreedom }).quantile(tail) };
  return latest.reach;
}

/** @param sizes for each column, the size of the values that it was computed from */
export function fit(units: PackedMoments, integrands: Integrands, sizes: readonly number[]): Fit {
  const { width } = integrands.joint;
  const columns = Array.from({ length: width }, (_, i) => columnMoments(units, i));
  const residual = columns.map((_, i) => columns.map((_, j) => correlation(units, width, i, j)));
  // How far the controls show each column's mean to be off, in its own standard deviations.
  const excess = columns.map(() => 0);
  // What is left of each standardised column, as a combination of them all.
  const combinations = columns.map((_, i) => columns.map((_, j) => +(i === j)));
  let degreesOfFreedom = columns[0].count - 1;
  let leverage = 1;
  for (let c = integrands.count; c < integrands.weightColumn; c++) {
    const pivot = [...residual[c]];
    if (pivot[c] < COLLINEAR || columns[c].spread <= FLAT * sizes[c]) continue;
    const surprise = columns[c].mean / columns[c].spread - excess[c];
    const combination = [...combinations[c]];
    leverage += (surprise * surprise) / pivot[c];
    degreesOfFreedom--;
    residual.forEach((row, i) => {
      const slope = pivot[i] / pivot[c];
      excess[i] += slope * surprise;
      for (let j = 0; j < width; j++) {
        row[j] -= slope * pivot[j];
        combinations[i][j] -= slope * combination[j];
      }
    });
  }
  const means = columns.map(({ mean, spread }, i) => mean - excess[i] * spread);

  // To first order, estimate i is off by scale * (own * column i + shared * the weight column).
  const w = width > integrands.weightColumn ? integrands.weightColumn : undefined;
  const divisor = w === undefined ? 1 : means[w];
  const terms = columns.slice(0, integrands.count).map(({ spread }, i) => {
    const value = means[i] / divisor;
    const fromWeights = w === undefined ? 0 : -value * columns[w].spread;
    const scale = Math.max(spread, Math.abs(fromWeights)) || 1;
    return { value, scale, own: spread / scale, shared: fromWeights / scale };
  });
  const product = (i: number, j: number): number => {
    const along = (row: number[]): number => terms[j].own * row[j] + terms[j].shared * row[w ?? j];
    return terms[i].own * along(residual[i]) + terms[i].shared * along(residual[w ?? i]);
  };
  const lengths = terms.map((_, i) => Math.sqrt(Math.max(0, product(i, i))));
  const leftOf = (i: number, row: readonly number[]): number =>
    combinations[i].reduce((sum, share, j) => {
      const slope = i === j ? 1 : share && (share * columns[i].spread) / columns[j].spread;
      return slope ? sum + slope * (row[j] - columns[j].mean) : sum;
    }, 0);
  return {
    residual: (i, row) =>
      (leftOf(i, row) - (w === undefined ? 0 : terms[i].value * leftOf(w, row))) / divisor,
    values: terms.map(({ value }) => value),
    errors: terms.map(
      ({ scale }, i) => (scale / Math.abs(divisor)) * lengths[i] * Math.sqrt(leverage / degreesOfFreedom),
    ),
    degreesOfFreedom,
    correlation: (i, j) => (i === j ? 1 : product(i, j) / (lengths[i] * lengths[j] || Infinity)),
  };
}
