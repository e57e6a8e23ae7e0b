import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import type { Interval } from '../rng/sampler.js';
import { betaQuantile, logBetaKernel } from '../special/beta-law.js';
import { betaTail } from '../special/incomplete-beta.js';
import { certainty } from '../special/probability.js';
import { checkNumber, checkOptions, FINITE, type Ignored, NON_NEGATIVE } from '../validation/arguments.js';
import type { Distribution } from './distribution.js';
import { KernelDistribution } from './kernel-distribution.js';
import { PointMass } from './point-mass.js';
import { densityAtZero } from './positive-family.js';

export interface BetaOptions {
  readonly shape1: number;
  readonly shape2: number;
}

const KEYS = ['shape1', 'shape2'];

class Beta extends KernelDistribution {
  constructor(
    private readonly a: number,
    private readonly b: number,
  ) {
    super();
  }

  get family(): string {
    return 'beta';
  }

  get parameters(): BetaOptions {
    return { shape1: this.a, shape2: this.b };
  }

  get mean(): number {
    return this.a === this.b ? 0.5 : this.a / (this.a + this.b);
  }

  get variance(): number {
    const { a, b } = this;
    return (this.mean * (a === b ? 0.5 : b / (a + b))) / (a + b + 1);
  }

  get support(): Interval {
    return [0, 1];
  }

  protected innerDensity(x: number, log: boolean): number {
    const { a, b } = this;
    if (x === 0) return densityAtZero(a, b, log);
    if (x === 1) return densityAtZero(b, a, log);
    // Where 1 can be taken from each shape exactly, no power of x has to be divided out again.
    if (a >= 1 && b >= 1 && a + b < Number.MAX_SAFE_INTEGER) {
      const logTerm = math.logBinomialTerm(a - 1, b - 1, x, 1 - x);
      if (log || logTerm < -700)
        return log ? logTerm + math.log(a + b - 1) : math.exp(logTerm + math.log(a + b - 1));
      return math.exp(logTerm) * (a + b - 1);
    }
    const logDensity = logBetaKernel(a, b, x, 1 - x) - math.log(x) - math.log1p(-x);
    return log ? logDensity : math.exp(logDensity);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    return betaTail(this.a, this.b, x, 1 - x, lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    if (this.a === this.b && p === half(log)) return 0.5;
    return betaQuantile(this.a, this.b, p, lower, log);
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillBeta(stream, out, count, this.a, this.b);
  }

  override drawFrom(source: Source): number {
    return kernel.drawBeta(source.handle(), this.a, this.b);
  }
}

function half(log: boolean): number {
  return log ? -Math.LN2 : 0.5;
}

/** The limit as both shapes go to 0: half the mass at each end. */
class FairCoin extends Beta {
  protected override innerDensity(x: number, log: boolean): number {
    return x === 0 || x === 1 ? Infinity : certainty(false, log);
  }

  override tailAt(x: number, lower: boolean, log: boolean): number {
    return x >= 0 && x < 1 ? half(log) : super.tailAt(x, lower, log);
  }

  protected override innerQuantile(p: number, lower: boolean, log: boolean): number {
    if (p === half(log)) return 0.5;
    return p < half(log) === lower ? 0 : 1;
  }
}

/**
 * The beta distribution, with density x^(shape1 - 1) (1 - x)^(shape2 - 1) / B(shape1, shape2) on [0, 1].
 * Shapes of 0 or Infinity give the limits: all the mass at 0, 1/2 or 1, or for two zeros a fair coin on 0 and 1.
 * Finite shapes must have a finite sum. With small shapes, draws round to 0 or 1.
 *
 * @example
 * rng.sample(beta({ shape1: 4, shape2: 3 }), 1000);
 */
export function beta(options: BetaOptions, extra?: Ignored): Distribution {
  checkOptions('beta', options, KEYS, extra);
  const a = checkNumber('beta', 'shape1', options.shape1, NON_NEGATIVE);
  const b = checkNumber('beta', 'shape2', options.shape2, NON_NEGATIVE);
  const dist = new Beta(a, b);
  if (a > 0 && b > 0 && a < Infinity && b < Infinity) {
    checkNumber('beta', 'shape1 + shape2', a + b, FINITE);
    return dist;
  }
  if (a !== b) return new PointMass(dist, a < b ? 0 : 1);
  return a === 0 ? new FairCoin(0, 0) : new PointMass(dist, 0.5);
}
