import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { resident } from '../engine/tables.js';
import type { Workspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula } from '../formula/index.js';
import { type Interval, REAL_LINE, type Recipe, type Step } from '../rng/sampler.js';
import {
  checkChoice,
  checkEach,
  checkNoMoreOptions,
  checkOptions,
  FINITE,
  type Ignored,
  invalid,
} from '../validation/arguments.js';
import { pivotedRoot, type Root, symmetricRoot, triangularRoot } from './covariance.js';
import { checkDimension, checkRows, Multivariate, pointBlocks, SCRATCH_STRIDE } from './multivariate.js';
import { LOG_SQRT_2PI, normal } from './normal.js';

const CALLER = 'multivariateNormal';
const FACTORS = ['cholesky', 'svd'] as const;
type Factor = (typeof FACTORS)[number];

export interface MultivariateNormalOptions {
  /** Default all zeros. */
  readonly mean?: ArrayLike<number>;
  /** An array of rows: symmetric and positive semidefinite, but for rounding. */
  readonly covariance: readonly ArrayLike<number>[];
  /** The lower triangular root of the covariance, which is the default and the faster, or the symmetric one. */
  readonly factor?: Factor;
}

/** Factoring takes time in the cube of the dimension. */
const MOST_DIMENSIONS = 4096;
/** The density's formula grows as the square of the dimension. */
const MOST_IN_FORMULA = 32;

export class MultivariateNormal extends Multivariate {
  private readonly centre: Float64Array;
  private readonly entries: Float64Array;
  private readonly method: Factor;
  private readonly lower: Root;
  /** For each coordinate, its mean and then its row of the factor. */
  private readonly table: Float64Array;
  private readonly logPeak: number;
  /** The dimension of the flat that holds the values. */
  readonly rank: number;
  /** The share by which the correlations were shrunk, if rounding had left the covariance indefinite; else 0. */
  readonly shrinkage: number;

  /** @internal */
  private readonly standard = normal();

  constructor(options: MultivariateNormalOptions) {
    super();
    checkOptions(CALLER, options, ['mean', 'covariance', 'factor']);
    const { mean, covariance, factor = 'cholesky' } = options;
    if (!Array.isArray(covariance))
      throw invalid(TypeError, CALLER, 'covariance', 'an array of rows', covariance);
    checkDimension(CALLER, 'covariance', covariance, MOST_DIMENSIONS);
    const size = covariance.length;
    this.method = checkChoice(CALLER, 'factor', factor, FACTORS);
    this.entries = checkRows(CALLER, 'covariance', covariance, size);
    this.centre = mean === undefined ? new Float64Array(size) : checkEach(CALLER, 'mean', mean, FINITE);
    if (this.centre.length !== size) {
      throw invalid(
        RangeError,
        CALLER,
        'the length of mean',
        `${size}, as for covariance`,
        this.centre.length,
      );
    }
    const { root, rank, shrinkage } = pivotedRoot(CALLER, this.entries, size);
    this.rank = rank;
    this.shrinkage = shrinkage;
    this.lower = triangularRoot(root);
    this.logPeak = this.lower.reduce((sum, column, i) => sum - math.log(column[i]) - LOG_SQRT_2PI, 0);
    const columns = [this.centre, ...(factor === 'svd' ? symmetricRoot(root) : this.lower)];
    this.table = new Float64Array(size * (size + 1)).map(
      (_, at) => columns[at % (size + 1)][Math.floor(at / (size + 1))],
    );
  }

  /** @internal */
  override get coversItsFamily(): boolean {
    return true;
  }

  get family(): string {
    return CALLER;
  }

  get parameters(): MultivariateNormalOptions {
    return { mean: this.mean, covariance: this.covariance, factor: this.method };
  }

  override get dimension(): number {
    return this.centre.length;
  }

  get mean(): number[] {
    return Array.from(this.centre);
  }

  get covariance(): number[][] {
    return this.rowsOf(this.entries, 0);
  }

  /** The rows of the matrix F that makes a draw, mean + F z, from standard normals z. */
  get factor(): number[][] {
    return this.rowsOf(this.table, 1);
  }

  /** @internal */
  override get continuousRange(): Interval | undefined {
    return this.rank === this.dimension ? REAL_LINE : undefined;
  }

  private rowsOf(flat: Float64Array, skipped: number): number[][] {
    const width = this.dimension + skipped;
    return this.mean.map((_, i) => Array.from(flat.subarray(i * width + skipped, (i + 1) * width)));
  }

  private checkHasDensity(): void {
    if (this.rank === this.dimension) return;
    throw new RangeError(
      `${CALLER}: there is no density, as the covariance is singular: its rank is ${this.rank} of ${this.dimension}.`,
    );
  }

  /** @internal */
  protected innerLogDensity(point: Float64Array): number {
    this.checkHasDensity();
    const { centre, lower } = this;
    const whitened: number[] = [];
    let squares = 0;
    for (let i = 0; i < point.length && squares < Infinity; i++) {
      let rest = point[i] - centre[i];
      for (let j = 0; j < i; j++) rest -= lower[j][i] * whitened[j];
      whitened.push(rest / lower[i][i]);
      squares += whitened[i] * whitened[i];
    }
    return squares < Infinity ? this.logPeak - squares / 2 : -Infinity;
  }

  /** @internal */
  override compile(curve: 'pdf' | 'logPdf'): CompiledFormula {
    this.checkHasDensity();
    if (this.dimension > MOST_IN_FORMULA) return super.compile(curve);
    const { lower, mean } = this;
    const whiten = mean.map((centre, i) => {
      const known = lower.slice(0, i).map((column, j) => ` - (${column[i]}) * z${j}`);
      return `z${i} = (x${i} - (${centre})${known.join('')}) / ${lower[i][i]};`;
    });
    const logPdf = `${this.logPeak} - (${mean.map((_, i) => `z${i}^2`).join('+')}) / 2`;
    const text = `${whiten.join('')} ${curve === 'pdf' ? `exp(${logPdf})` : logPdf}`;
    return compileFormula(text, { caller: CALLER, name: curve, variables: mean.map((_, i) => `x${i}`) });
  }

  /** @internal */
  override get recipe(): Recipe {
    const { table, dimension } = this;
    return {
      parts: new Array(dimension).fill(this.standard),
      bind: (workspace, normals, columns) => {
        const { outs, scratch } = pointBlocks(workspace, columns);
        return (count) => {
          for (let j = 0; j < dimension; j++)
            kernel.copyValues(scratch, j * SCRATCH_STRIDE, normals[j], 0, count);
          kernel.correlateNormals(
            outs,
            scratch,
            count,
            resident(table),
            dimension,
            this.method === 'cholesky',
          );
        };
      },
    };
  }

  /** @internal */
  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    const { outs, scratch } = pointBlocks(workspace, columns);
    const { table, dimension } = this;
    const isTriangular = this.method === 'cholesky';
    return (count) =>
      kernel.fillMultivariateNormal(
        source.handle(),
        outs,
        scratch,
        count,
        resident(table),
        dimension,
        isTriangular,
      );
  }
}

/**
 * The multivariate normal distribution. A singular covariance can be sampled, but has no density.
 *
 * @example
 * rng.sample(multivariateNormal({ mean: [0, 1], covariance: [[4, -3], [-3, 9]] }), 1000);
 */
export function multivariateNormal(options: MultivariateNormalOptions, extra?: Ignored): MultivariateNormal {
  checkNoMoreOptions('multivariateNormal', extra);
  return new MultivariateNormal(options);
}
