import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { type Interval, POSITIVE_LINE } from '../rng/sampler.js';
import { betaTail } from '../special/incomplete-beta.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import { POISSON } from './count-noise.js';
import { CHANCE_TO_STOP, CountingDistribution, LARGEST_MEAN, MEAN_COUNT } from './counting.js';
import type { Distribution } from './distribution.js';
import type { Family } from './family.js';
import { GAMMA } from './gamma-noise.js';
import { PointMass } from './point-mass.js';
import { Poisson } from './poisson.js';
import { NON_NEGATIVE } from './ranges.js';

/** The options of {@link negativeBinomial}. */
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

function byProb(size: number, prob: number): Distribution {
  const law = new NegativeBinomial({ size, prob }, prob, 1 - prob);
  return size === 0 || prob === 1 ? new PointMass(law, 0, [0, 0]) : law;
}

function byMean(size: number, mu: number): Distribution {
  const q = mu / (size + mu);
  const law = new NegativeBinomial({ size, mu }, size / (size + mu), q);
  if (size === 0 || mu === 0) return new PointMass(law, 0, [0, 0]);
  return q < 1e-305 ? new PoissonLimit(size, mu) : law;
}

const isBetween = (x: unknown, min: number, max: number): x is number =>
  typeof x === 'number' && x >= min && x <= max;

const FAMILY: Family = {
  name: NAME,
  title: 'Negative binomial',
  rName: 'nbinom',
  parameters: [
    { name: 'size', range: NON_NEGATIVE, example: 2.5 },
    { name: 'prob', range: CHANCE_TO_STOP, example: 0.2 },
    { name: 'mu', range: MEAN_COUNT, example: 10 },
  ],
  isDiscrete: true,
  requires: [
    { name: 'size', test: 'size < Inf', allowed: 'a finite number, 0 or more' },
    {
      name: 'size',
      test: 'size * (1 - prob) / prob <= 4503599627370496',
      allowed: 'such that the mean, size (1 - prob) / prob, is at most 2^52',
    },
  ],
  support: ['0', 'Inf'],
  logDensity:
    'size * log(prob) + (x > 0 ? x * log1p(-prob) + lgamma(x + size) - lgamma(size) : 0) - lgamma(x + 1)',
  noises: { g: [GAMMA, 'size'], k: [POISSON, 'g * ((1 - prob) / prob)'] },
  draw: 'k',
  variants: {
    mu: {
      replaces: 'prob',
      // The bounds change no value: beyond them the gamma over its shape is 0 or 1.
      bindings: 'shape = min(max(size, 1e-305), 1e40)',
      requires: [
        {
          name: 'size',
          test: 'size == 0 || shape == 1e40 || size / (size + mu) >= 1e-305',
          allowed: '0, or at least 1e-305 times mu',
        },
      ],
      // For a large size, the difference of two lgammas gives way to Stirling's series, which does not cancel.
      logDensity: `series = (x + shape - 0.5) * log1p(x / shape) - x - x / (12 * shape * (x + shape));
        rise = shape < 1e5 ? lgamma(x + shape) - lgamma(shape) - x * log(shape) : series;
        (x > 0 ? rise + x * log(mu) : 0) - (x + shape) * log1p(mu / shape) - lgamma(x + 1)`,
      noises: { g: [GAMMA, 'shape'], k: [POISSON, 'g / shape * mu'] },
    },
  },
  create: ({ size, prob, mu }) => (mu === undefined ? byProb(size, prob) : byMean(size, mu)),
};

/**
 * The number of failures before success number `size`: a Poisson count whose mean has a gamma distribution.
 * The variance is mu + mu^2 / size.
 *
 * The probability of x = 0, 1, ... is choose(x + size - 1, x) prob^size (1 - prob)^x, where prob = size / (size +
 * mu).
 *
 * @example
 * rng.sample(negativeBinomial({ size: 2.5, mu: 10 }), 1000);
 */
export const negativeBinomial = /* @__PURE__ */ constructorOf<
  NegativeBinomialOptions,
  NegativeBinomialOptions
>(FAMILY, (options, extra) => {
  checkOptions(NAME, options, KEYS, extra);
  const { size, prob, mu } = options as NegativeBinomialOptions;
  if ((prob === undefined) === (mu === undefined))
    throw new TypeError(`${NAME}: give either prob or mu, and not both.`);
  if (isBetween(size, 1e-6, 1e9)) {
    if (isBetween(prob, 1e-6, 1)) return byProb(size, prob);
    if (isBetween(mu, 0, LARGEST_MEAN)) return byMean(size, mu);
  }
  return construct(FAMILY, options);
});
