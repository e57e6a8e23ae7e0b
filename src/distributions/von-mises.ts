import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Interval } from '../rng/sampler.js';
import { invertTail } from '../special/invert-tail.js';
import { certainty, fromLogTail, logProbability } from '../special/probability.js';
import { HalfTangentLaw, logVonMisesConstant } from '../special/von-mises-law.js';
import { constructorOf } from './construct.js';
import { DescribedDistribution } from './described.js';
import type { Family } from './family.js';
import type { Noise } from './noise.js';
import { Range } from './ranges.js';

/** The options of {@link vonMises}. */
export interface VonMisesOptions {
  /** The mean direction, in radians; default 0. */
  readonly mean?: number;
  /** Often written kappa. At 0 the law is uniform, and a large one is about 1 / variance. */
  readonly concentration: number;
}

/** What Math.PI lacks of pi, and Math.LN2 of log 2. */
const PI_REST = 1.2246467991473532e-16;
const LN2_REST = 2.3190468138462996e-17;

class VonMises extends DescribedDistribution<Required<VonMisesOptions>> {
  private known: HalfTangentLaw | undefined = undefined;

  private get law(): HalfTangentLaw {
    this.known ??= new HalfTangentLaw(this.values.concentration);
    return this.known;
  }

  get mean(): number {
    return this.values.mean;
  }

  get variance(): number {
    return this.law.angleVariance;
  }

  get support(): Interval {
    return [this.mean - Math.PI, this.mean + Math.PI];
  }

  protected innerDensity(x: number, log: boolean): number {
    const logDensity = this.law.logAngleDensity(math.sineAndCosine((x - this.mean) / 2)[0]);
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const { mean } = this;
    const angle = x - mean;
    if (angle === 0) return log ? -Math.LN2 : 0.5;
    const isOuter = angle < 0 === lower;
    // Near an end the tail is proportional to the gap, so the rounding of the angle and of pi both count.
    const moved = angle - x;
    const lost = x - (angle - moved) - (mean + moved);
    const gap = Math.PI - Math.abs(angle) + (PI_REST - Math.sign(angle) * lost);
    if (gap <= 0) return certainty(!isOuter, log);
    const [sine, cosine] = math.sineAndCosine(Math.min(gap, Math.abs(angle)) / 2);
    const y = gap < Math.abs(angle) ? cosine / sine : sine / cosine;
    return fromLogTail(this.law.tail(y, false, true) - Math.LN2, isOuter, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    // 2 p - 1, whose size is the probability of an angle nearer to the mean.
    const excess = log ? math.expm1(p + Math.LN2 + LN2_REST) : 2 * p - 1;
    if (excess === 0) return this.mean;
    const y =
      Math.abs(excess) < 0.5
        ? invertTail(this.law, Math.abs(excess), true, false)
        : invertTail(this.law, logProbability(p, excess < 0, log) + Math.LN2, false, true);
    const side = excess > 0 === lower ? 1 : -1;
    if (y <= 1) return this.mean + side * 2 * math.atan(y);
    return this.mean + side * Math.PI - side * Math.max(0, 2 * math.atan(1 / y) - PI_REST);
  }
}

/** tan(t / 2) for a von Mises angle t about 0. Its argument is the concentration. */
const HALF_TANGENT: Noise = {
  fill: (out, words, count, args) => kernel.halfTangentsFromWords(out, words, count, args[0]),
};

const FAMILY: Family = {
  name: 'vonMises',
  title: 'Von Mises',
  parameters: [
    {
      name: 'mean',
      range: /* @__PURE__ */ new Range('a number from -1e15 to 1e15', -1e15, 1e15),
      default: 0,
      example: 0,
    },
    {
      name: 'concentration',
      range: /* @__PURE__ */ new Range('a number from 0 to 1e300', 0, 1e300),
      example: 2,
    },
  ],
  support: ['mean - pi', 'mean + pi'],
  logDensity: '(-2 * concentration) * sin(0.5 * (x - mean))^2 - logConstant',
  specials: { logConstant: [logVonMisesConstant, 'concentration'] },
  noises: { y: [HALF_TANGENT, 'concentration'] },
  draw: '2 * atan(y) + mean',
  create: ({ mean, concentration }) => new VonMises(FAMILY, { mean, concentration }),
};

/**
 * The von Mises distribution of an angle, with density exp(concentration cos(x - mean)) / (2 pi I0(concentration))
 * from mean - pi to mean + pi. Values are not wrapped, and `variance` is that of a number on this interval.
 *
 * @example
 * rng.sample(vonMises({ mean: Math.PI / 2, concentration: 4 }), 1000);
 */
export const vonMises = /* @__PURE__ */ constructorOf<VonMisesOptions>(FAMILY);
