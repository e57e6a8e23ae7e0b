// Square roots of a covariance matrix, by + - * / and sqrt alone. Every step errs by a few roundings of
// sd[i] * sd[j] in entry (i, j), so coordinates of very different scales are all right.
import { checkNumber, FINITE, FINITE_NON_NEGATIVE, invalid } from '../validation/arguments.js';
import { SINGLE_ROUNDING, storedRounding } from './stored-rounding.js';

/** A square matrix F, as its columns, with F F' equal to the covariance. Some columns may be zero. */
export type Root = Float64Array[];

export interface Factoring {
  readonly root: Root;
  readonly rank: number;
  /** The largest share by which a correlation was shrunk, to undo the rounding of a stored matrix. */
  readonly shrinkage: number;
}

/** An entry that does not fit the others. */
type Misfit = [row: number, column: number];

/** How far a correlation may be from symmetric or semidefinite, and be used as it is. */
const TOLERANCE = 1e-8;
/** However coarsely a matrix was stored, its correlations are shrunk by no more than this share. */
const MOST_SHRINKAGE = 0.02;
/** Jacobi's method converges quadratically, and takes about ten. */
const MOST_SWEEPS = 60;

/** The correlations, made symmetric. `rounding` gives how far the entry at an index may be off in storage. */
function correlations(
  caller: string,
  name: string,
  covariance: Float64Array,
  sds: Float64Array,
  rounding: (index: number) => number,
): Float64Array[] {
  const size = sds.length;
  const rows = Array.from(sds, () => new Float64Array(size));
  for (let i = 0; i < size; i++) {
    rows[i][i] = Math.sign(sds[i]);
    for (let j = 0; j < i; j++) {
      const [entry, mirror] = [covariance[i * size + j], covariance[j * size + i]];
      const gap = Math.abs(entry - mirror);
      // Mirrored entries that were computed in single precision differ by several roundings.
      if (
        gap > 8 * SINGLE_ROUNDING * sds[i] * sds[j] &&
        gap > Math.min(2.5 * rounding(i * size + j), MOST_SHRINKAGE * sds[i] * sds[j])
      ) {
        throw invalid(
          RangeError,
          caller,
          `${name}[${i}][${j}]`,
          `${mirror}, for the matrix to be symmetric`,
          entry,
        );
      }
      const middle = entry + (mirror - entry) / 2;
      rows[i][j] = rows[j][i] = middle === 0 ? 0 : middle / sds[i] / sds[j];
    }
  }
  return rows;
}

/** Cholesky's method, with the pivoting that a semidefinite matrix needs (Higham, 1990). It overwrites `residual`. */
function cholesky(residual: Float64Array[], sds: Float64Array): Omit<Factoring, 'shrinkage'> | Misfit {
  const size = sds.length;
  for (let i = 0; i < size; i++)
    for (let j = 0; j < i; j++) if (Math.abs(residual[i][j]) > 1 + TOLERANCE) return [i, j];
  const root = residual.map(() => new Float64Array(size));
  const left = Array.from(sds.keys());
  while (left.length > 0) {
    const pivot = left.reduce((best, i) => (residual[i][i] > residual[best][best] ? i : best));
    if (residual[pivot][pivot] <= 4 * size * Number.EPSILON) break;
    const column = root[pivot];
    left.splice(left.indexOf(pivot), 1);
    column[pivot] = Math.sqrt(residual[pivot][pivot]);
    for (const i of left) column[i] = residual[pivot][i] / column[pivot];
    for (const i of left) addMultiple(residual[i], column, -column[i]);
    for (let i = 0; i < size; i++) column[i] *= sds[i];
  }
  for (const i of left) for (const j of left) if (!(Math.abs(residual[i][j]) <= TOLERANCE)) return [i, j];
  return { root, rank: size - left.length };
}

/**
 * What must be added to each diagonal entry of the correlations to outweigh any rounding of its row, by Gershgorin's
 * theorem. A few roundings of single precision are allowed in any case, since later arithmetic hides their traces.
 */
function allowances(sds: Float64Array, rounding: (index: number) => number): Float64Array {
  const size = sds.length;
  const hasExactDiagonal = sds.every((sd) => sd === 1);
  return sds.map((sd, i) => {
    let sum = 4 * SINGLE_ROUNDING * Math.sqrt(size);
    for (let j = 0; j < size; j++)
      if (sd > 0 && sds[j] > 0 && !(i === j && hasExactDiagonal)) sum += rounding(i * size + j) / sd / sds[j];
    return Math.min(sum, MOST_SHRINKAGE);
  });
}

/** Adds about the least share of the allowances to the diagonal that gives a root, and scales it back to 1. */
function shrunkRoot(rows: Float64Array[], sds: Float64Array, allowed: Float64Array): Factoring | undefined {
  const attempt = (share: number): Factoring | undefined => {
    const scales = allowed.map((most) => 1 / Math.sqrt(1 + share * most));
    const found = cholesky(
      rows.map((row, i) => row.map((r, j) => (i === j ? r : r * scales[i] * scales[j]))),
      sds,
    );
    const least = Math.min(...scales);
    return Array.isArray(found) ? undefined : { ...found, shrinkage: 1 - least * least };
  };
  let best = attempt(1);
  // Bisection of the share's logarithm, to within a factor of the square root of 2.
  for (let share = 1, step = 16; best && step > 1.4; step = Math.sqrt(step)) {
    const found = attempt(share / step);
    if (found) [best, share] = [found, share / step];
  }
  return best;
}

/** Checks a covariance, given row after row, and finds a root with as many columns that are not zero as its rank. */
export function rootOf(
  caller: string,
  name: string,
  covariance: Float64Array,
  size: number,
): Factoring | Misfit {
  const sds = new Float64Array(size).map((_, i) =>
    Math.sqrt(checkNumber(caller, `${name}[${i}][${i}]`, covariance[i * size + i], FINITE_NON_NEGATIVE)),
  );
  const wrong = covariance.findIndex((entry) => !Number.isFinite(entry));
  if (wrong >= 0)
    checkNumber(caller, `${name}[${Math.floor(wrong / size)}][${wrong % size}]`, covariance[wrong], FINITE);
  // Reading the digits is slow, and few matrices need it.
  let errors: Float64Array | undefined;
  const rounding = (index: number): number => {
    errors ??= storedRounding(covariance);
    return errors[index];
  };
  const found = cholesky(correlations(caller, name, covariance, sds, rounding), sds);
  if (!Array.isArray(found)) return { ...found, shrinkage: 0 };
  return (
    shrunkRoot(correlations(caller, name, covariance, sds, rounding), sds, allowances(sds, rounding)) ?? found
  );
}

/** `rootOf`, or an error that names an entry which does not fit. */
export function pivotedRoot(caller: string, name: string, covariance: Float64Array, size: number): Factoring {
  const found = rootOf(caller, name, covariance, size);
  if (!Array.isArray(found)) return found;
  throw new RangeError(
    `${caller}: ${name} must be positive semidefinite, and is not: ${name}[${found[0]}][${found[1]}] does not fit the other entries. If they were rounded, give more digits.`,
  );
}

/** Whether the correlations among some of `size` variables are semidefinite. */
export function isSemidefinite(entries: Float64Array, size: number, among: readonly number[]): boolean {
  const rows = among.map((i) => Float64Array.from(among, (j) => entries[i * size + j]));
  return !Array.isArray(cholesky(rows, new Float64Array(among.length).fill(1)));
}

function addMultiple(target: Float64Array, x: Float64Array, multiple: number): void {
  if (multiple !== 0) for (let i = 0; i < x.length; i++) target[i] += multiple * x[i];
}

function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** Turns two columns in their plane, which leaves F F' as it was. Entries before `from` must be zero. */
function rotate(x: Float64Array, y: Float64Array, cos: number, sin: number, from = 0): void {
  for (let i = from; i < x.length; i++) {
    const turned = cos * x[i] + sin * y[i];
    y[i] = cos * y[i] - sin * x[i];
    x[i] = turned;
  }
}

/** The lower triangular root, which is Cholesky's factor, by Givens rotations. */
export function triangularRoot(root: Root): Root {
  const columns = root.map((column) => column.slice());
  columns.forEach((column, i) => {
    for (const later of columns.slice(i + 1)) {
      if (later[i] === 0) continue;
      const unit = Math.max(Math.abs(column[i]), Math.abs(later[i]));
      const [a, b] = [column[i] / unit, later[i] / unit];
      const length = Math.sqrt(a * a + b * b);
      rotate(column, later, a / length, b / length, i);
      later[i] = 0;
    }
    if (column[i] < 0) column.set(column.map((entry) => 0 - entry));
  });
  return columns;
}

/** One sweep of Hestenes's (1958) one-sided Jacobi method. Returns whether the columns were orthogonal already. */
function sweep(columns: Root): boolean {
  const squares = columns.map((column) => dot(column, column));
  let isOrthogonal = true;
  for (let i = 0; i < columns.length; i++) {
    const rounding = Number.EPSILON * Math.sqrt(columns[i].length);
    for (let j = i + 1; j < columns.length; j++) {
      const product = dot(columns[i], columns[j]);
      if (Math.abs(product) <= rounding * Math.sqrt(squares[i]) * Math.sqrt(squares[j])) continue;
      isOrthogonal = false;
      const gap = squares[i] - squares[j];
      const cot = Math.abs(gap / (2 * product));
      const sign = gap < 0 === product < 0 ? 1 : -1;
      const tan = cot > 1e8 ? product / gap : sign / (cot + Math.sqrt(1 + cot * cot));
      const cos = 1 / Math.sqrt(1 + tan * tan);
      rotate(columns[i], columns[j], cos, cos * tan);
      squares[i] = Math.abs(squares[i] + tan * product);
      squares[j] = Math.abs(squares[j] - tan * product);
    }
  }
  return isOrthogonal;
}

/** The symmetric root U S U', from the singular value decomposition U S V' of any root. */
export function symmetricRoot(root: Root): Root {
  const largest = root.reduce((most, column) => column.reduce((m, x) => Math.max(m, Math.abs(x)), most), 0);
  // In this unit the squares of the columns' lengths are far from overflow, and as far as can be from underflow.
  const scale = Math.max(largest / 1e150, 1e-300);
  const columns = root
    .filter((column) => column.some((x) => x !== 0))
    .map((column) => column.map((x) => x / scale));
  for (let i = 0; i < MOST_SWEEPS; i++) if (sweep(columns)) break;
  const result = root.map(() => new Float64Array(root.length));
  for (const column of columns) {
    const length = Math.sqrt(dot(column, column));
    if (length === 0) continue;
    const half = column.map((x) => (x / Math.sqrt(length)) * Math.sqrt(scale));
    for (let i = 0; i < half.length; i++) addMultiple(result[i], half, half[i]);
  }
  return result;
}
