// What a digest says of its output, and the reasons to doubt it.
import { columnMoments, type Moments } from '../../engine/moments.js';
import { reachOf } from '../fit.js';
import { allowedShare, dominance } from '../warnings.js';
import { type Histogram, histogramOf } from './bins.js';
import type { Digest } from './collector.js';
import { placeOf, sumsBeyond, type Target, unitFor, type Window } from './window.js';

/** A mean over runs, with its error bar. */
export interface MeanEstimate {
  /** The estimate of the mean. */
  readonly value: number;
  /** The standard deviation of `value` from one seed to another, as this run estimates it. */
  readonly standardError: number;
  /** A confidence interval at the `level` asked for. */
  readonly interval: [low: number, high: number];
}

/** A quantile of an output, with its error bar and the mean of the tail beyond it. */
export interface QuantileEstimate {
  /** The probability that was asked for. */
  readonly p: number;
  /** The least value that a share p of the runs do not exceed. */
  readonly value: number;
  /** An end is infinite where the runs are too few to bound it. */
  readonly interval: [low: number, high: number];
  /** The mean of the share of the runs beyond the quantile, on its nearer side: the expected shortfall. */
  readonly tailMean: MeanEstimate;
}

/** What the runs of a model show about one of its outputs. */
export interface OutputSummary {
  /** The output's mean, with its error bar. */
  readonly mean: MeanEstimate;
  /** The output's standard deviation from run to run. More runs do not shrink it. */
  readonly sd: number;
  /** The least value that a run gave. */
  readonly min: number;
  /** The greatest value that a run gave. */
  readonly max: number;
  /** The runs, counted in bins. */
  readonly histogram: Histogram;
  /** One for each probability in the option `quantiles`. */
  readonly quantiles: QuantileEstimate[];
}

/** Takes a warning. Those of one topic are told once for all the outputs. */
export type Warn = (topic: string, message: string) => void;

/** With fewer runs beyond a quantile, its intervals are in doubt. */
const FEWEST_BEYOND = 10;
/** Forgives the rounding of n * p, as R does. */
const FUZZ = 1 - 4 * Number.EPSILON;

const withInfinity = (x: number): number => (Math.abs(x) === Number.MAX_VALUE ? x * Infinity : x);

function estimate(value: number, standardError: number, reach: number): MeanEstimate {
  const interval: [number, number] = [value - reach * standardError + 0, value + reach * standardError + 0];
  return { value: value + 0, standardError, interval };
}

function unbounded(value: number): MeanEstimate {
  return {
    value,
    standardError: Infinity,
    interval: Number.isNaN(value) ? [-Infinity, Infinity] : [value, value],
  };
}

/** The warning for a quantile with too few runs beyond it, which is the same for every output. */
export function scarcityOf({ p }: Target, n: number): string | undefined {
  const tail = Math.min(p, 1 - p);
  const needed = Math.ceil((FEWEST_BEYOND / tail) * (1 - 1e-9));
  if (n >= needed) return undefined;
  return `The ${p} quantile has only ${Math.floor(n * tail * (1 + 1e-9))} of the ${n} runs beyond it, too few for a reliable interval or tail mean. Raise n to ${needed} at least, and better ten times that.`;
}

export class Report {
  private readonly moments: Moments;
  private readonly n: number;
  private readonly min: number;
  private readonly max: number;
  private isMeanInDoubt = false;

  constructor(
    private readonly digest: Digest,
    private readonly level: number,
    private readonly warn: Warn,
  ) {
    const { below, above } = digest;
    this.moments = columnMoments(digest.moments, 0);
    const { count, min, max } = this.moments;
    this.n = count + below + above;
    this.min = below > 0 ? -Infinity : count > 0 ? min : Infinity;
    this.max = above > 0 ? Infinity : count > 0 ? max : -Infinity;
  }

  /** @param isConstant whether the model's text shows that the output is the same in every run */
  summary(targets: readonly Target[], isConstant: () => boolean): OutputSummary {
    const { digest, moments, n, min, max } = this;
    const sd = moments.count < n ? Infinity : moments.spread * Math.sqrt(n / (n - 1));
    return {
      mean: this.mean(sd, isConstant),
      sd,
      min,
      max,
      histogram: histogramOf(digest.bins, { ...moments, ...digest }),
      quantiles: targets.map((target, i) => this.quantile(target, digest.windows[i])),
    };
  }

  private mean(sd: number, isConstant: () => boolean): MeanEstimate {
    const { moments, n, min, max } = this;
    if (moments.count < n) {
      this.warn(
        'infinite',
        `${n - moments.count} of the ${n} runs gave an infinite value, so the mean and the sd are not finite. Look for a division by 0 or an overflow.`,
      );
      return unbounded((min === -Infinity ? min : 0) + (max === Infinity ? max : 0));
    }
    if (min === max && !isConstant()) {
      this.warn(
        'flat',
        `All ${n} runs gave ${min}. If the output is not constant, its variation was missed and its intervals are too narrow. Raise n.`,
      );
    }
    const doubt = min < max ? dominance(moments, 'run') : undefined;
    this.isMeanInDoubt = doubt !== undefined;
    if (doubt) this.warn(`mean ${doubt.message.slice(0, 3)}`, doubt.message);
    return estimate(min === max ? min : moments.mean, sd / Math.sqrt(n), reachOf(this.level, n - 1));
  }

  /** The number of runs up to the true quantile is binomial, whose own quantiles (by Cornish and Fisher) give the interval. */
  private quantile(target: Target, window: Window): QuantileEstimate {
    const { n } = this;
    const { p, reach } = target;
    const ranked = (rank: number): number =>
      rank < 1 ? -Infinity : rank > n ? Infinity : withInfinity(window.values[placeOf(window.weights, rank)]);
    const rank = Math.ceil(n * p * FUZZ);
    const centre = n * p + 0.5 + ((reach * reach - 1) * (1 - 2 * p)) / 6;
    const margin = reach * Math.sqrt(n * p * (1 - p));
    const [low, high] = [Math.round(centre - margin), Math.round(centre + margin)];
    const value = ranked(rank);
    return {
      p,
      value,
      interval: [ranked(Math.min(low, rank)), ranked(Math.max(high, rank))],
      tailMean: this.tailMean(target, window, value),
    };
  }

  /** The quantile plus the mean excess over it, divided by the tail's share (Rockafellar and Uryasev, 2002). */
  private tailMean(target: Target, window: Window, quantile: number): MeanEstimate {
    const { n, level } = this;
    const { p, side } = target;
    const extreme = side > 0 ? this.max : this.min;
    if (!Number.isFinite(extreme)) return unbounded(quantile === -extreme ? Number.NaN : extreme);
    if (!Number.isFinite(quantile)) return unbounded(quantile);
    const share = Math.min(p, 1 - p);
    const unit = unitFor(target, window, quantile);
    const [excess, squares] = extreme === quantile ? [0, 0] : sumsBeyond(target, window, quantile, unit);
    const deviations = Math.max(0, squares - (excess * excess) / n);
    const farthest = Math.abs(extreme / unit - quantile / unit) - excess / n;
    const held = (farthest * farthest) / deviations;
    if (held > allowedShare(n * share) && !this.isMeanInDoubt && !scarcityOf(target, n)) {
      this.warn(
        `tail ${p}`,
        `One run holds ${Math.min(100, Math.round(100 * held))}% of the variance beyond the ${p} quantile, so the standard error of its tail mean is unreliable. Raise n.`,
      );
    }
    const error = (Math.sqrt(deviations / (n - 1) / n) / share) * unit;
    const value = (quantile / unit + (side * excess) / (n * share)) * unit;
    return estimate(value, error, reachOf(level, Math.max(1, Math.round(n * share) - 1)));
  }
}
