import * as kernel from '../engine/kernels.js';
import { type Block, valueAt, view } from '../engine/memory.js';
import { fillBlock, writeBlock } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import { sortedQuantile } from '../numerics/sorted-quantile.js';
import { SplitSeries } from './split-series.js';

/** The most draws of one quantity. Ranking them takes seven times their size in the engine's memory. */
export const MOST_DRAWS = 16e6;

/** Sorted values, and where each came from. */
interface Ranking {
  readonly sorted: Block;
  readonly order: Block;
}

/**
 * The statistics of chains of one shape. `load` sorts a quantity's draws once for all of them, and the normal scores
 * are kept from one quantity to the next. What the draws leave undefined is NaN.
 */
export class ChainStatistics {
  private readonly count: number;
  private readonly half: number;
  /** How many draws are in the half-chains: the middle draw of an odd length is not. */
  private readonly kept: number;
  /** The half-chains, and then the middle draws. */
  private readonly values: Block;
  private readonly series: Block;
  private readonly scoreCache: Block;
  private readonly ranking: Ranking;
  private readonly spare: Ranking;
  private min = NaN;
  private max = NaN;

  constructor(
    workspace: Workspace,
    private readonly chains: number,
    private readonly length: number,
  ) {
    this.count = chains * length;
    this.half = length >> 1;
    this.kept = 2 * chains * this.half;
    const block = (): Block => workspace.block(this.count);
    this.values = block();
    this.series = block();
    this.scoreCache = block();
    this.ranking = { sorted: block(), order: block() };
    this.spare = { sorted: block(), order: block() };
    fillBlock(this.scoreCache, 0, this.count);
  }

  /** @param draws chain after chain */
  load(draws: Float64Array): this {
    const { values, chains, length, half, count, ranking } = this;
    if (length % 2 === 0) writeBlock(values, draws);
    else {
      for (let c = 0, start = 0; c < chains; c++, start += length) {
        writeBlock(values, draws.subarray(start, start + half), 2 * c * half);
        writeBlock(values, draws.subarray(start + half + 1, start + length), (2 * c + 1) * half);
        writeBlock(values, [draws[start + half]], this.kept + c);
      }
    }
    kernel.sortWithOrder(ranking.sorted, ranking.order, values, count);
    const [min, max] = [valueAt(ranking.sorted, 0), valueAt(ranking.sorted, count - 1)];
    [this.min, this.max] = min <= max ? [min, max] : [NaN, NaN];
    return this;
  }

  /** As R's `quantile` gives it by default. */
  quantile(p: number): number {
    return Number.isNaN(this.min) ? NaN : sortedQuantile(view(this.ranking.sorted, this.count), p);
  }

  /** The mean, the standard deviation, and the Monte Carlo standard error of the mean. */
  moments(): { mean: number; sd: number; standardError: number } {
    const { series, values, count, min, max } = this;
    if (!this.isFinite) return { mean: min + max, sd: NaN, standardError: NaN };
    if (min === max) return { mean: min, sd: count > 1 ? 0 : NaN, standardError: NaN };
    // In these units no square overflows or vanishes.
    const [centre, unit] = [this.median, Math.max(max / 2 - min / 2, 1e-300)];
    kernel.standardise(series, values, count, centre, 1 / unit);
    const mean = centre + unit * kernel.removeMean(series, 0, count);
    const sd = unit * Math.sqrt(kernel.laggedProducts(series, 1, count, 0) / (count - 1));
    return { mean, sd, standardError: sd / Math.sqrt(this.split().ess()) };
  }

  /** The bulk effective sample size, and the larger R-hat of the ranks and of the ranks of distances from the median. */
  ranked(): { ess: number; rHat: number } {
    const { ranking, spare, count, median } = this;
    if (Number.isNaN(this.min) || this.half < 2) return { ess: NaN, rHat: NaN };
    const bulk = this.scores(ranking);
    const [ess, rHat] = [bulk.ess(), bulk.rHat()];
    if (!Number.isFinite(median)) return { ess, rHat: NaN };
    kernel.foldSorted(spare.sorted, spare.order, ranking.sorted, ranking.order, count, median);
    return { ess, rHat: Math.max(rHat, this.scores(spare).rHat()) };
  }

  /** The lesser effective sample size of the 5% and 95% quantiles. */
  essTail(): number {
    if (!this.isFinite) return NaN;
    const essAt = (p: number): number => {
      kernel.markUpTo(this.series, this.values, this.kept, this.quantile(p));
      return this.split().ess();
    };
    return Math.min(essAt(0.05), essAt(0.95));
  }

  private get isFinite(): boolean {
    return Number.isFinite(this.min) && Number.isFinite(this.max);
  }

  private get median(): number {
    const { ranking, count } = this;
    return valueAt(ranking.sorted, (count - 1) >> 1) / 2 + valueAt(ranking.sorted, count >> 1) / 2;
  }

  private scores({ sorted, order }: Ranking): SplitSeries {
    const { spare, count, kept } = this;
    if (kept < count) {
      kernel.keepFirstIndices(spare.sorted, spare.order, sorted, order, count, kept);
      ({ sorted, order } = spare);
    }
    kernel.scoreRanks(this.series, sorted, order, kept, this.scoreCache);
    return this.split();
  }

  private split(): SplitSeries {
    return new SplitSeries(this.series, 2 * this.chains, this.half);
  }
}
