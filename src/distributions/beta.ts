import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import type { Interval } from '../rng/sampler.js';
import { betaQuantile, logBetaKernel } from '../special/beta-law.js';
import { betaTail } from '../special/incomplete-beta.js';
import { certainty } from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { Family } from './family.js';
import { BETA } from './gamma-noise.js';
import { KernelDistribution } from './kernel-distribution.js';
import { PointMass } from './point-mass.js';
import { densityAtZero, isOrdinary } from './positive-family.js';
import { NON_NEGATIVE } from './ranges.js';

/** The options of {@link beta}. */
export interface BetaOptions {
  /** 0 or more; often called alpha. The mean is shape1 / (shape1 + shape2). */
  readonly shape1: number;
  /** 0 or more; often called beta. */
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

const FAMILY: Family = {
  name: 'beta',
  title: 'Beta',
  rName: 'beta',
  parameters: [
    { name: 'shape1', range: NON_NEGATIVE, example: 4 },
    { name: 'shape2', range: NON_NEGATIVE, example: 3 },
  ],
  requires: [
    {
      name: 'shape2',
      test: 'shape1 + shape2 < Inf || shape1 == Inf || shape2 == Inf',
      allowed: 'such that shape1 + shape2 is finite',
    },
  ],
  support: ['0', '1'],
  logDensity: `(shape1 == 1 && x == 0 ? 0 : (shape1 - 1) * log(x)) +
    (shape2 == 1 && x == 1 ? 0 : (shape2 - 1) * log1p(-x)) +
    (lgamma(shape1 + shape2) - lgamma(shape1) - lgamma(shape2))`,
  noises: { share: [BETA, 'shape1', 'shape2'] },
  draw: 'share',
  create({ shape1: a, shape2: b }) {
    const law = new Beta(a, b);
    if (a > 0 && b > 0 && a < Infinity && b < Infinity) return law;
    if (a !== b) return new PointMass(law, a < b ? 0 : 1);
    return a === 0 ? new FairCoin(0, 0) : new PointMass(law, 0.5);
  },
};

/**
 * The beta distribution, with density x^(shape1 - 1) (1 - x)^(shape2 - 1) / B(shape1, shape2) on [0, 1].
 * Shapes of 0 or Infinity give the limits: all the mass at 0, 1/2 or 1, or for two zeros a fair coin on 0 and 1.
 * Finite shapes must have a finite sum. With small shapes, draws round to 0 or 1.
 *
 * @example
 * rng.sample(beta({ shape1: 4, shape2: 3 }), 1000);
 */
export const beta = /* @__PURE__ */ constructorOf<BetaOptions>(FAMILY, (options, extra) => {
  checkOptions('beta', options, KEYS, extra);
  const { shape1, shape2 } = options as BetaOptions;
  return isOrdinary(shape1) && isOrdinary(shape2) ? new Beta(shape1, shape2) : construct(FAMILY, options);
});
