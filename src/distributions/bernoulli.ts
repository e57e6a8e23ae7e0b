import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import type { Interval } from '../rng/sampler.js';
import { logProbability, plainProbability } from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import { CountingDistribution } from './counting.js';
import type { Family } from './family.js';
import { UNIFORM } from './noise.js';
import { PointMass } from './point-mass.js';
import { PROBABILITY } from './ranges.js';

/** The options of {@link bernoulli}. */
export interface BernoulliOptions {
  /** The chance of a 1. */
  readonly prob: number;
}

const KEYS = ['prob'];

class Bernoulli extends CountingDistribution {
  constructor(private readonly prob: number) {
    super();
  }

  get family(): string {
    return 'bernoulli';
  }

  get parameters(): BernoulliOptions {
    return { prob: this.prob };
  }

  get mean(): number {
    return this.prob;
  }

  get variance(): number {
    return this.prob * (1 - this.prob);
  }

  get support(): Interval {
    return [0, 1];
  }

  protected logMass(k: number): number {
    return logProbability(this.prob, k === 1, false);
  }

  protected override innerDensity(k: number, log: boolean): number {
    return log ? this.logMass(k) : plainProbability(this.prob, k === 1, false);
  }

  protected innerTail(_k: number, lower: boolean, log: boolean): number {
    return this.innerDensity(lower ? 0 : 1, log);
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillBernoulli(stream, out, count, this.prob);
  }

  override drawFrom(source: Source): number {
    return Number(source.uniform() < this.prob);
  }
}

const FAMILY: Family = {
  name: 'bernoulli',
  title: 'Bernoulli',
  parameters: [{ name: 'prob', range: PROBABILITY, example: 0.3 }],
  isDiscrete: true,
  support: ['0', '1'],
  logDensity: 'x > 0 ? log(prob) : log1p(-prob)',
  tails: ['x < 1 ? 1 - prob : 1', 'x < 1 ? prob : 0'],
  quantile: 'p > 1 - prob',
  noises: { u: [UNIFORM] },
  draw: 'u < prob',
  create({ prob }) {
    const law = new Bernoulli(prob);
    return prob === 0 || prob === 1 ? new PointMass(law, prob + 0) : law;
  },
};

/**
 * 1 with probability `prob`, and otherwise 0. A draw is u < prob, so it sees prob to the nearest 2^-52.
 *
 * @example
 * rng.sample(bernoulli({ prob: 0.3 }), 1000);
 */
export const bernoulli = /* @__PURE__ */ constructorOf<BernoulliOptions>(FAMILY, (options, extra) => {
  checkOptions('bernoulli', options, KEYS, extra);
  const { prob } = options as BernoulliOptions;
  return typeof prob === 'number' && prob > 0 && prob < 1 ? new Bernoulli(prob) : construct(FAMILY, options);
});
