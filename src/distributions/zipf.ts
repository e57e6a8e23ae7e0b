import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import type { Interval } from '../rng/sampler.js';
import { logPowerSum } from '../special/power-sum.js';
import { fromLogTail, logProbability } from '../special/probability.js';
import { constructorOf } from './construct.js';
import { CountingDistribution } from './counting.js';
import { DescribedDraws } from './described.js';
import type { Family } from './family.js';
import type { Noise } from './noise.js';
import { PointMass } from './point-mass.js';
import { FINITE_NON_NEGATIVE, Range } from './ranges.js';

/** The options of {@link zipf}. */
export interface ZipfOptions {
  /** The probability of k is proportional to k^-exponent. It must be above 1, or with a `size` 0 or more. */
  readonly exponent: number;
  /** The greatest value. Without it there is none. */
  readonly size?: number;
}

function logTotal(exponent: number, size = Infinity): number {
  return logPowerSum(exponent, 1, size);
}

class Zipf extends CountingDistribution {
  private readonly draws: DescribedDraws;
  private readonly exponent: number;
  private readonly size: number;
  private knownLogTotal: number | undefined = undefined;

  constructor(private readonly values: ZipfOptions) {
    super();
    this.draws = new DescribedDraws(FAMILY, values);
    this.exponent = values.exponent;
    this.size = values.size ?? Infinity;
  }

  private get logTotal(): number {
    this.knownLogTotal ??= logTotal(this.exponent, this.size);
    return this.knownLogTotal;
  }

  get family(): string {
    return 'zipf';
  }

  get parameters(): ZipfOptions {
    return { ...this.values };
  }

  get mean(): number {
    return 1 + (this.momentPastOne(1) - this.momentPastOne(0));
  }

  /** From the moments of X - 1, which do not cancel where nearly every value is 1. */
  get variance(): number {
    const [share, first, second] = [0, 1, 2].map((order) => this.momentPastOne(order));
    return second - 2 * first + share - (first - share) * (first - share);
  }

  get support(): Interval {
    return [1, this.size];
  }

  protected logMass(k: number): number {
    return -this.exponent * math.log(k) - this.logTotal;
  }

  protected innerTail(k: number, lower: boolean, log: boolean): number {
    const logUpper = logPowerSum(this.exponent, k + 1, this.size) - this.logTotal;
    if (logUpper < -Math.LN2) return fromLogTail(logUpper, !lower, log);
    return fromLogTail(logTotal(this.exponent, k) - this.logTotal, lower, log);
  }

  /** A tail is a difference of logarithms as large as that of the total. */
  protected override get tailUlps(): number {
    return 32 + 4 * this.logTotal;
  }

  /** Takes the upper tail as the integral of x^-exponent from k + 1/2 to size + 1/2. */
  protected override guessQuantile(p: number, lower: boolean, log: boolean): number {
    const logSum = logProbability(p, !lower, log) + this.logTotal;
    const [power, end] = [1 - this.exponent, this.size + 0.5];
    if (power === 0) return end * math.exp(-math.exp(logSum));
    if (end === Infinity) return math.exp((logSum + math.log(-power)) / power);
    return math.pow(math.pow(end, power) - power * math.exp(logSum), 1 / power);
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    this.draws.fill(stream, out, count);
  }

  /** The mean of X^order, with 0 in place of X = 1. */
  private momentPastOne(order: number): number {
    return math.exp(logPowerSum(this.exponent - order, 2, this.size) - this.logTotal);
  }
}

/** Its arguments are the exponent, the size, and three numbers that assembly/samplers/zipf.ts defines. */
const ZIPF: Noise = {
  fill: (out, words, count, args) =>
    kernel.zipfsFromWords(out, words, count, args[0], args[1], args[2], args[3], args[4]),
};

const FAMILY: Family = {
  name: 'zipf',
  title: 'Zipf',
  parameters: [
    { name: 'exponent', range: FINITE_NON_NEGATIVE, example: 2 },
    {
      name: 'size',
      range: /* @__PURE__ */ new Range('a whole number from 1 to 2^53 - 1', 1, 9007199254740991, true),
      example: 100,
    },
  ],
  isDiscrete: true,
  requires: [{ name: 'exponent', test: 'exponent > 1', allowed: 'above 1 unless a size is given' }],
  support: ['1', 'Inf'],
  logDensity: '-exponent * log(x) - logTotal',
  specials: { logTotal: [logTotal, 'exponent'] },
  bindings: 'power = 1 - exponent',
  noises: {
    k: [ZIPF, 'exponent', 'Inf', '1 / power', '-1', '1 - power * exp(-log(1.5) * power)'],
  },
  draw: 'k',
  variants: {
    size: {
      requires: [],
      support: ['1', 'size'],
      specials: { logTotal: [logTotal, 'exponent', 'size'] },
      // At an exponent of 1, a tiny power gives the limit.
      bindings: `power = exponent == 1 ? 1e-100 : 1 - exponent
        growth = expm1(power * log((size + 0.5) / 1.5))`,
      noises: {
        k: [
          ZIPF,
          'exponent',
          'size',
          '1 / power',
          'growth',
          '1 + abs(power / growth) * exp(-log(1.5) * power)',
        ],
      },
    },
  },
  create({ exponent, size }) {
    const law = new Zipf(size === undefined ? { exponent } : { exponent, size });
    return size === 1 ? new PointMass(law, 1) : law;
  },
};

/**
 * Zipf's distribution, with probability proportional to k^-exponent at k = 1, 2, ..., up to `size` if that is given.
 * Draws past about 1e13 skip some whole numbers. Without a size, an exponent below 1.05 can draw Infinity, which
 * stands for a value past the largest double.
 *
 * @example
 * rng.sample(zipf({ exponent: 1, size: 50000 }), 1000);
 */
export const zipf = /* @__PURE__ */ constructorOf<ZipfOptions, ZipfOptions>(FAMILY);
