import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { type Interval, REAL_LINE } from '../rng/sampler.js';
import { RatioLaw } from '../special/beta-law.js';
import { invertTail } from '../special/invert-tail.js';
import { certainty, logProbability, logQuotient, plainProbability } from '../special/probability.js';
import { checkNumber, checkOptions, type Ignored, POSITIVE } from '../validation/arguments.js';
import type { Distribution } from './distribution.js';
import { KernelDistribution } from './kernel-distribution.js';
import { LOG_SQRT_2PI, normalQuantile, normalTail } from './normal.js';
import { halfOf } from './positive-family.js';

export interface StudentTOptions {
  /** The degrees of freedom, which need not be whole. */
  readonly df: number;
}

const KEYS = ['df'];

/** The logarithm of the density at 0, by Stirling's series so that its gamma functions do not cancel. */
function logPeak(df: number): number {
  const shape = halfOf(df);
  if (df < 20) return math.lgamma(shape + 0.5) - math.lgamma(shape) - 0.5 * math.log(shape) - LOG_SQRT_2PI;
  return (
    shape * math.log1p(1 / df) -
    0.5 +
    math.stirlingError(shape + 0.5) -
    math.stirlingError(shape) -
    LOG_SQRT_2PI
  );
}

class StudentT extends KernelDistribution {
  constructor(private readonly df: number) {
    super();
  }

  get family(): string {
    return 'studentT';
  }

  get parameters(): StudentTOptions {
    return { df: this.df };
  }

  get mean(): number {
    return this.df > 1 ? 0 : Number.NaN;
  }

  get variance(): number {
    if (this.df > 2) return 1 + 2 / (this.df - 2);
    return this.df > 1 ? Infinity : Number.NaN;
  }

  override get centreOfSymmetry(): number {
    return 0;
  }

  get support(): Interval {
    return REAL_LINE;
  }

  /** The law of |t|. */
  private get magnitude(): RatioLaw {
    return new RatioLaw(0.5, halfOf(this.df), 2);
  }

  protected innerDensity(x: number, log: boolean): number {
    const { df } = this;
    if (df === Infinity) return log ? -0.5 * x * x - LOG_SQRT_2PI : math.dnorm(x);
    const odds = (x / df) * x;
    const logBase = odds < Infinity ? math.log1p(odds) : 2 * logQuotient(Math.abs(x), Math.sqrt(df));
    const logDensity = logPeak(df) - 0.5 * (df + 1) * logBase;
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    if (this.df === Infinity || x === 0) return normalTail(x, lower, log);
    const isSmaller = lower === x < 0;
    const bothTails = this.magnitude.tail(Math.abs(x), false, log && isSmaller);
    if (isSmaller) return log ? bothTails - Math.LN2 : bothTails / 2;
    return log ? math.log1p(-bothTails / 2) : 1 - bothTails / 2;
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    if (this.df === Infinity) return normalQuantile(p, lower, log);
    const half = log ? -Math.LN2 : 0.5;
    const isSmaller = p < half;
    const bothTails = log
      ? logProbability(p, isSmaller, true) + Math.LN2
      : 2 * plainProbability(p, isSmaller, false);
    if (p === half || bothTails >= certainty(true, log)) return 0;
    const distance = invertTail(this.magnitude, bothTails, false, log);
    return isSmaller === lower ? -distance : distance;
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillStudentT(stream, out, count, this.df);
  }
}

/**
 * Student's t distribution, with density proportional to (1 + x^2 / df)^(-(df + 1) / 2); the standard normal
 * for an infinite df. The mean is NaN up to df 1; the variance is NaN up to 1 and Infinity up to 2.
 *
 * @example
 * studentT({ df: 9 }).quantile(0.975);
 */
export function studentT(options: StudentTOptions, extra?: Ignored): Distribution {
  checkOptions('studentT', options, KEYS, extra);
  return new StudentT(checkNumber('studentT', 'df', options.df, POSITIVE));
}
