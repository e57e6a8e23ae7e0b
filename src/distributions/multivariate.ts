import { owned } from '../engine/borrowed.js';
import * as math from '../engine/math.js';
import { BLOCK, type Block, valueAt } from '../engine/memory.js';
import { writeBlock, writeBlockList } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import type { CompiledFormula } from '../formula/index.js';
import { Sampler } from '../rng/sampler.js';
import { checkBoolean, checkNumbers, checkOptions, invalid } from '../validation/arguments.js';
import type { DensityOptions } from './distribution.js';

/** A law of points, with moments and a density. A family supplies the mathematics, `dimension` and `open`. */
export abstract class Multivariate extends Sampler<Float64Array> {
  /** The mean of each coordinate. */
  abstract get mean(): number[];
  /** An array of rows. */
  abstract get covariance(): number[][];

  /** The diagonal of the covariance. */
  get variance(): number[] {
    return this.covariance.map((row, i) => row[i]);
  }

  /** Whether `pdf` gives the probabilities of single points. */
  get discrete(): boolean {
    return false;
  }

  /** @internal */
  override get isVector(): boolean {
    return true;
  }

  /** Whether it can draw every point that another law of its family can. @internal */
  get coversItsFamily(): boolean {
    return false;
  }

  /**
   * The density at one point, as a number; or at several, as an array. Several points are an array of rows,
   * or rows one after another as `rng.sample` gives them.
   */
  pdf(x: readonly number[], options?: DensityOptions): number;
  pdf(x: readonly ArrayLike<number>[], options?: DensityOptions): Float64Array;
  pdf(x: ArrayLike<number>, options?: DensityOptions): number | Float64Array;
  pdf(
    x: ArrayLike<number> | readonly ArrayLike<number>[],
    options: DensityOptions = {},
    extra?: unknown,
  ): number | Float64Array {
    checkOptions('pdf', options, ['log'], extra);
    const log = options.log !== undefined && checkBoolean('pdf', 'log', options.log);
    const { dimension } = this;
    if (Array.isArray(x) && typeof x[0] === 'object')
      return this.densities(checkRows('pdf', 'x', x, dimension), log);
    const rows = checkNumbers('pdf', 'x', owned(x));
    if (rows.length % dimension !== 0) {
      throw invalid(
        RangeError,
        'pdf',
        'the length of x',
        `a multiple of the dimension, ${dimension}`,
        rows.length,
      );
    }
    return rows.length === dimension ? this.densityAt(rows, log) : this.densities(rows, log);
  }

  /** Whether it may miss points of its `continuousRange`. @internal */
  get mayHaveGaps(): boolean {
    return false;
  }

  /** Throws if these parameters give no density. @internal */
  protected checkHasDensity(): void {}

  /** The log density at a point whose coordinates are finite; -Infinity outside the support. @internal */
  protected abstract innerLogDensity(point: Float64Array): number;

  /** @internal */
  densityAt(point: Float64Array, log: boolean): number {
    let isFinitePoint = true;
    for (let j = 0; j < point.length; j++) {
      if (Number.isNaN(point[j])) return Number.NaN;
      isFinitePoint &&= Number.isFinite(point[j]);
    }
    const logDensity = isFinitePoint ? this.innerLogDensity(point) : -Infinity;
    return log ? logDensity : math.exp(logDensity);
  }

  /** The density over blocks, with one input for each coordinate. @internal */
  compile(curve: 'pdf' | 'logPdf'): CompiledFormula {
    this.checkHasDensity();
    return {
      isConstant: false,
      bind: (_, columns, output) => {
        const point = new Float64Array(columns.length);
        const values = new Float64Array(BLOCK);
        return (count) => {
          for (let i = 0; i < count; i++) {
            for (let j = 0; j < point.length; j++) point[j] = valueAt(columns[j], i);
            values[i] = this.densityAt(point, curve === 'logPdf');
          }
          writeBlock(output, values.subarray(0, count));
        };
      },
    };
  }

  private densities(rows: Float64Array, log: boolean): Float64Array {
    const { dimension } = this;
    const out = new Float64Array(rows.length / dimension);
    const point = new Float64Array(dimension);
    for (let i = 0; i < out.length; i++) {
      for (let j = 0; j < dimension; j++) point[j] = rows[i * dimension + j];
      out[i] = this.densityAt(point, log);
    }
    return out;
  }
}

/** An array of rows of `width` numbers, as a new flat array. */
export function checkRows(
  caller: string,
  name: string,
  rows: readonly unknown[],
  width: number,
): Float64Array {
  const flat = new Float64Array(rows.length * width);
  for (let i = 0; i < rows.length; i++) {
    const row = checkNumbers(caller, `${name}[${i}]`, rows[i]);
    if (row.length !== width)
      throw invalid(RangeError, caller, `the length of ${name}[${i}]`, `${width}`, row.length);
    flat.set(row, i * width);
  }
  return flat;
}

/** Doubles from one coordinate's scratch to the next. */
export const SCRATCH_STRIDE = BLOCK + 8;

/** The blocks that the kernels of assembly/samplers/multivariate.ts work with. */
export function pointBlocks(
  workspace: Workspace,
  columns: readonly Block[],
): { outs: Block; scratch: Block } {
  const outs = workspace.block(columns.length);
  writeBlockList(outs, columns);
  return { outs, scratch: workspace.block(columns.length * SCRATCH_STRIDE) };
}

export function checkDimension(
  caller: string,
  name: string,
  { length }: ArrayLike<unknown>,
  most: number,
): void {
  if (length < 1 || length > most)
    throw invalid(RangeError, caller, `the length of ${name}`, `from 1 to ${most}`, length);
}
