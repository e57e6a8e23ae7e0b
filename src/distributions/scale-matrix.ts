// What the laws of centre + F z share, where F F' is a covariance, a scale or a correlation matrix.
import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import { resident } from '../engine/tables.js';
import type { Workspace } from '../engine/workspace.js';
import type { Step } from '../rng/sampler.js';
import { checkEach, FINITE, invalid } from '../validation/arguments.js';
import { type Factoring, type Root, symmetricRoot, triangularRoot } from './covariance.js';
import { checkDimension, checkRows, pointBlocks, SCRATCH_STRIDE } from './multivariate.js';

/** Factoring takes time in the cube of the dimension. */
const MOST_DIMENSIONS = 4096;

/** A square matrix, given as an array of rows, as a new flat array. */
export function checkSquare(caller: string, name: string, rows: unknown): Float64Array {
  if (!Array.isArray(rows)) throw invalid(TypeError, caller, name, 'an array of rows', rows);
  checkDimension(caller, name, rows, MOST_DIMENSIONS);
  return checkRows(caller, name, rows, rows.length);
}

/** The centre that goes with the matrix `matrixName`; all zeros by default. */
export function checkCentre(
  caller: string,
  name: string,
  given: unknown,
  matrixName: string,
  size: number,
): Float64Array {
  const centre = given === undefined ? new Float64Array(size) : checkEach(caller, name, given, FINITE);
  if (centre.length === size) return centre;
  throw invalid(RangeError, caller, `the length of ${name}`, `${size}, as for ${matrixName}`, centre.length);
}

/** The rows of a flat square matrix, each after `skipped` other numbers. */
export function rowsOf(flat: Float64Array, size: number, skipped = 0): number[][] {
  const width = size + skipped;
  return Array.from({ length: size }, (_, i) =>
    Array.from(flat.subarray(i * width + skipped, (i + 1) * width)),
  );
}

export class ScaleMatrix {
  readonly size: number;
  readonly rank: number;
  readonly shrinkage: number;
  readonly lower: Root;
  /** For each coordinate, its shift and then its row of F. */
  readonly table: Float64Array;

  /** @param isTriangular whether F is the lower triangular root or the symmetric one */
  constructor(
    { root, rank, shrinkage }: Factoring,
    shift: Float64Array,
    readonly isTriangular = true,
  ) {
    const size = root.length;
    this.size = size;
    this.rank = rank;
    this.shrinkage = shrinkage;
    this.lower = triangularRoot(root);
    const columns = [shift, ...(isTriangular ? this.lower : symmetricRoot(root))];
    this.table = new Float64Array(size * (size + 1)).map(
      (_, at) => columns[at % (size + 1)][Math.floor(at / (size + 1))],
    );
  }

  /** The rows of F. */
  get factor(): number[][] {
    return rowsOf(this.table, this.size, 1);
  }

  checkHasDensity(caller: string, name: string): void {
    if (this.rank === this.size) return;
    throw new RangeError(
      `${caller}: there is no density, as the ${name} is singular: its rank is ${this.rank} of ${this.size}.`,
    );
  }

  /** The square of Mahalanobis's distance from `centre`, times unit^2. Infinity or NaN if that overflows. */
  squaredDistance(point: Float64Array, centre: Float64Array, unit = 1): number {
    const { lower } = this;
    const whitened: number[] = [];
    let squares = 0;
    for (let i = 0; i < point.length && squares < Infinity; i++) {
      let rest = point[i] * unit - centre[i] * unit;
      for (let j = 0; j < i; j++) rest -= lower[j][i] * whitened[j];
      whitened.push(rest / lower[i][i]);
      squares += whitened[i] * whitened[i];
    }
    return squares;
  }

  /** A step that puts shift + F z in `columns`, for z in `normals`. */
  bind(workspace: Workspace, normals: readonly Block[], columns: readonly Block[]): Step {
    const { table, size, isTriangular } = this;
    const { outs, scratch } = pointBlocks(workspace, columns);
    return (count) => {
      for (let j = 0; j < size; j++) kernel.copyValues(scratch, j * SCRATCH_STRIDE, normals[j], 0, count);
      kernel.correlateNormals(outs, scratch, count, resident(table), size, isTriangular);
    };
  }
}
