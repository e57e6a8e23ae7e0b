import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { type Interval, REAL_LINE, type Recipe, type Step } from '../rng/sampler.js';
import { checkNumber, checkOptions, type Ignored } from '../validation/arguments.js';
import { pivotedRoot } from './covariance.js';
import { DEGREES, Elliptical, openOnNormals } from './elliptical.js';
import { Multivariate } from './multivariate.js';
import { checkCentre, checkSquare, rowsOf } from './scale-matrix.js';

const CALLER = 'multivariateT';

/** The options of {@link multivariateT}. */
export interface MultivariateTOptions {
  /** The centre, which is the mean if df is above 1. Default all zeros. */
  readonly location?: ArrayLike<number>;
  /** An array of rows, symmetric and positive semidefinite. The covariance is this times df / (df - 2). */
  readonly scale: readonly ArrayLike<number>[];
  /** The degrees of freedom, 0.1 or more. Infinity gives the normal law. */
  readonly df: number;
}

/** A t law of several coordinates. Make one with {@link multivariateT}. */
export class MultivariateT extends Multivariate {
  private readonly entries: Float64Array;
  /** @internal */
  private readonly law: Elliptical;

  constructor(options: MultivariateTOptions) {
    super();
    this.entries = checkSquare(CALLER, 'scale', options.scale);
    const size = options.scale.length;
    const centre = checkCentre(CALLER, 'location', options.location, 'scale', size);
    const df = checkNumber(CALLER, 'df', options.df, DEGREES);
    this.law = new Elliptical(pivotedRoot(CALLER, 'scale', this.entries, size), centre, df);
  }

  get family(): string {
    return CALLER;
  }

  get parameters(): Required<MultivariateTOptions> {
    const { centre, df } = this.law;
    return { location: Array.from(centre), scale: rowsOf(this.entries, this.dimension), df };
  }

  override get dimension(): number {
    return this.law.centre.length;
  }

  /** The dimension of the flat that holds the values. */
  get rank(): number {
    return this.law.matrix.rank;
  }

  /** The share by which the correlations were shrunk, if rounding had left the scale indefinite; else 0. */
  get shrinkage(): number {
    return this.law.matrix.shrinkage;
  }

  /** The rows of the lower triangular F that makes a draw, location + F z sqrt(df / w). */
  get factor(): number[][] {
    return this.law.matrix.factor;
  }

  private isConstant(i: number): boolean {
    return this.entries[i * (this.dimension + 1)] === 0;
  }

  /** The mean of each coordinate, which is NaN unless df is above 1. */
  get mean(): number[] {
    return Array.from(this.law.centre, (x, i) => (this.law.df > 1 || this.isConstant(i) ? x : Number.NaN));
  }

  get covariance(): number[][] {
    const { df } = this.law;
    return rowsOf(this.entries, this.dimension).map((row, i) =>
      row.map((entry, j) => {
        if (df > 2) return entry * (1 + 2 / (df - 2));
        if (this.isConstant(i) || this.isConstant(j)) return 0;
        return i === j && df > 1 ? Infinity : Number.NaN;
      }),
    );
  }

  /** @internal */
  override get continuousRange(): Interval | undefined {
    return this.rank === this.dimension ? REAL_LINE : undefined;
  }

  /** @internal */
  protected override checkHasDensity(): void {
    this.law.matrix.checkHasDensity(CALLER, 'scale');
  }

  /** @internal */
  protected innerLogDensity(point: Float64Array): number {
    this.checkHasDensity();
    return this.law.logDensity(point);
  }

  /** @internal */
  override get recipe(): Recipe {
    return this.law;
  }

  /** @internal */
  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    return openOnNormals(this.law, workspace, source, columns);
  }
}

/**
 * The multivariate t distribution, with density proportional to (1 + d^2 / df)^(-(df + dimension) / 2), where d is
 * Mahalanobis's distance from `location` under `scale`. A singular scale can be sampled, but has no density.
 *
 * @example
 * rng.sample(multivariateT({ location: [0, 1], scale: [[4, -3], [-3, 9]], df: 5 }), 1000);
 */
export function multivariateT(options: MultivariateTOptions, extra?: Ignored): MultivariateT {
  checkOptions(CALLER, options, ['location', 'scale', 'df'], extra);
  return new MultivariateT(options);
}
