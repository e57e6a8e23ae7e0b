import * as math from '../engine/math.js';
import type { Interval } from '../rng/sampler.js';
import { LOG_TINY } from '../special/logarithms.js';
import { logQuotient, plainProbability } from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import { DescribedDistribution } from './described.js';
import type { CurveFormulas } from './distribution.js';
import type { Family } from './family.js';
import { UNIFORM } from './noise.js';
import { PointMass } from './point-mass.js';
import { FINITE } from './ranges.js';

/** The options of {@link triangular}. */
export interface TriangularOptions {
  /** The least value. */
  readonly min: number;
  /** The most likely value, from `min` to `max`. It may be either of them. */
  readonly mode: number;
  /** The greatest value. */
  readonly max: number;
}

const KEYS = ['min', 'mode', 'max'];

const SIDES = 'left = mode - min; right = max - mode; width = max - min';

/** The distance from x to the end on its side of the mode, and the length of that side. */
const PLACE = `gap = x == mode ? 1 : x < mode ? x - min : max - x
  side = x == mode ? 1 : x < mode ? left : right`;
const LOG_DENSITY = `${PLACE}; log(gap) - log(side) + (log(2) - log(width))`;

/** The tail away from the mode, and the one that holds it. Neither is a difference of probabilities. */
const TAILS = `${PLACE}; height = gap / side
  outer = height * ((x < mode ? x - min : max - x) / width)
  inner = (x < mode ? right : left) / width + abs(x - mode) / width * (1 + height)`;

/** It is measured from the nearer of the mode and the end, so that it is accurate at both. */
const QUANTILE = `q = 1 - p; below = left / width; above = right / width
  excess = below < 0.5 ? p - below : above - q
  height = sqrt(excess < 0 ? p / below : q / above)
  fromEnd = excess < 0 ? min + left * height : max - right * height
  value = height > 0.5 ? mode + width * (excess / (1 + height)) : fromEnd`;

class Triangular extends DescribedDistribution<TriangularOptions> {
  private readonly left = this.values.mode - this.values.min;
  private readonly right = this.values.max - this.values.mode;
  private readonly width = this.values.max - this.values.min;

  get mean(): number {
    const { min, mode, max } = this.values;
    const sum = min + max + mode;
    return Number.isFinite(sum) ? sum / 3 : mode + (this.right - this.left) / 3;
  }

  get variance(): number {
    return this.left * (this.left / 18) + this.right * (this.width / 18);
  }

  get support(): Interval {
    return [this.values.min, this.values.max];
  }

  protected override get formulas(): CurveFormulas {
    return {
      params: { ...this.values },
      pdf: `${SIDES}; ${PLACE}; 2 * (gap / side) / width`,
      logPdf: `${SIDES}; ${LOG_DENSITY}`,
      cdf: `${SIDES}; ${TAILS}; x < mode ? outer : inner > 0.5 ? 1 - outer : inner`,
      quantile: `${SIDES}; p = x; ${QUANTILE}; value`,
    };
  }

  protected innerDensity(x: number, log: boolean): number {
    const { min, mode, max } = this.values;
    const gap = x === mode ? 1 : x < mode ? x - min : max - x;
    const side = x === mode ? 1 : x < mode ? this.left : this.right;
    if (log) return math.log(gap) - math.log(side) + (Math.LN2 - math.log(this.width));
    return (2 * (gap / side)) / this.width;
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const { min, mode, max } = this.values;
    const { left, right, width } = this;
    const isLeft = x < mode;
    const gap = isLeft ? x - min : max - x;
    const side = isLeft ? left : right;
    const otherSide = isLeft ? right : left;
    const height = gap / side;
    const outer = height * (gap / width);
    const inner = otherSide / width + (Math.abs(x - mode) / width) * (1 + height);
    if (isLeft === lower) {
      if (!log) return outer;
      return inner < 0.5 ? math.log1p(-inner) : logQuotient(gap, side) + logQuotient(gap, width);
    }
    if (inner > 0.5) return log ? math.log1p(-outer) : 1 - outer;
    return log ? logQuotient(otherSide + Math.abs(x - mode) * (1 + height), width) : inner;
  }

  protected innerQuantile(given: number, lower: boolean, log: boolean): number {
    if (log && given < LOG_TINY) return this.farQuantile(given, lower);
    const { min, mode, max } = this.values;
    const { left, right, width } = this;
    const p = plainProbability(given, lower, log);
    const q = plainProbability(given, !lower, log);
    const below = left / width;
    const above = right / width;
    const excess = below < 0.5 ? p - below : above - q;
    const height = Math.sqrt(excess < 0 ? p / below : q / above);
    if (height > 0.5) return mode + width * (excess / (1 + height));
    return excess < 0 ? min + left * height : max - right * height;
  }

  /** The quantile of a tail that only its logarithm can hold. */
  private farQuantile(logTail: number, lower: boolean): number {
    const { min, mode, max } = this.values;
    const [end, side, inward] = lower ? [min, this.left, 1] : [max, this.right, -1];
    const logLength = logTail + math.log(this.width);
    const logSide = math.log(side);
    if (logLength < logSide) return end + inward * math.exp(0.5 * (logLength + logSide));
    return mode + (inward * (math.exp(logLength) - side)) / 2;
  }
}

const FAMILY: Family = {
  name: 'triangular',
  title: 'Triangular',
  parameters: [
    { name: 'min', range: FINITE, example: 0 },
    { name: 'mode', range: FINITE, example: 1 },
    { name: 'max', range: FINITE, example: 4 },
  ],
  bindings: SIDES,
  requires: [
    { name: 'max', test: 'max >= min', allowed: 'at least min' },
    { name: 'mode', test: 'min <= mode <= max', allowed: 'from min to max' },
    { name: 'max', test: 'width < Inf', allowed: 'such that max - min is finite' },
  ],
  support: ['min', 'max'],
  logDensity: LOG_DENSITY,
  tails: [
    `${TAILS}; x >= max ? 1 : x < mode ? outer : inner`,
    `${TAILS}; x >= max ? 0 : x < mode ? inner : outer`,
  ],
  quantile: `${QUANTILE}; width > 0 ? value : mode`,
  noises: { u: [UNIFORM] },
  draw: `below = left / (width > 0 ? width : 1); isLeft = u < below
    step = width * sqrt(isLeft ? u * below : (1 - u) * (1 - below))
    isLeft ? min + step : max - step`,
  create({ min, mode, max }) {
    const law = new Triangular(FAMILY, { min, mode, max });
    return min < max ? law : new PointMass(law, min);
  },
};

/**
 * The triangular distribution, whose density rises in a straight line from `min` to 2 / (max - min) at `mode`, and
 * falls in another to `max`. The width must be finite; a width of 0 gives a constant.
 *
 * The density is 2 (x - min) / ((max - min) (mode - min)) up to the mode, and 2 (max - x) / ((max - min) (max -
 * mode)) above it.
 *
 * @example
 * rng.sample(triangular({ min: 10, mode: 12, max: 20 }), 1000);
 */
export const triangular = /* @__PURE__ */ constructorOf<TriangularOptions>(FAMILY, (options, extra) => {
  if (options === undefined) return construct(FAMILY, options, extra);
  checkOptions('triangular', options, KEYS, extra);
  const { min, mode, max } = options;
  const areFinite = Number.isFinite(min) && Number.isFinite(mode) && Number.isFinite(max);
  const isOrdinary = areFinite && min <= mode && mode <= max && min < max && max - min < Infinity;
  return isOrdinary ? new Triangular(FAMILY, { min, mode, max }) : construct(FAMILY, options);
});
