import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { fromLogTail, logProbability } from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import { CHANCE_TO_STOP, CountingDistribution } from './counting.js';
import type { Family } from './family.js';
import { EXPONENTIAL } from './noise.js';
import { PointMass } from './point-mass.js';

/** The options of {@link geometric}. */
export interface GeometricOptions {
  /** The chance that a trial succeeds, at least 1e-305. */
  readonly prob: number;
}

const KEYS = ['prob'];

class Geometric extends CountingDistribution {
  private readonly logFailure: number;

  constructor(private readonly prob: number) {
    super();
    this.logFailure = math.log1p(-prob);
  }

  get family(): string {
    return 'geometric';
  }

  get parameters(): GeometricOptions {
    return { prob: this.prob };
  }

  get mean(): number {
    return (1 - this.prob) / this.prob;
  }

  get variance(): number {
    return this.mean / this.prob;
  }

  get support(): Interval {
    return POSITIVE_LINE;
  }

  protected logMass(k: number): number {
    return math.log(this.prob) + k * this.logFailure;
  }

  protected override innerDensity(k: number, log: boolean): number {
    return log ? this.logMass(k) : this.prob * math.exp(k * this.logFailure);
  }

  protected innerTail(k: number, lower: boolean, log: boolean): number {
    return fromLogTail((k + 1) * this.logFailure, !lower, log);
  }

  protected override guessQuantile(p: number, lower: boolean, log: boolean): number {
    return logProbability(p, !lower, log) / this.logFailure - 0.5;
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillGeometric(stream, out, count, -1 / this.logFailure);
  }

  override drawFrom(source: Source): number {
    return Math.floor(kernel.drawExponential(source.handle()) * (-1 / this.logFailure));
  }
}

const FAMILY: Family = {
  name: 'geometric',
  title: 'Geometric',
  rName: 'geom',
  parameters: [{ name: 'prob', range: CHANCE_TO_STOP, example: 0.3 }],
  isDiscrete: true,
  support: ['0', 'Inf'],
  logDensity: 'log(prob) + (x > 0 ? x * log1p(-prob) : 0)',
  tails: ['-expm1((x + 1) * log1p(-prob))', 'exp((x + 1) * log1p(-prob))'],
  // The factor keeps a p that passes a step by rounding alone on that step.
  quantile: 'max(ceil(log1p(-p) / log1p(-prob) * (1 - 2e-15)) - 1, 0)',
  noises: { wait: [EXPONENTIAL] },
  draw: 'floor(wait * (-1 / log1p(-prob)))',
  create({ prob }) {
    const law = new Geometric(prob);
    return prob === 1 ? new PointMass(law, 0, [0, 0]) : law;
  },
};

/**
 * The number of failures before the first success, with probability prob (1 - prob)^k at k = 0, 1, ...
 * Values past 2^53 are rounded to doubles.
 *
 * @example
 * rng.sample(geometric({ prob: 0.3 }), 1000);
 */
export const geometric = /* @__PURE__ */ constructorOf<GeometricOptions>(FAMILY, (options, extra) => {
  checkOptions('geometric', options, KEYS, extra);
  const { prob } = options as GeometricOptions;
  const isOrdinary = typeof prob === 'number' && prob >= CHANCE_TO_STOP.min && prob < 1;
  return isOrdinary ? new Geometric(prob) : construct(FAMILY, options);
});
