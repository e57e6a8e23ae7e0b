import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import type { Interval } from '../rng/sampler.js';
import { betaTail } from '../special/incomplete-beta.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import { BINOMIAL } from './count-noise.js';
import { CountingDistribution } from './counting.js';
import type { Family } from './family.js';
import { rescale } from './kernel-distribution.js';
import { PointMass } from './point-mass.js';
import { COUNT, PROBABILITY } from './ranges.js';

/** The options of {@link binomial}. */
export interface BinomialOptions {
  /** The number of trials. */
  readonly size: number;
  /** The chance that one succeeds. */
  readonly prob: number;
}

const KEYS = ['size', 'prob'];

class Binomial extends CountingDistribution {
  constructor(
    private readonly size: number,
    private readonly prob: number,
  ) {
    super();
  }

  get family(): string {
    return 'binomial';
  }

  get parameters(): BinomialOptions {
    return { size: this.size, prob: this.prob };
  }

  get mean(): number {
    return this.size * this.prob;
  }

  get variance(): number {
    return this.mean * (1 - this.prob);
  }

  get support(): Interval {
    return [0, this.size];
  }

  protected logMass(k: number): number {
    return math.logBinomialTerm(k, this.size - k, this.prob, 1 - this.prob);
  }

  protected innerTail(k: number, lower: boolean, log: boolean): number {
    return betaTail(k + 1, this.size - k, this.prob, 1 - this.prob, !lower, log);
  }

  // The kernels count the rarer outcome.
  fillBlock(stream: Stream, out: Block, count: number): void {
    const { size, prob } = this;
    kernel.fillBinomial(stream, out, count, size, Math.min(prob, 1 - prob));
    if (prob > 0.5) rescale(out, count, -1, size);
  }

  override drawFrom(source: Source): number {
    const { size, prob } = this;
    const rarer = kernel.drawBinomial(source.handle(), size, prob > 0.5 ? 1 - prob : prob);
    return prob > 0.5 ? size - rarer : rarer;
  }
}

const FAMILY: Family = {
  name: 'binomial',
  title: 'Binomial',
  rName: 'binom',
  parameters: [
    { name: 'size', range: COUNT, example: 20 },
    { name: 'prob', range: PROBABILITY, example: 0.3 },
  ],
  isDiscrete: true,
  support: ['0', 'size'],
  logDensity: `ways = lgamma(size + 1) - lgamma(x + 1) - lgamma(size - x + 1);
    (x > 0 ? x * log(prob) : 0) + (x < size ? (size - x) * log1p(-prob) : 0) + ways`,
  noises: { k: [BINOMIAL, 'size', 'prob'] },
  draw: 'k',
  create({ size, prob }) {
    const law = new Binomial(size, prob);
    return size === 0 || prob === 0 || prob === 1 ? new PointMass(law, size * prob + 0) : law;
  },
};

/**
 * The number of successes in `size` independent trials, for any size up to 2^53 - 1.
 *
 * The probability of x = 0 to `size` is choose(size, x) prob^x (1 - prob)^(size - x).
 *
 * @example
 * binomial({ size: 1000, prob: 0.2 }).cdf(190);
 */
export const binomial = /* @__PURE__ */ constructorOf<BinomialOptions>(FAMILY, (options, extra) => {
  checkOptions('binomial', options, KEYS, extra);
  const { size, prob } = options as BinomialOptions;
  if (!(Number.isSafeInteger(size) && size >= 0 && typeof prob === 'number' && prob >= 0 && prob <= 1))
    return construct(FAMILY, options);
  return size > 0 && prob > 0 && prob < 1 ? new Binomial(size, prob) : FAMILY.create({ size, prob });
});
