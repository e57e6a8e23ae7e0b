import * as math from '../engine/math.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { invertTail, type PositiveLaw } from '../special/invert-tail.js';
import { certainty } from '../special/probability.js';
import { KernelDistribution } from './kernel-distribution.js';

/** The shape of the gamma behind `df` degrees of freedom. Halving must not round it to 0. */
export function halfOf(df: number): number {
  return df === Number.MIN_VALUE ? df : df / 2;
}

/** Whether an option is a positive number so far from 0 and Infinity that no family treats it specially. */
export function isOrdinary(option: unknown): option is number {
  return typeof option === 'number' && option > 1e-300 && option < 1e300;
}

/** The density at 0 of a law whose density starts as factor x^(shape - 1). */
export function densityAtZero(shape: number, factor: number, log: boolean): number {
  if (shape === 1) return log ? math.log(factor) : factor;
  return shape < 1 ? Infinity : certainty(false, log);
}

/** A family on the positive numbers whose d, p and q functions come from a law of src/special. */
export abstract class PositiveFamily extends KernelDistribution {
  /** Made on demand, as a family built for one draw never needs it. */
  protected abstract get law(): PositiveLaw;

  protected abstract originDensity(log: boolean): number;

  get support(): Interval {
    return POSITIVE_LINE;
  }

  protected innerDensity(x: number, log: boolean): number {
    if (x === 0) return this.originDensity(log);
    const logDensity = this.law.logKernel(x) - math.log(x);
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    return this.law.tail(x, lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    return invertTail(this.law, p, lower, log);
  }
}
