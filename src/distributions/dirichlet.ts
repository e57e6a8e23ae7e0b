import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { resident } from '../engine/tables.js';
import type { Workspace } from '../engine/workspace.js';
import type { Step } from '../rng/sampler.js';
import { TINY } from '../special/logarithms.js';
import { checkEach, checkOptions, FINITE_POSITIVE, type Ignored, invalid } from '../validation/arguments.js';
import { checkDimension, Multivariate, pointBlocks } from './multivariate.js';

/** The options of {@link dirichlet}. */
export interface DirichletOptions {
  /** The concentrations, each above 0. */
  readonly alpha: ArrayLike<number>;
}

/** Each coordinate takes 16 KB or more of the engine's memory during a call. */
const MOST_DIMENSIONS = 65_536;
const LARGEST_TOTAL = 1e308;
/** How far from 1 the coordinates of a point may sum, and be put down to rounding. */
const OFF_SIMPLEX = 1e-9;

/** The logarithm of (total x)^alpha exp(-total x) / (x gamma(alpha)), with no cancellation at a large alpha. */
function logFactor(alpha: number, total: number, x: number): number {
  if (total * x >= TINY) return math.logPoissonTerm(alpha, total * x) + math.log(alpha) - math.log(x);
  if (x === 0 && alpha > 1) return -Infinity;
  return (alpha === 1 ? 0 : (alpha - 1) * math.log(x)) + alpha * math.log(total) - math.lgamma(alpha);
}

/** @internal */
export class Dirichlet extends Multivariate {
  constructor(
    private readonly alpha: Float64Array,
    private readonly total: number,
  ) {
    super();
  }

  override get coversItsFamily(): boolean {
    return true;
  }

  get family(): string {
    return 'dirichlet';
  }

  get parameters(): DirichletOptions {
    return { alpha: Array.from(this.alpha) };
  }

  override get dimension(): number {
    return this.alpha.length;
  }

  get mean(): number[] {
    return Array.from(this.alpha, (alpha) => alpha / this.total);
  }

  override get variance(): number[] {
    return this.mean.map((share, i, mean) => {
      // One share can be so near 1 that the rest must be summed.
      const rest = share > 0.5 ? mean.reduce((sum, other, j) => (j === i ? sum : sum + other), 0) : 1 - share;
      return (share * rest) / (this.total + 1);
    });
  }

  get covariance(): number[][] {
    const { mean, variance, total } = this;
    return mean.map((a, i) => mean.map((b, j) => (i === j ? variance[i] : (-a * b) / (total + 1))));
  }

  protected innerLogDensity(point: Float64Array): number {
    const { alpha, total } = this;
    if (point.some((x) => x < 0) || Math.abs(point.reduce((a, b) => a + b) - 1) > OFF_SIMPLEX)
      return -Infinity;
    let sum = -logFactor(total, total, 1);
    for (let j = 0; j < point.length; j++) {
      const factor = logFactor(alpha[j], total, point[j]);
      if (factor === -Infinity) return factor;
      sum += factor;
    }
    return sum;
  }

  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    const { outs, scratch } = pointBlocks(workspace, columns);
    const { alpha } = this;
    return (count) =>
      kernel.fillDirichlet(source.handle(), outs, scratch, count, resident(alpha), alpha.length);
  }
}

/**
 * The Dirichlet distribution of shares that sum to 1, with density in proportion to the product of
 * x[i]^(alpha[i] - 1). At tiny alphas a draw is a corner of the simplex, never NaN.
 *
 * @example
 * rng.sample(dirichlet({ alpha: [1, 2, 3] }), 1000);
 */
export function dirichlet(options: DirichletOptions, extra?: Ignored): Multivariate {
  checkOptions('dirichlet', options, ['alpha'], extra);
  const alpha = checkEach('dirichlet', 'alpha', options.alpha, FINITE_POSITIVE);
  checkDimension('dirichlet', 'alpha', alpha, MOST_DIMENSIONS);
  const total = alpha.reduce((a, b) => a + b);
  if (total > LARGEST_TOTAL)
    throw invalid(RangeError, 'dirichlet', 'the sum of alpha', `at most ${LARGEST_TOTAL}`, total);
  return new Dirichlet(alpha, total);
}
