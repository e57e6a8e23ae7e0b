import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { type Interval, REAL_LINE } from '../rng/sampler.js';
import { RatioLaw } from '../special/beta-law.js';
import { invertTail } from '../special/invert-tail.js';
import {
  certainty,
  fromLogTail,
  logProbability,
  logQuotient,
  plainProbability,
} from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { Family } from './family.js';
import { STUDENTIZER } from './gamma-noise.js';
import { KernelDistribution, rescale } from './kernel-distribution.js';
import type { LocationScaleOptions } from './location-scale.js';
import { NORMAL } from './noise.js';
import { LOG_SQRT_2PI, normalQuantile, normalTail } from './normal.js';
import { PointMass } from './point-mass.js';
import { halfOf, isOrdinary } from './positive-family.js';
import { FINITE_NON_NEGATIVE, NUMBER, POSITIVE } from './ranges.js';

/** The options of {@link studentT}. */
export interface StudentTOptions extends LocationScaleOptions {
  /** The degrees of freedom, which need not be whole. */
  readonly df: number;
}

const KEYS = ['df', 'location', 'scale'];

/** From this many scales on, the density and the tail are powers of the distance, for any finite df. */
const FAR = 1e300;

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
  constructor(
    private readonly df: number,
    private readonly location: number,
    private readonly scale: number,
  ) {
    super();
  }

  get family(): string {
    return 'studentT';
  }

  get parameters(): StudentTOptions {
    const { df, location, scale } = this;
    return location === 0 && scale === 1 ? { df } : { df, location, scale };
  }

  get mean(): number {
    return this.df > 1 ? this.location : Number.NaN;
  }

  get variance(): number {
    if (this.df > 2) return this.scale * (this.scale * (1 + 2 / (this.df - 2)));
    return this.df > 1 ? Infinity : Number.NaN;
  }

  override get centreOfSymmetry(): number {
    return this.location;
  }

  get support(): Interval {
    return REAL_LINE;
  }

  /** The law of |t|. */
  private get magnitude(): RatioLaw {
    return new RatioLaw(0.5, halfOf(this.df), 2);
  }

  /** (x - location) / scale, also where the difference overflows. */
  private standardise(x: number): number {
    const { location, scale } = this;
    return Number.isFinite(x - location) ? (x - location) / scale : x / scale - location / scale;
  }

  /** log(|z| / FAR), for an x whose standard form z overflows. */
  private logBeyondFar(x: number): number {
    return logQuotient(Math.abs(x / 2 - this.location / 2), this.scale) - math.log(FAR / 2);
  }

  private standardLogDensity(z: number): number {
    const { df } = this;
    if (df === Infinity) return -0.5 * z * z - LOG_SQRT_2PI;
    const odds = (z / df) * z;
    const logBase = odds < Infinity ? math.log1p(odds) : 2 * logQuotient(Math.abs(z), Math.sqrt(df));
    return logPeak(df) - 0.5 * (df + 1) * logBase;
  }

  protected innerDensity(x: number, log: boolean): number {
    const { df, scale } = this;
    const z = this.standardise(x);
    if (df === Infinity && scale === 1 && !log) return math.dnorm(z);
    const standard = Number.isFinite(z)
      ? this.standardLogDensity(z)
      : this.standardLogDensity(FAR) - (df + 1) * this.logBeyondFar(x);
    const logDensity = scale === 1 ? standard : standard - math.log(scale);
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const z = this.standardise(x);
    if (Number.isFinite(z)) return this.standardTail(z, lower, log);
    const logSmaller = this.standardTail(FAR, false, true) - this.df * this.logBeyondFar(x);
    return fromLogTail(logSmaller, lower === z < 0, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const { df, location, scale } = this;
    const z = this.standardQuantile(p, lower, log);
    if (Number.isFinite(z) || scale >= 1) return location === 0 ? z * scale : z * scale + location;
    const logBeyond = (this.standardTail(FAR, false, true) - logProbability(p, lower === z < 0, log)) / df;
    return location + Math.sign(z) * math.exp(logBeyond + math.log(FAR * scale));
  }

  private standardTail(x: number, lower: boolean, log: boolean): number {
    if (this.df === Infinity || x === 0) return normalTail(x, lower, log);
    const isSmaller = lower === x < 0;
    const bothTails = this.magnitude.tail(Math.abs(x), false, log && isSmaller);
    if (isSmaller) return log ? bothTails - Math.LN2 : bothTails / 2;
    return log ? math.log1p(-bothTails / 2) : 1 - bothTails / 2;
  }

  private standardQuantile(p: number, lower: boolean, log: boolean): number {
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
    rescale(out, count, this.scale, this.location);
  }

  override drawFrom(source: Source): number {
    const t = kernel.drawStudentT(source.handle(), this.df);
    return this.scale === 1 && this.location === 0 ? t : t * this.scale + this.location;
  }
}

const FAMILY: Family = {
  name: 'studentT',
  title: "Student's t",
  rName: 't',
  parameters: [
    { name: 'df', range: POSITIVE, example: 5 },
    { name: 'location', range: NUMBER, default: 0, example: 0 },
    { name: 'scale', range: FINITE_NON_NEGATIVE, default: 1, example: 1 },
  ],
  support: ['-Inf', 'Inf'],
  // For a large df the gamma functions cancel, and the first term of their series takes over.
  logDensity: `nu = min(df, 1e100)
    peak = nu > 1e4 ? -0.25 / nu : lgamma(0.5 * (nu + 1)) - lgamma(0.5 * nu) - 0.5 * log(0.5 * nu)
    (peak - log(scale) - 0.9189385332046728) - 0.5 * (nu + 1) * log1p(((x - location) * (1 / scale))^2 * (1 / nu))`,
  noises: { z: [NORMAL], factor: STUDENTIZER },
  draw: 'scale > 0 && abs(location) < Inf ? z * factor * scale + location : location',
  create({ df, location, scale }) {
    const law = new StudentT(df, location, scale);
    return Number.isFinite(location) && scale > 0 ? law : new PointMass(law, location);
  },
};

/**
 * Student's t distribution, with density proportional to (1 + z^2 / df)^(-(df + 1) / 2) where
 * z = (x - location) / scale; the normal for an infinite df. The mean is NaN up to df 1; the variance is NaN up to 1
 * and Infinity up to 2. `parameters` leaves out the location and scale if they are 0 and 1.
 *
 * The constant factor of the density is 1 / (scale sqrt(df) B(1 / 2, df / 2)).
 *
 * @example
 * studentT({ df: 9 }).quantile(0.975);
 */
export const studentT = /* @__PURE__ */ constructorOf<StudentTOptions, StudentTOptions>(
  FAMILY,
  (options, extra) => {
    checkOptions('studentT', options, KEYS, extra);
    const { df, location = 0, scale = 1 } = options as StudentTOptions;
    const isPlain = isOrdinary(df) && Number.isFinite(location) && isOrdinary(scale);
    return isPlain ? new StudentT(df, location, scale) : construct(FAMILY, options);
  },
);
