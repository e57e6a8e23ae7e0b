import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { betaTail } from '../special/incomplete-beta.js';
import {
  checkNumber,
  checkOptions,
  FINITE_NON_NEGATIVE,
  type Ignored,
  invalid,
  NON_NEGATIVE,
} from '../validation/arguments.js';
import { CHANCE_TO_STOP, CountingDistribution, LARGEST_MEAN, MEAN_COUNT } from './counting.js';
import type { Distribution } from './distribution.js';
import { PointMass } from './point-mass.js';
import { Poisson } from './poisson.js';

export interface NegativeBinomialOptions {
  /** The number of successes to wait for, or the dispersion. It need not be whole, and with `mu` may be Infinity. */
  readonly size: number;
  /** The chance that a trial succeeds. Give this or `mu`. */
  readonly prob?: number;
  /** The mean, at most 2^52. */
  readonly mu?: number;
}

const NAME = 'negativeBinomial';
const KEYS = ['size', 'prob', 'mu'];

class NegativeBinomial extends CountingDistribution {
  /** @param q 1 - p, which is known apart because either may be tiny */
  constructor(
    private readonly given: NegativeBinomialOptions,
    private readonly p: number,
    private readonly q: number,
  ) {
    super();
  }

  get family(): string {
    return NAME;
  }

  get parameters(): NegativeBinomialOptions {
    return { ...this.given };
  }

  get mean(): number {
    return this.given.mu ?? (this.given.size * this.q) / this.p;
  }

  get variance(): number {
    return this.mean / this.p;
  }

  get support(): Interval {
    return POSITIVE_LINE;
  }

  /** The relative error of a p that came from mu, where the law is sharp enough to feel it; otherwise 0. */
  private get drift(): number {
    const { size, mu = 0 } = this.given;
    return Math.min(size, mu) > 1e3 ? math.binomialGap(size, mu, this.p, this.q) / size : 0;
  }

  protected logMass(k: number): number {
    const { size } = this.given;
    const share = size / (size + k);
    const logMass =
      math.logBinomialTerm(size, k, this.p, this.q) +
      (share > 1e-300 ? math.log(share) : math.log(size) - math.log(k));
    const { drift } = this;
    return drift === 0 ? logMass : logMass + drift * size - (drift / this.q) * this.p * k;
  }

  protected innerTail(k: number, lower: boolean, log: boolean): number {
    const { size } = this.given;
    const { drift } = this;
    const tail = betaTail(size, k + 1, this.p, this.q, lower, log);
    if (drift === 0 || (log && tail < -1e6)) return tail;
    // The lower tail's derivative in log p is (size + k) f(k).
    const change = (lower ? drift : -drift) * (size + k) * math.exp(this.logMass(k) - (log ? tail : 0));
    return tail + change;
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillNegativeBinomial(stream, out, count, this.given.size, this.p, this.q);
  }
}

/** The limit as the size grows at a fixed mean. */
class PoissonLimit extends Poisson {
  constructor(
    private readonly size: number,
    mu: number,
  ) {
    super(mu, 'auto');
  }

  override get family(): string {
    return NAME;
  }

  override get parameters(): NegativeBinomialOptions {
    return { size: this.size, mu: this.mean };
  }
}

function byProb(options: NegativeBinomialOptions): Distribution {
  const size = checkNumber(NAME, 'size', options.size, FINITE_NON_NEGATIVE);
  const prob = checkNumber(NAME, 'prob', options.prob, CHANCE_TO_STOP);
  const dist = new NegativeBinomial({ size, prob }, prob, 1 - prob);
  if (dist.mean > LARGEST_MEAN) {
    throw invalid(RangeError, NAME, 'the mean, size (1 - prob) / prob,', 'at most 2^52', dist.mean);
  }
  return size === 0 || prob === 1 ? new PointMass(dist, 0, [0, 0]) : dist;
}

function byMean(options: NegativeBinomialOptions): Distribution {
  const size = checkNumber(NAME, 'size', options.size, NON_NEGATIVE);
  const mu = checkNumber(NAME, 'mu', options.mu, MEAN_COUNT);
  const p = size / (size + mu);
  const q = mu / (size + mu);
  const dist = new NegativeBinomial({ size, mu }, p, q);
  if (size === 0 || mu === 0) return new PointMass(dist, 0, [0, 0]);
  if (q < 1e-305) return new PoissonLimit(size, mu);
  if (!CHANCE_TO_STOP.holds(p))
    throw invalid(RangeError, NAME, 'size', '0, or at least 1e-305 times mu', size);
  return dist;
}

/**
 * The number of failures before success number `size`: a Poisson count whose mean has a gamma distribution.
 * The variance is mu + mu^2 / size.
 *
 * @example
 * rng.sample(negativeBinomial({ size: 2.5, mu: 10 }), 1000);
 */
export function negativeBinomial(options: NegativeBinomialOptions, extra?: Ignored): Distribution {
  checkOptions(NAME, options, KEYS, extra);
  if ((options.prob === undefined) === (options.mu === undefined)) {
    throw new TypeError(`${NAME}: give either prob or mu, and not both.`);
  }
  return options.mu === undefined ? byProb(options) : byMean(options);
}
