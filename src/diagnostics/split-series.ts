// R-hat and the effective sample size of one series, as Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021) define
// them. The edge cases follow R's posterior package.
import * as kernel from '../engine/kernels.js';
import { log } from '../engine/math.js';
import { type Block, view } from '../engine/memory.js';
import { allLaggedProducts } from '../numerics/autocovariance.js';

/** Past this lag, one Fourier transform costs less than going on a lag at a time. */
const MOST_DIRECT_LAGS = 1024;

/** Half-chains that lie end to end in a block. Making one centres each of them, in place. */
export class SplitSeries {
  /** The mean of the half-chains' variances. */
  private readonly within: number;
  /** The estimate of the variance that also counts how far apart their means are. */
  private readonly pooled: number;
  private products: Float64Array | undefined = undefined;

  constructor(
    private readonly values: Block,
    private readonly halves: number,
    private readonly length: number,
  ) {
    const means: number[] = [];
    for (let i = 0; i < halves; i++) means.push(kernel.removeMean(values, i * length, length));
    let [sum, squares] = [0, 0];
    for (const mean of means) sum += mean - means[0];
    const centre = means[0] + sum / halves;
    for (const mean of means) squares += (mean - centre) * (mean - centre);
    const variance = this.autocovariance(0);
    this.within = (variance * length) / (length - 1);
    this.pooled = variance + squares / (halves - 1);
  }

  rHat(): number {
    return Math.sqrt(this.pooled / this.within);
  }

  /** Sums pairs of autocorrelations while they are positive, and makes them decrease (Geyer, 1992). */
  ess(): number {
    if (this.length < 3 || !(this.pooled > 0)) return NaN;
    let [lag, sum, least, even] = [0, 0, Infinity, 1];
    let pair = even + this.autocorrelation(1);
    while (lag < this.length - 5 && pair > 0) {
      least = Math.min(least, pair);
      sum += least;
      lag += 2;
      even = this.autocorrelation(lag);
      pair = even + this.autocorrelation(lag + 1);
    }
    const time = lag === 0 ? 2 : 2 * sum - 1 + (pair >= 0 || even > 0 ? even : 0);
    const count = this.halves * this.length;
    // For antithetic chains the estimate is unstable, and is capped.
    return Math.min(count / Math.max(time, 0), (count * log(count)) / Math.LN10);
  }

  private autocorrelation(lag: number): number {
    return 1 - (this.within - this.autocovariance(lag)) / this.pooled;
  }

  private autocovariance(lag: number): number {
    const { values, halves, length } = this;
    if (lag <= MOST_DIRECT_LAGS)
      return kernel.laggedProducts(values, halves, length, lag) / (halves * length);
    this.products ??= allLaggedProducts(view(values, halves * length), length);
    return this.products[lag] / (halves * length);
  }
}
