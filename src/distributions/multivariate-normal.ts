import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { resident } from '../engine/tables.js';
import type { Workspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula } from '../formula/index.js';
import { type Interval, REAL_LINE, type Recipe, type Step } from '../rng/sampler.js';
import { checkChoice, checkNoMoreOptions, checkOptions, type Ignored } from '../validation/arguments.js';
import { pivotedRoot } from './covariance.js';
import { Multivariate, pointBlocks } from './multivariate.js';
import { LOG_SQRT_2PI, normal } from './normal.js';
import { checkCentre, checkSquare, rowsOf, ScaleMatrix } from './scale-matrix.js';

const CALLER = 'multivariateNormal';
const FACTORS = ['cholesky', 'svd'] as const;
type Factor = (typeof FACTORS)[number];

/** The options of {@link multivariateNormal}. */
export interface MultivariateNormalOptions {
  /** Default all zeros. */
  readonly mean?: ArrayLike<number>;
  /** An array of rows: symmetric and positive semidefinite, but for rounding. */
  readonly covariance: readonly ArrayLike<number>[];
  /** The lower triangular root of the covariance, which is the default and the faster, or the symmetric one. */
  readonly factor?: (typeof FACTORS)[number];
}

/** The density's formula grows as the square of the dimension. */
const MOST_IN_FORMULA = 32;

/** A normal law of several coordinates. Make one with {@link multivariateNormal}. */
export class MultivariateNormal extends Multivariate {
  private readonly centre: Float64Array;
  private readonly entries: Float64Array;
  private readonly method: Factor;
  /** @internal */
  private readonly matrix: ScaleMatrix;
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
    this.entries = checkSquare(CALLER, 'covariance', covariance);
    const size = covariance.length;
    this.method = checkChoice(CALLER, 'factor', factor, FACTORS);
    this.centre = checkCentre(CALLER, 'mean', mean, 'covariance', size);
    const factoring = pivotedRoot(CALLER, 'covariance', this.entries, size);
    this.rank = factoring.rank;
    this.shrinkage = factoring.shrinkage;
    this.matrix = new ScaleMatrix(factoring, this.centre, factor === 'cholesky');
    this.logPeak = this.matrix.lower.reduce((sum, column, i) => sum - math.log(column[i]) - LOG_SQRT_2PI, 0);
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
    return rowsOf(this.entries, this.dimension);
  }

  /** The rows of the matrix F that makes a draw, mean + F z, from standard normals z. */
  get factor(): number[][] {
    return this.matrix.factor;
  }

  /** @internal */
  override get continuousRange(): Interval | undefined {
    return this.rank === this.dimension ? REAL_LINE : undefined;
  }

  /** @internal */
  protected override checkHasDensity(): void {
    this.matrix.checkHasDensity(CALLER, 'covariance');
  }

  /** @internal */
  protected innerLogDensity(point: Float64Array): number {
    this.checkHasDensity();
    const squares = this.matrix.squaredDistance(point, this.centre);
    return squares < Infinity ? this.logPeak - squares / 2 : -Infinity;
  }

  /** @internal */
  override compile(curve: 'pdf' | 'logPdf'): CompiledFormula {
    this.checkHasDensity();
    if (this.dimension > MOST_IN_FORMULA) return super.compile(curve);
    const { mean } = this;
    const { lower } = this.matrix;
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
    return {
      parts: new Array(this.dimension).fill(this.standard),
      bind: (workspace, normals, columns) => this.matrix.bind(workspace, normals, columns),
    };
  }

  /** @internal */
  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    const { outs, scratch } = pointBlocks(workspace, columns);
    const { table, size, isTriangular } = this.matrix;
    return (count) =>
      kernel.fillMultivariateNormal(
        source.handle(),
        outs,
        scratch,
        count,
        resident(table),
        size,
        isTriangular,
      );
  }
}

/**
 * The multivariate normal distribution. A singular covariance can be sampled, but has no density.
 *
 * The density is exp(-(x - mean)' covariance^-1 (x - mean) / 2) / sqrt(det(2 pi covariance)).
 *
 * @example
 * rng.sample(multivariateNormal({ mean: [0, 1], covariance: [[4, -3], [-3, 9]] }), 1000);
 */
export function multivariateNormal(options: MultivariateNormalOptions, extra?: Ignored): MultivariateNormal {
  checkNoMoreOptions('multivariateNormal', extra);
  return new MultivariateNormal(options);
}
