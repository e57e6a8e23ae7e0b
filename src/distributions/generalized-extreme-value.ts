import * as math from '../engine/math.js';
import type { Interval } from '../rng/sampler.js';
import { fromLogTail, logProbability } from '../special/probability.js';
import { constructorOf } from './construct.js';
import { DescribedDistribution } from './described.js';
import type { CurveFormulas } from './distribution.js';
import type { Family } from './family.js';
import { EXPONENTIAL } from './noise.js';
import {
  DRAWN_VALUE,
  ENDS,
  LOG_FACTOR,
  REDUCED,
  SHAPE_LOCATION_AND_SCALE,
  TailShape,
  type TailShapeOptions,
  VALUE,
} from './tail-shape.js';

const EULER = 0.5772156649015329;
/** zeta(n) / n from n = 2: lgamma(1 - k) is EULER k, plus the sum of these times k^n. */
const ZETA_SERIES = [
  0.8224670334241132, 0.40068563438653143, 0.27058080842778454, 0.20738555102867398, 0.1695571769974082,
  0.1440498967688461, 0.12550966952474304, 0.11133426586956469, 0.1000994575127818, 0.09095401714582904,
  0.083353840546109, 0.0769325164113522, 0.07143294629536133,
];
/** Below this size of shape, the log-gammas of the moments cancel, and the series is exact. */
const SMALL_SHAPE = 0.03;
/** Beyond this y, the upper tail is exp(-y) to the last bit. */
const FAR = 40;

/** (lgamma(1 - k) - EULER k) / k^2, for a small k. */
function curvature(k: number): number {
  return ZETA_SERIES.reduceRight((sum, coefficient) => sum * k + coefficient);
}

/** The law of `TailShape`'s map of a standard Gumbel variate. */
export class ExtremeValue<
  Parameters extends Omit<Required<TailShapeOptions>, 'shape'>,
> extends DescribedDistribution<Parameters> {
  private readonly warp = new TailShape({ shape: 0, ...this.values });

  get mean(): number {
    const { shape } = this.warp;
    if (shape >= 1) return Infinity;
    const y =
      Math.abs(shape) < SMALL_SHAPE ? EULER + shape * curvature(shape) : math.lgamma(1 - shape) / shape;
    return this.warp.value(y);
  }

  /** scale^2 (gamma(1 - 2 shape) - gamma(1 - shape)^2) / shape^2. */
  get variance(): number {
    const { shape, scale } = this.warp;
    if (shape >= 0.5) return shape < 1 ? Infinity : Number.NaN;
    const logFirst = math.lgamma(1 - shape);
    if (Math.abs(shape) < SMALL_SHAPE) {
      const reducedGap = 4 * curvature(2 * shape) - 2 * curvature(shape);
      const gap = shape * shape * reducedGap;
      const growth = gap < 1e-17 ? 1 : math.expm1(gap) / gap;
      return scale * (scale * math.exp(2 * logFirst) * reducedGap * growth);
    }
    const logSecond = math.lgamma(1 - 2 * shape);
    if (logSecond === Infinity) return Infinity;
    const logShare = math.log(-math.expm1(2 * logFirst - logSecond));
    return math.exp(2 * (math.log(scale) - math.log(Math.abs(shape))) + logSecond + logShare);
  }

  get support(): Interval {
    const { shape, end } = this.warp;
    return [shape > 0 ? end : -Infinity, shape < 0 ? end : Infinity];
  }

  protected override get formulas(): CurveFormulas {
    const { params, reduced, value, logFactor } = this.warp.formulas;
    const logPdf = `rate = exp(-y); logPdf = rate == Inf ? -Inf : ${logFactor} - rate`;
    return {
      params,
      pdf: `${reduced}; ${logPdf}; exp(logPdf)`,
      logPdf: `${reduced}; ${logPdf}; logPdf`,
      cdf: `${reduced}; exp(-exp(-y))`,
      quantile: `y = -log(-log(x)); ${value}`,
    };
  }

  protected innerDensity(x: number, log: boolean): number {
    const y = this.warp.reduced(x);
    const rate = math.exp(-y);
    const logDensity = rate === Infinity ? -Infinity : this.warp.logFactor(y) - rate;
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const y = this.warp.reduced(x);
    return !lower && log && y > FAR ? -y : fromLogTail(-math.exp(-y), lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    return this.warp.value(!lower && log && p < -FAR ? -p : -math.log(-logProbability(p, lower, log)));
  }
}

const FAMILY: Family = {
  name: 'generalizedExtremeValue',
  title: 'Generalized extreme value',
  parameters: SHAPE_LOCATION_AND_SCALE,
  mustBeNamed: "R's packages take the location first, and SciPy's shape has the other sign.",
  bindings: ENDS,
  support: ['low', 'high'],
  logDensity: `${REDUCED}; ${LOG_FACTOR} - exp(-y)`,
  tails: [`${REDUCED}; exp(-exp(-y))`, `${REDUCED}; -expm1(-exp(-y))`],
  quantile: `y = -log(-log(p)); ${VALUE}`,
  noises: { rate: [EXPONENTIAL] },
  draw: `y = -log(rate); ${DRAWN_VALUE}`,
  create: ({ shape, location, scale }) => new ExtremeValue(FAMILY, { shape, location, scale }),
};

/**
 * The generalized extreme-value distribution, of the maximum of many values. Its distribution function is
 * exp(-(1 + shape z)^(-1 / shape)) where z = (x - location) / scale, and Gumbel's at shape 0. SciPy's `c` is -shape.
 * The variance is infinite from shape 1/2 and the mean from shape 1. For a shape above about 15, a draw whose z
 * overflows is Infinity.
 *
 * The density is t^(shape + 1) exp(-t) / scale, where t = (1 + shape z)^(-1 / shape).
 *
 * @example
 * rng.sample(generalizedExtremeValue({ shape: 0.1, location: 50, scale: 12 }), 1000);
 */
export const generalizedExtremeValue = /* @__PURE__ */ constructorOf<TailShapeOptions>(FAMILY);
