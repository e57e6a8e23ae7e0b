import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { logPeakIntegral } from '../numerics/peak.js';
import type { RealFunction } from '../numerics/quadrature.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { gammaTail, tinyGammaTail } from '../special/incomplete-gamma.js';
import { invertTail, type PositiveLaw } from '../special/invert-tail.js';
import { LOG_TINY, logRising } from '../special/logarithms.js';
import { certainty, fromLogTail } from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { Family } from './family.js';
import { STUDENTIZER } from './gamma-noise.js';
import { KernelDistribution } from './kernel-distribution.js';
import { EXPONENTIAL } from './noise.js';
import { NormalRange } from './normal-range.js';
import { isOrdinary } from './positive-family.js';
import { POSITIVE, Range } from './ranges.js';

/** The options of {@link studentizedRange}. */
export interface StudentizedRangeOptions {
  /** How many normals the range is of, from 2 to 10^6. */
  readonly nmeans: number;
  /** The degrees of freedom of the estimate of their standard deviation; may be Infinity. */
  readonly df: number;
}

const KEYS = ['nmeans', 'df'];
const MEANS = /* @__PURE__ */ new Range('a whole number from 2 to 10^6', 2, 1e6, true);

/** Where the law of log S turns, in its standard deviations. */
const TURNS = [-9, -3, 0, 3, 9];
/** How far in log w an integrand's peak can lie beyond both w = q and w = 1. */
const MARGIN = 8;
/** The relative step of a central difference. */
const NUDGE = 1e-5;

/** Tests with one number of means and many df share the fitted density. */
let latestRange: NormalRange | undefined;

/** factor * exp(t), also where exp(t) alone is out of range. */
function timesExp(factor: number, t: number): number {
  return Math.abs(t) < 700 ? factor * math.exp(t) : math.exp(math.log(factor) + t);
}

/** shape (exp(x) - 1 - x), by its series where that cancels. */
function scaledExcess(shape: number, x: number): number {
  if (Math.abs(x) > 0.1) return timesExp(shape, x) - shape * (1 + x);
  let sum = 0;
  for (let k = 12; k >= 2; k--) sum = ((1 + sum) * x) / k;
  return shape * x * sum;
}

/** W / S, where W is a range of normals and shape S^2 is a gamma of shape df / 2. */
class StudentizedRange extends KernelDistribution {
  private readonly shape: number;
  private range: NormalRange | undefined;

  constructor(
    private readonly nmeans: number,
    private readonly df: number,
  ) {
    super();
    this.shape = Math.max(df / 2, Number.MIN_VALUE);
  }

  get family(): string {
    return 'studentizedRange';
  }

  get parameters(): StudentizedRangeOptions {
    return { nmeans: this.nmeans, df: this.df };
  }

  get support(): Interval {
    return POSITIVE_LINE;
  }

  get mean(): number {
    const { df, shape } = this;
    if (df <= 1) return Infinity;
    // E[1 / S] = sqrt(shape) gamma(shape - 1/2) / gamma(shape).
    const logInverse = df === Infinity ? 0 : -logRising(shape - 0.5, 0.5, 1 / shape);
    return math.exp(this.logExpectation(1, (t) => t) + logInverse);
  }

  get variance(): number {
    if (this.df <= 2) return this.df > 1 ? Infinity : Number.NaN;
    const { mean } = this;
    return math.exp(this.logExpectation(1, (t) => 2 * t)) / (1 - 2 / this.df) - mean * mean;
  }

  private logRangeDensity(w: number, logW: number): number {
    if (!this.range) {
      if (latestRange?.n !== this.nmeans) latestRange = new NormalRange(this.nmeans);
      this.range = latestRange;
    }
    return this.range.logDensity(w, logW);
  }

  /** log E[exp(logG(t))], where t = log(W / q). */
  private logExpectation(q: number, logG: RealFunction): number {
    const logQ = math.log(q);
    const logF = (t: number): number => this.logRangeDensity(timesExp(q, t), logQ + t) + logQ + t + logG(t);
    const start = logF(0) > logF(-logQ) ? 0 : -logQ;
    const deviation = 0.5 / Math.sqrt(this.shape);
    return logPeakIntegral(
      logF,
      [Math.min(0, -logQ) - MARGIN, start, Math.max(0, -logQ) + MARGIN],
      TURNS.map((z) => z * deviation),
    );
  }

  /** log P(log S <= t), or if not `lower` the complement. */
  private logScaleTail(t: number, lower: boolean): number {
    const { shape } = this;
    if (shape === Infinity) return certainty(t === 0 || t > 0 === lower, true);
    const logX = math.log(shape) + 2 * t;
    if (logX < LOG_TINY) return tinyGammaTail(shape, logX, lower, true);
    return gammaTail(shape, timesExp(shape, 2 * t), lower, true);
  }

  protected innerDensity(q: number, asLog: boolean): number {
    const { shape } = this;
    let logDensity: number;
    if (q === 0 && this.nmeans > 2) logDensity = -Infinity;
    else if (shape === Infinity) logDensity = this.logRangeDensity(q, q === 0 ? 0 : math.log(q));
    // At 0 it is the range's density times E[S].
    else if (q === 0)
      logDensity = this.logRangeDensity(0, 0) + logRising(shape, 0.5, 1) - math.log(shape) / 2;
    else {
      const logPeak = math.log(2 * shape) + math.logPoissonTerm(shape, shape);
      logDensity = this.logExpectation(q, (t) => -scaledExcess(shape, 2 * t)) + logPeak - math.log(q);
    }
    return asLog ? logDensity : math.exp(logDensity);
  }

  protected innerTail(q: number, lower: boolean, log: boolean): number {
    const logTail = (side: boolean): number => this.logExpectation(q, (t) => this.logScaleTail(t, !side));
    const wanted = logTail(lower);
    return wanted < -0.1 ? fromLogTail(wanted, true, log) : fromLogTail(logTail(!lower), false, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const logKernel = (q: number): number => this.densityAt(q, true) + math.log(q);
    const law: PositiveLaw = {
      tail: (q, side, asLog) => this.innerTail(q, side, asLog),
      logKernel,
      kernelSlope: (q) => (logKernel(q * (1 + NUDGE)) - logKernel(q * (1 - NUDGE))) / (2 * NUDGE),
      guess: () => 1 + Math.sqrt(4 * math.log(this.nmeans)),
    };
    return invertTail(law, p, lower, log);
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillStudentizedRange(stream, out, count, this.nmeans, this.df);
  }
}

const FAMILY: Family = {
  name: 'studentizedRange',
  title: 'Studentized range',
  rName: 'tukey',
  parameters: [
    { name: 'nmeans', range: MEANS, example: 3 },
    { name: 'df', range: POSITIVE, example: 12 },
  ],
  support: ['0', 'Inf'],
  noises: { first: [EXPONENTIAL], second: [EXPONENTIAL], factor: STUDENTIZER },
  // The greatest normal has probability exp(logBelow) below it, and the least has a share of that.
  draw: `logBelow = first * (-1 / nmeans); share = -expm1(second * (-1 / (nmeans - 1)))
    abs(qnorm(-expm1(logBelow)) + qnorm(share * exp(logBelow))) * factor`,
  create: ({ nmeans, df }) => new StudentizedRange(nmeans, df),
};

/**
 * The studentized range of Tukey's test, R's `ptukey`: the range of `nmeans` standard normals over an independent
 * sqrt(chi-squared / df). Its functions are integrals, taken in logarithms so that each tail keeps its digits.
 *
 * The density at x is the mean of s r(x s) over that divisor s. Here r(w), the density of the range, is nmeans
 * (nmeans - 1) times the integral over z of dnorm(z) dnorm(z + w) (pnorm(z + w) - pnorm(z))^(nmeans - 2).
 *
 * @example
 * studentizedRange({ nmeans: 3, df: 12 }).quantile(0.95);
 */
export const studentizedRange = /* @__PURE__ */ constructorOf<StudentizedRangeOptions>(
  FAMILY,
  (options, extra) => {
    checkOptions('studentizedRange', options, KEYS, extra);
    const { nmeans, df } = options as StudentizedRangeOptions;
    const isPlain = typeof nmeans === 'number' && MEANS.holds(nmeans) && isOrdinary(df);
    return isPlain ? new StudentizedRange(nmeans, df) : construct(FAMILY, options);
  },
);
