import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import type { Interval } from '../rng/sampler.js';
import { type Cells, logTableMass, lowerTailRatio } from '../special/fourfold-table.js';
import { fromLogTail } from '../special/probability.js';
import { COUNT, checkNumber, checkOptions, type Ignored, invalid } from '../validation/arguments.js';
import { CountingDistribution } from './counting.js';
import type { Distribution } from './distribution.js';
import { rescale } from './kernel-distribution.js';
import { PointMass } from './point-mass.js';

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

/**
 * The number of successes among `draws` items taken without replacement, from a population of up to 2^53 - 1.
 *
 * @example
 * hypergeometric({ successes: 10, failures: 7, draws: 8 }).cdf(4);
 */
export function hypergeometric(options: HypergeometricOptions, extra?: Ignored): Distribution {
  checkOptions(NAME, options, KEYS, extra);
  const successes = checkNumber(NAME, 'successes', options.successes, COUNT);
  const failures = checkNumber(NAME, 'failures', options.failures, COUNT);
  const draws = checkNumber(NAME, 'draws', options.draws, COUNT);
  const population = checkNumber(NAME, 'successes + failures', successes + failures, COUNT);
  if (draws > population) {
    throw invalid(RangeError, NAME, 'draws', `at most successes + failures, ${population}`, draws);
  }
  const dist = new Hypergeometric(successes, failures, draws);
  const [least, greatest] = dist.support;
  return least === greatest ? new PointMass(dist, least) : dist;
}
