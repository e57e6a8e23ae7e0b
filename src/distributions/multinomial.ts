import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import { BLOCK, type Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { fillBlock, writeBlockList } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import { AliasTable } from '../rng/alias.js';
import type { Step } from '../rng/sampler.js';
import { COUNT, checkNumber, checkOptions, type Ignored } from '../validation/arguments.js';
import { checkWeights, toProbabilities } from '../validation/weights.js';
import { nearestCount } from './counting.js';
import { Multivariate } from './multivariate.js';

/** The options of {@link multinomial}. */
export interface MultinomialOptions {
  /** The number of trials. */
  readonly size: number;
  /** One for each category. They need not add up to 1. */
  readonly weights: ArrayLike<number>;
}

const KEYS = ['size', 'weights'];
/** One binomial share costs about as much as this many single trials. It affects the values. */
const TRIALS_A_BINOMIAL = 24;

/** @internal */
export class Multinomial extends Multivariate {
  private readonly chances: Float64Array;
  /** Entry j is the chance of category j or a later one. It is summed from the end, so nothing cancels. */
  private readonly onward: Float64Array;
  private trial: AliasTable | undefined = undefined;

  constructor(
    private readonly size: number,
    private readonly weights: Float64Array,
  ) {
    super();
    this.chances = toProbabilities(weights);
    this.onward = new Float64Array(weights.length + 1);
    for (let j = weights.length - 1; j >= 0; j--) this.onward[j] = this.onward[j + 1] + this.chances[j];
  }

  get family(): string {
    return 'multinomial';
  }

  get parameters(): MultinomialOptions {
    return { size: this.size, weights: [...this.weights] };
  }

  override get dimension(): number {
    return this.weights.length;
  }

  override get discrete(): boolean {
    return true;
  }

  get mean(): number[] {
    return Array.from(this.chances, (p) => this.size * p);
  }

  override get variance(): number[] {
    let earlier = 0;
    return this.mean.map((mean, j) => {
      const others = earlier + this.onward[j + 1];
      earlier += this.chances[j];
      return mean * others;
    });
  }

  get covariance(): number[][] {
    const { mean, variance } = this;
    return mean.map((own, i) => Array.from(this.chances, (p, j) => (i === j ? variance[i] : 0 - own * p)));
  }

  // Independent Poisson counts, given their total.
  protected innerLogDensity(point: Float64Array): number {
    let left = this.size;
    let logMass = -math.logPoissonTerm(left, left);
    for (let j = 0; j < point.length; j++) {
      const count = nearestCount(point[j]);
      if (count < 0) return -Infinity;
      logMass += math.logPoissonTerm(count, this.size * this.chances[j]);
      left -= count;
    }
    return left === 0 ? Math.min(0, logMass) : -Infinity;
  }

  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    if (this.size > TRIALS_A_BINOMIAL * (columns.length - 1)) return this.openShares(source, columns);
    this.trial ??= new AliasTable(this.weights);
    const { trial } = this;
    const [labels, outs] = [workspace.block(), workspace.block(columns.length)];
    writeBlockList(outs, columns);
    return (count) => {
      for (const column of columns) fillBlock(column, 0, count);
      // A short request draws several trials of each point at once, so that its blocks are full too.
      const most = Math.floor(BLOCK / count);
      for (let left = this.size; left > 0; left -= most) {
        const runs = Math.min(left, most);
        trial.fillBlock(source.handle(), labels, runs * count);
        kernel.tallyLabels(outs, labels, count, runs);
      }
    };
  }

  private openShares(source: Source, columns: readonly Block[]): Step {
    const { chances, onward } = this;
    const trials = columns[columns.length - 1];
    return (count) => {
      fillBlock(trials, this.size, count);
      for (let j = 0; j < columns.length - 1; j++) {
        const p = chances[j] && chances[j] / onward[j];
        const q = p === 0 ? 1 : onward[j + 1] / onward[j];
        kernel.splitTrials(source.handle(), columns[j], trials, count, p, q);
      }
    };
  }
}

/**
 * How many of `size` independent trials fall in each category. Few trials are drawn one by one. Of many, each
 * category in turn takes a binomial share of those left, so the time does not grow with the size.
 *
 * The probability of the counts x is size! times the product of p[i]^x[i] / x[i]!, where p is `weights` over their
 * sum.
 *
 * @example
 * rng.draw(multinomial({ size: 20, weights: [1, 2, 7] }));
 */
export function multinomial(options: MultinomialOptions, extra?: Ignored): Multivariate {
  checkOptions('multinomial', options, KEYS, extra);
  const size = checkNumber('multinomial', 'size', options.size, COUNT);
  return new Multinomial(size, checkWeights('multinomial', 'weights', options.weights));
}
