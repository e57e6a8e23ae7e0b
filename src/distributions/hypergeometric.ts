import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import type { Interval } from '../rng/sampler.js';
import { type Cells, logTableMass, lowerTailRatio } from '../special/fourfold-table.js';
import { fromLogTail } from '../special/probability.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import { HYPERGEOMETRIC } from './count-noise.js';
import { CountingDistribution } from './counting.js';
import type { Family } from './family.js';
import { rescale } from './kernel-distribution.js';
import { PointMass } from './point-mass.js';
import { COUNT } from './ranges.js';

/** The options of {@link hypergeometric}. */
export interface HypergeometricOptions {
  /** How many items of the population count: R's m. */
  readonly successes: number;
  /** How many do not: R's n. */
  readonly failures: number;
  /** How many are drawn: R's k. */
  readonly draws: number;
}

const NAME = 'hypergeometric';
const KEYS = ['successes', 'failures', 'draws'];

class Hypergeometric extends CountingDistribution {
  constructor(
    private readonly successes: number,
    private readonly failures: number,
    private readonly draws: number,
  ) {
    super();
  }

  get family(): string {
    return NAME;
  }

  get parameters(): HypergeometricOptions {
    return { successes: this.successes, failures: this.failures, draws: this.draws };
  }

  get mean(): number {
    return (this.draws * this.successes) / this.population;
  }

  get variance(): number {
    return (
      (this.mean * (this.failures / this.population) * (this.population - this.draws)) / (this.population - 1)
    );
  }

  get support(): Interval {
    return [Math.max(0, this.draws - this.failures), Math.min(this.draws, this.successes)];
  }

  private get population(): number {
    return this.successes + this.failures;
  }

  // A probability comes from nine logarithms, each as large as 19.
  protected override get tailUlps(): number {
    return 256;
  }

  /** Successes drawn and left, then failures drawn and left. */
  private cells(k: number): Cells {
    return [k, this.successes - k, this.draws - k, this.failures - (this.draws - k)];
  }

  protected logMass(k: number): number {
    return logTableMass(this.cells(k));
  }

  protected innerTail(k: number, lower: boolean, log: boolean): number {
    // The tail away from the mean is summed. The upper one is the lower one of the successes left.
    const sumsLower = k + 0.5 < this.mean;
    const [a, b, c, d] = this.cells(sumsLower ? k : k + 1);
    const cells: Cells = sumsLower ? [a, b, c, d] : [b, a, d, c];
    const logTail = logTableMass(cells) + math.log(lowerTailRatio(cells));
    return fromLogTail(logTail, lower === sumsLower, log);
  }

  // The kernel counts the rarer kind in the smaller part.
  fillBlock(stream: Stream, out: Block, count: number): void {
    const { successes, failures, draws } = this;
    const rarer = Math.min(successes, failures);
    const part = Math.min(draws, this.population - draws);
    kernel.fillHypergeometric(stream, out, count, rarer, this.population - rarer, part);
    if (part < draws) rescale(out, count, -1, rarer);
    if (rarer < successes) rescale(out, count, -1, draws);
  }
}

const FAMILY: Family = {
  name: NAME,
  title: 'Hypergeometric',
  rName: 'hyper',
  parameters: [
    { name: 'successes', range: COUNT, example: 10 },
    { name: 'failures', range: COUNT, example: 7 },
    { name: 'draws', range: COUNT, example: 8 },
  ],
  isDiscrete: true,
  bindings: 'population = successes + failures',
  requires: [
    {
      name: 'failures',
      test: 'population <= 9007199254740991',
      allowed: 'such that successes + failures is at most 2^53 - 1',
    },
    { name: 'draws', test: 'draws <= population', allowed: 'at most successes + failures' },
  ],
  support: ['max(draws - failures, 0)', 'min(draws, successes)'],
  logDensity: `kinds = lgamma(successes + 1) + lgamma(failures + 1);
    parts = lgamma(draws + 1) + lgamma(population - draws + 1);
    cells = lgamma(x + 1) + lgamma(successes - x + 1) + lgamma(draws - x + 1) + lgamma(failures - draws + x + 1);
    (kinds + parts - lgamma(population + 1)) - cells`,
  noises: { k: [HYPERGEOMETRIC, 'successes', 'failures', 'draws'] },
  draw: 'k',
  create({ successes, failures, draws }) {
    const law = new Hypergeometric(successes, failures, draws);
    const [least, greatest] = law.support;
    return least === greatest ? new PointMass(law, least) : law;
  },
};

const isCount = (x: number): boolean => Number.isSafeInteger(x) && x >= 0;

/**
 * The number of successes among `draws` items taken without replacement, from a population of up to 2^53 - 1.
 *
 * The probability of x is choose(successes, x) choose(failures, draws - x) / choose(successes + failures, draws).
 *
 * @example
 * hypergeometric({ successes: 10, failures: 7, draws: 8 }).cdf(4);
 */
export const hypergeometric = /* @__PURE__ */ constructorOf<HypergeometricOptions>(
  FAMILY,
  (options, extra) => {
    checkOptions(NAME, options, KEYS, extra);
    const { successes, failures, draws } = options as HypergeometricOptions;
    const areCounts =
      isCount(successes) && isCount(failures) && isCount(draws) && isCount(successes + failures);
    return areCounts && draws <= successes + failures
      ? FAMILY.create({ successes, failures, draws })
      : construct(FAMILY, options);
  },
);
