import * as math from '../engine/math.js';
import type { Interval } from '../rng/sampler.js';
import { betaOddsQuantile } from '../special/beta-law.js';
import { betaTail } from '../special/incomplete-beta.js';
import { LOG_TINY, TINY } from '../special/logarithms.js';
import { fromLogTail, logProbability, logQuotient } from '../special/probability.js';
import { constructorOf } from './construct.js';
import { DescribedDistribution } from './described.js';
import type { Family } from './family.js';
import { BETA } from './gamma-noise.js';
import { PointMass } from './point-mass.js';
import { FINITE, Range } from './ranges.js';

/** The options of {@link pert}. */
export interface PertOptions {
  /** The least value. */
  readonly min: number;
  /** The most likely value, from `min` to `max`. It may be either of them. */
  readonly mode: number;
  /** The greatest value. */
  readonly max: number;
  /** The mode's weight in the mean, where each end has 1; default 4. With 0 the law is uniform. */
  readonly shape?: number;
}

/** The law as seen from one end, so that a value near that end keeps its digits. */
class FromEnd {
  /** @param near @param far the density's powers of the distances to this end and to the other */
  constructor(
    private readonly near: number,
    private readonly far: number,
    private readonly width: number,
  ) {}

  /** The logarithm of the probability within TINY widths. Closer still, it is a power of the distance. */
  private get logTinyTail(): number {
    return betaTail(this.near + 1, this.far + 1, TINY, 1, true, true);
  }

  private logShortfall(distance: number): number {
    return logQuotient(distance, this.width) - LOG_TINY;
  }

  logDensity(distance: number): number {
    const { near, far, width } = this;
    const x = Math.max(distance / width, TINY);
    const logDensity = math.logBinomialTerm(near, far, x, 1 - x) + logQuotient(near + far + 1, width);
    return x > TINY || near === 0 ? logDensity : logDensity + near * this.logShortfall(distance);
  }

  /** The probability within `distance`, or if not `within` beyond it. */
  tail(distance: number, within: boolean, log: boolean): number {
    const x = distance / this.width;
    if (x > TINY) return betaTail(this.near + 1, this.far + 1, x, 1 - x, within, log);
    return fromLogTail(this.logTinyTail + (this.near + 1) * this.logShortfall(distance), within, log);
  }

  /** The distance within which the probability has the logarithm `logTail`, given roughly its odds. */
  distance(odds: number, logTail: number): number {
    if (odds > TINY) return this.width * (odds / (1 + odds));
    return math.exp(math.log(this.width) + LOG_TINY + (logTail - this.logTinyTail) / (this.near + 1));
  }
}

class Pert extends DescribedDistribution<Required<PertOptions>> {
  private readonly width = this.values.max - this.values.min;
  private readonly rise = this.values.shape * ((this.values.mode - this.values.min) / this.width);
  private readonly fall = this.values.shape * ((this.values.max - this.values.mode) / this.width);
  private readonly fromMin = new FromEnd(this.rise, this.fall, this.width);
  private readonly fromMax = new FromEnd(this.fall, this.rise, this.width);

  get mean(): number {
    const { min, mode, max, shape } = this.values;
    const sum = min + max + shape * mode;
    return Number.isFinite(sum) ? sum / (shape + 2) : min + this.width * ((this.rise + 1) / (shape + 2));
  }

  get variance(): number {
    const { shape } = this.values;
    const unit = this.width / (shape + 2);
    return unit * (unit * (((this.rise + 1) * (this.fall + 1)) / (shape + 3)));
  }

  get support(): Interval {
    return [this.values.min, this.values.max];
  }

  protected innerDensity(x: number, log: boolean): number {
    const { min, max } = this.values;
    const logDensity =
      x - min <= max - x ? this.fromMin.logDensity(x - min) : this.fromMax.logDensity(max - x);
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const { min, max } = this.values;
    return x - min <= max - x
      ? this.fromMin.tail(x - min, lower, log)
      : this.fromMax.tail(max - x, !lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const { min, max } = this.values;
    const odds = betaOddsQuantile(this.rise + 1, this.fall + 1, p, lower, log);
    return odds <= 1
      ? min + this.fromMin.distance(odds, logProbability(p, lower, log))
      : max - this.fromMax.distance(1 / odds, logProbability(p, !lower, log));
  }
}

const FAMILY: Family = {
  name: 'pert',
  title: 'PERT',
  parameters: [
    { name: 'min', range: FINITE, example: 0 },
    { name: 'mode', range: FINITE, example: 1 },
    { name: 'max', range: FINITE, example: 4 },
    {
      name: 'shape',
      range: /* @__PURE__ */ new Range('a number from 0 to 10^15', 0, 1e15),
      default: 4,
      example: 4,
    },
  ],
  bindings: `width = max - min; unit = width + (width == 0)
    rise = shape * ((mode - min) / unit); fall = shape * ((max - mode) / unit)`,
  requires: [
    { name: 'max', test: 'max >= min', allowed: 'at least min' },
    { name: 'mode', test: 'min <= mode <= max', allowed: 'from min to max' },
    { name: 'max', test: 'width < Inf', allowed: 'such that max - min is finite' },
  ],
  support: ['min', 'max'],
  logDensity: `below = log(x - min); above = log(max - x)
    (rise == 0 && x == min ? 0 : rise * below) + (fall == 0 && x == max ? 0 : fall * above) +
      (lgamma(shape + 2) - lgamma(rise + 1) - lgamma(fall + 1) - (shape + 1) * log(width))`,
  noises: { share: [BETA, 'rise + 1', 'fall + 1'] },
  draw: 'value = min + width * share; value > max ? max : value',
  create({ min, mode, max, shape }) {
    const law = new Pert(FAMILY, { min, mode, max, shape });
    return min < max ? law : new PointMass(law, min);
  },
};

/**
 * The PERT distribution of a three-point estimate: a beta stretched from `min` to `max`, with shapes
 * 1 + shape (mode - min) / (max - min) and 1 + shape (max - mode) / (max - min). Its mean is
 * (min + shape mode + max) / (shape + 2). The width must be finite; a width of 0 gives a constant.
 *
 * The density is (x - min)^(a - 1) (max - x)^(b - 1) / (B(a, b) (max - min)^(a + b - 1)), for those two shapes a
 * and b.
 *
 * @example
 * rng.sample(pert({ min: 10, mode: 12, max: 20 }), 1000);
 */
export const pert = /* @__PURE__ */ constructorOf<PertOptions>(FAMILY);
