// The map x = location + scale (exp(shape y) - 1) / shape. It makes a generalized Pareto variate of a standard
// exponential y, and a generalized extreme-value variate of a standard Gumbel y. At shape 0 it is location + scale y.
import * as math from '../engine/math.js';
import type { Params } from '../formula/index.js';
import { isModerate } from '../special/logarithms.js';
import type { Parameter } from './family.js';
import { FINITE, FINITE_POSITIVE } from './ranges.js';

/** The options of `generalizedPareto` and `generalizedExtremeValue`. */
export interface TailShapeOptions {
  /** Above 0 the upper tail is heavy, and falls as x^(-1 / shape). Below 0 it ends at location - scale / shape. */
  readonly shape: number;
  /** Default 0. */
  readonly location?: number;
  /** Default 1. */
  readonly scale?: number;
}

export const SHAPE_LOCATION_AND_SCALE: readonly Parameter[] = [
  { name: 'shape', range: FINITE, example: 0.2 },
  { name: 'location', range: FINITE, default: 0, example: 0 },
  { name: 'scale', range: FINITE_POSITIVE, default: 1, example: 1 },
];

// The formulas of the descriptors. Near shape 0 the quotients are 0 / 0 and their slopes cancel, so series stand in.
// Each branch gets harmless arguments where it is not taken, lest its slope be NaN.

/** Binds the ends of the map's range. */
export const ENDS = `end = location - scale / (shape == 0 ? 1 : shape)
  low = shape > 0 ? end : -Inf; high = shape < 0 ? end : Inf`;

/** Binds y, from x. */
export const REDUCED = `z = (x - location) * (1 / scale); t = shape * z
  isSmall = abs(t) < 1e-3; s = isSmall ? t : 0
  series = 1 - s * (1 / 2 - s * (1 / 3 - s * (1 / 4 - s * (1 / 5 - s * (1 / 6)))))
  y = isSmall ? z * series : log1p(max(t, -1)) / (isSmall ? 1 : shape)`;

/** -y less the log of the map's slope. At an end y is infinite, and a shape of -1 must still cancel it. */
export const LOG_FACTOR = '(-(1 + shape) * max(min(y, 1e300), -1e300) - log(scale))';

/** The value, from y. */
export const VALUE = `t = shape * y; isSmall = abs(t) < 1e-3; s = isSmall ? t : 0
  series = 1 + s * (1 / 2 + s * (1 / 6 + s * (1 / 24 + s * (1 / 120 + s * (1 / 720)))))
  k = isSmall ? 1 : shape; value = location + scale * (expm1(t) / k); bound = location - scale / k
  isSmall ? location + scale * (y * series) : k > 0 ? max(value, bound) : min(value, bound)`;

/** The same, sooner, since a draw needs no slope. A shape of 1e-30 gives the limit at 0 to the last bit or two. */
export const DRAWN_VALUE = `k = abs(shape) < 1e-30 ? 1e-30 : shape
  value = location + scale * (expm1(k * y) * (1 / k))
  value > high ? high : value < low ? low : value`;

/** Below this, log1p(t) and expm1(t) are t. */
const NEGLIGIBLE = 1e-17;

/** A number's leading 26 bits, by Veltkamp's splitting. */
function head(x: number): number {
  const spread = x * 134217729;
  return spread - (spread - x);
}

/** What the rounded a / b lacks, by Dekker's (1971) exact product. It is 0 where that overflows. */
function quotientError(a: number, b: number): number {
  const q = a / b;
  const [qHead, bHead] = [head(q), head(b)];
  const [qRest, bRest] = [q - qHead, b - bHead];
  const productError = qHead * bHead - q * b + qHead * bRest + qRest * bHead + qRest * bRest;
  const error = (a - q * b - productError) / b;
  return Number.isFinite(error) ? error : 0;
}

/** What the rounded a + b lacks. */
function sumError(a: number, b: number): number {
  const share = a + b - a;
  return a - (a + b - share) + (b - share);
}

/**
 * The map and its inverse, to full relative accuracy. Far from `location` both are measured from the end of the range,
 * which is kept in two words: 1 + shape (x - location) / scale would lose its digits there.
 */
export class TailShape {
  readonly shape: number;
  readonly location: number;
  readonly scale: number;
  /** The least value for a positive shape, and the greatest for a negative one. */
  readonly end: number;
  private readonly endError: number;
  /** The sign of x - end. */
  private readonly side: number;
  /** The distance from the end to `location`. */
  private readonly reach: number;
  private readonly logReach: number;
  /** Up to this size of shape y or shape z, values are measured from `location`. */
  private readonly near: number;

  constructor({ shape, location, scale }: Required<TailShapeOptions>) {
    this.shape = shape;
    this.location = location;
    this.scale = scale;
    this.side = shape < 0 ? -1 : 1;
    this.reach = scale / Math.abs(shape);
    this.logReach = math.log(scale) - math.log(Math.abs(shape));
    this.end = location - this.side * this.reach;
    this.endError = sumError(location, -scale / shape) - quotientError(scale, shape);
    this.near = Number.isFinite(this.end) ? 0.5 : Infinity;
  }

  /** y, from x. */
  reduced(x: number): number {
    const { shape, end } = this;
    const z = (x - this.location) / this.scale;
    const t = shape * z;
    if (shape === 0 || Math.abs(t) < NEGLIGIBLE) return z;
    if (Math.abs(t) <= this.near) return math.log1p(Math.max(t, -1)) / shape;
    const gap = x === end ? 0 : Math.max((x - end - this.endError) * this.side, 0);
    const ratio = gap / this.reach;
    return (isModerate(ratio) ? math.log(ratio) : math.log(gap) - this.logReach) / shape;
  }

  /** x, from y. */
  value(y: number): number {
    const { shape, side } = this;
    const t = shape * y;
    if (shape === 0 || Math.abs(t) < NEGLIGIBLE) return this.location + this.scale * y;
    if (Math.abs(t) <= this.near) return this.location + this.scale * (math.expm1(t) / shape);
    return this.end + side * Math.max(math.exp(t + this.logReach) + side * this.endError, 0);
  }

  /** -y less the log of the map's slope: the log density of x, where y is a standard exponential. */
  logFactor(y: number): number {
    return (this.shape === -1 ? 0 : -(1 + this.shape) * y) - math.log(this.scale);
  }

  /** Formulas with the very bits of these methods. `reduced` binds y, and the others read it. */
  get formulas(): { params: Params; reduced: string; value: string; logFactor: string } {
    const { shape, location, scale, end, side, reach, logReach, near } = this;
    const logFactor = shape === -1 ? '(0 - log(scale))' : '(-(1 + shape) * y - log(scale))';
    if (shape === 0) {
      const params = { shape, location, scale };
      return { params, reduced: 'y = (x - location) / scale', value: 'location + scale * y', logFactor };
    }
    const endError = Number.isFinite(end) ? this.endError : 0;
    return {
      params: { shape, location, scale, end, endError, side, reach, logReach, near },
      reduced: `z = (x - location) / scale; t = shape * z
        gap = x == end ? 0 : max((x - end - endError) * side, 0)
        ratio = gap / reach; isModerate = ratio >= 1e-300 && ratio <= 1 / 1e-300
        far = log(isModerate ? ratio : gap) - (isModerate ? 0 : logReach)
        y = abs(t) < ${NEGLIGIBLE} ? z : (abs(t) <= near ? log1p(max(t, -1)) : far) / shape`,
      value: `t = shape * y; z = abs(t) < ${NEGLIGIBLE} ? y : expm1(t) / shape
        abs(t) <= near ? location + scale * z : end + side * max(exp(t + logReach) + side * endError, 0)`,
      logFactor,
    };
  }
}
