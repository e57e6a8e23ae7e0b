// With r = sqrt(shape / x), c = r x / mean and Mills' ratio M, the lower tail is dnorm(c - r) (M(r - c) + M(c + r))
// and the upper one dnorm(c - r) (M(c - r) - M(c + r)). Neither has the usual factor exp(2 shape / mean), which overflows.
import * as math from '../engine/math.js';
import { quadrature } from '../numerics/quadrature.js';
import type { PositiveLaw } from './invert-tail.js';
import { fromLogTail } from './probability.js';

const LOG_SQRT_2PI = 0.9189385332046728;
/** From here on, this many terms of Laplace's continued fraction are exact to rounding. */
const FRACTION_FROM = 6;
const FRACTION_TERMS = 24;
/** Below this relative distance, two values of Mills' ratio are too alike to subtract. */
const NARROW = 0.01;

/** 1 / M(t) - t, for t >= FRACTION_FROM. */
function hazardExcess(t: number): number {
  let fraction = 0;
  for (let n = FRACTION_TERMS; n >= 1; n--) fraction = n / (t + fraction);
  return fraction;
}

function mills(t: number): number {
  return t < FRACTION_FROM ? math.pnorm(-t) / math.dnorm(t) : 1 / (t + hazardExcess(t));
}

/** -M'(t). */
function millsDescent(t: number): number {
  return t < FRACTION_FROM ? 1 - t * mills(t) : hazardExcess(t) * mills(t);
}

export class InverseGaussianLaw implements PositiveLaw {
  constructor(
    private readonly mean: number,
    private readonly shape: number,
  ) {}

  private root(x: number): number {
    return Math.sqrt(this.shape) / Math.sqrt(x);
  }

  /** c - r, whose square is chi-squared with one degree of freedom. */
  private score(x: number): number {
    return this.root(x) * ((x - this.mean) / this.mean);
  }

  tail(x: number, lower: boolean, log: boolean): number {
    const [r, z] = [this.root(x), this.score(x)];
    const logNormal = -0.5 * z * z - LOG_SQRT_2PI;
    if (z < 0) {
      const logLower = logNormal + math.log(mills(-z) + mills(z + 2 * r));
      if (logLower < -Math.LN2) return fromLogTail(logLower, lower, log);
    }
    const logGap =
      r > NARROW * Math.max(1, z)
        ? math.log(mills(z) - mills(z + 2 * r))
        : math.log(r) + math.log(quadrature((t) => millsDescent(z + r * t), [0, 2]));
    return fromLogTail(logNormal + logGap, !lower, log);
  }

  logKernel(x: number): number {
    const z = this.score(x);
    return math.log(this.root(x)) - 0.5 * z * z - LOG_SQRT_2PI;
  }

  kernelSlope(x: number): number {
    const z = this.score(x);
    return -0.5 - z * (0.5 * z + this.root(x));
  }

  /** The x whose score is the normal quantile. */
  guess(logP: number, lower: boolean): number {
    const z = math.qnormLog(logP);
    const w = (0.5 * z * z * this.mean) / this.shape;
    const factor = 1 + w + Math.sqrt(w) * Math.sqrt(w + 2);
    return lower ? this.mean / factor : this.mean * factor;
  }
}
