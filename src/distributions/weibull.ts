import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { certainty, fromLogTail, logProbability, logQuotient } from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { Family } from './family.js';
import { KernelDistribution, rescale } from './kernel-distribution.js';
import { EXPONENTIAL } from './noise.js';
import { PointMass } from './point-mass.js';
import { FINITE_NON_NEGATIVE, FINITE_POSITIVE } from './ranges.js';

/** The options of {@link weibull}. */
export interface WeibullOptions {
  /** Above 0; 1 gives the exponential. */
  readonly shape: number;
  /** Default 1. */
  readonly scale?: number;
}

const KEYS = ['shape', 'scale'];

/** Below this logarithm, a lower tail equals the cumulative hazard to the last bit. */
const LOG_NEGLIGIBLE = -40;

/** zeta(k) (2^k - 2) / k with alternating signs, from k = 2: the series of lgamma(1 + 2h) - 2 lgamma(1 + h). */
const GAP_SERIES = [
  1.6449340668482264, -2.4041138063191885, 3.788131317988983, -6.22156653086022, 10.512544973839308,
];

class Weibull extends KernelDistribution {
  constructor(
    private readonly shape: number,
    private readonly scale: number,
  ) {
    super();
  }

  get family(): string {
    return 'weibull';
  }

  get parameters(): WeibullOptions {
    return { shape: this.shape, scale: this.scale };
  }

  get mean(): number {
    return this.timesExp(math.lgamma(1 + 1 / this.shape));
  }

  get variance(): number {
    const { mean } = this;
    if (mean === Infinity) return mean;
    const h = 1 / this.shape;
    // The two log-gammas cancel for a large shape.
    const gap =
      h < 2e-3
        ? h * h * GAP_SERIES.reduceRight((sum, c) => sum * h + c)
        : math.lgamma(1 + 2 * h) - 2 * math.lgamma(1 + h);
    return mean * (mean * math.expm1(gap));
  }

  get support(): Interval {
    return POSITIVE_LINE;
  }

  /** scale * exp(exponent), also where only the product is in range. */
  private timesExp(exponent: number): number {
    return Math.abs(exponent) < 700
      ? this.scale * math.exp(exponent)
      : math.exp(exponent + math.log(this.scale));
  }

  /** log((x / scale)^shape). */
  private logHazard(x: number): number {
    return this.shape * logQuotient(x, this.scale);
  }

  protected innerDensity(x: number, log: boolean): number {
    if (x === 0 && this.shape === 1) return log ? -math.log(this.scale) : 1 / this.scale;
    if (x === 0) return this.shape < 1 ? Infinity : certainty(false, log);
    const logHazard = this.logHazard(x);
    if (logHazard === Infinity) return certainty(false, log);
    const logDensity = logQuotient(this.shape, x) + logHazard - math.exp(logHazard);
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const logHazard = this.logHazard(x);
    if (lower && log && logHazard < LOG_NEGLIGIBLE) return logHazard;
    return fromLogTail(-math.exp(logHazard), !lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const logHazard = lower && log && p < LOG_NEGLIGIBLE ? p : math.log(-logProbability(p, !lower, log));
    return this.timesExp(logHazard / this.shape);
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillWeibull(stream, out, count, this.shape);
    rescale(out, count, this.scale);
  }
}

const FAMILY: Family = {
  name: 'weibull',
  title: 'Weibull',
  rName: 'weibull',
  parameters: [
    { name: 'shape', range: FINITE_POSITIVE, example: 1.5 },
    { name: 'scale', range: FINITE_NON_NEGATIVE, default: 1, example: 1 },
  ],
  support: ['0', 'Inf'],
  logDensity: `z = log(x) - log(scale);
    (x > 0 || shape != 1 ? (shape - 1) * z : 0) - exp(shape * z) + (log(shape) - log(scale))`,
  tails: ['scale > 0 ? -expm1(-((x / scale)^shape)) : 1', 'scale > 0 ? exp(-((x / scale)^shape)) : 0'],
  quantile: 'scale > 0 ? exp(log(-log1p(-p)) / shape) * scale : 0',
  noises: { w: [EXPONENTIAL] },
  draw: 'scale > 0 ? exp(log(w) * (1 / shape)) * scale : 0',
  create({ shape, scale }) {
    const law = new Weibull(shape, scale);
    return scale === 0 ? new PointMass(law, 0) : law;
  },
};

/**
 * The Weibull distribution, with upper tail exp(-(x / scale)^shape). For a shape below about 0.01, draws
 * beyond the range of a double are 0 or Infinity.
 *
 * The density for x > 0 is (shape / scale) (x / scale)^(shape - 1) exp(-(x / scale)^shape).
 *
 * @example
 * rng.sample(weibull({ shape: 1.5 }), 1000);
 */
export const weibull = /* @__PURE__ */ constructorOf<WeibullOptions>(FAMILY, (options, extra) => {
  checkOptions('weibull', options, KEYS, extra);
  const { shape, scale = 1 } = options as WeibullOptions;
  const isOrdinary = Number.isFinite(shape) && Number.isFinite(scale) && shape > 0 && scale > 0;
  return isOrdinary ? new Weibull(shape, scale) : construct(FAMILY, options);
});
