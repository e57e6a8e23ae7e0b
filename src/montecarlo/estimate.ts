import * as math from '../engine/math.js';
import { columnMoments, type PackedMoments, RunningMoments } from '../engine/moments.js';
import { withWorkspace } from '../engine/workspace.js';
import {
  type Evidence,
  effectiveSampleSize,
  errorAllowingJumps,
  lacksVariation,
  rangeOf,
} from './evidence.js';
import { type Fit, fit, reachOf } from './fit.js';
import type { Job } from './job.js';
import type { Summary } from './summary.js';
import { type Warning, warningsOf } from './warnings.js';

/** The estimate after `n` evaluations. */
export interface TracePoint {
  /** How many evaluations it rests on. */
  readonly n: number;
  /** The estimate of the integral or the mean. */
  readonly value: number;
  /** The standard deviation of `value` from one seed to another, as this run estimates it. */
  readonly standardError: number;
  /** A confidence interval at the `level` asked for. An end is infinite where nothing bounds it. */
  readonly interval: [low: number, high: number];
}

/** A Monte Carlo estimate with its error bar. Read `warnings` before trusting it. */
export interface Estimate extends TracePoint {
  /** Reasons to doubt the error bar, if any. */
  readonly warnings: string[];
  /** The time taken. */
  readonly seconds: number;
  /** With a tolerance: whether it was met, with no reason to doubt the error bar. */
  readonly converged?: boolean;
  /** With a technique to reduce variance: how many times more evaluations plain sampling would need. */
  readonly varianceRatio?: number;
  /** With importance weights: about how many unweighted draws they are worth. */
  readonly effectiveSampleSize?: number;
  /** With the option `trace`: the running estimate, at increasing counts. */
  readonly trace?: TracePoint[];
}

/** Several integrands on the same draws. */
export interface Estimates {
  /** One for each integrand, in order. */
  readonly estimates: Estimate[];
  /** Of the estimates' errors, as rows. */
  readonly covariance: number[][];
  /** How many evaluations each estimate rests on. */
  readonly n: number;
  /** The time taken. */
  readonly seconds: number;
  /** With a tolerance: whether every estimate met it. */
  readonly converged?: boolean;
}

/** What a summary says. */
export class Assessment implements Evidence {
  readonly n: number;
  readonly units: PackedMoments;
  readonly evaluations: PackedMoments;
  readonly fit: Fit;
  readonly sizes: number[];
  private readonly points: TracePoint[] = [];

  constructor(
    readonly job: Job,
    { tallies, evaluations }: Summary,
  ) {
    const { integrands, design } = job;
    const points = columnMoments(tallies[0], 0).count * design.pointsPerRow;
    this.n = job.trainingEvaluations + job.evaluationsFor(points);
    const gather = (how: 'addMeans' | 'merge'): PackedMoments =>
      design.tallies === 1
        ? tallies[0]
        : withWorkspace((workspace) => {
            const moments = new RunningMoments(workspace, integrands.joint);
            for (const tally of tallies) moments[how](tally);
            return moments.read();
          });
    this.units = gather('addMeans');
    this.evaluations = evaluations ?? gather('merge');
    this.sizes = integrands.columns.map(
      ({ known = 0 }, i) => Math.abs(known) + columnMoments(this.evaluations, i).spread,
    );
    this.fit = fit(this.units, integrands, this.sizes);
  }

  /** False while there are too few units for the controls, or no weight above 0. */
  get isDefined(): boolean {
    return this.fit.degreesOfFreedom >= 1 && this.fit.values.every(Number.isFinite);
  }

  point(i: number): TracePoint {
    this.points[i] ??= this.computePoint(i);
    return this.points[i];
  }

  /** Whether the interval of integrand i is within the tolerance. */
  isNarrow(i: number): boolean {
    const { value, interval } = this.point(i);
    const { absolute = -1, relative = 0 } = this.job.settings.tolerance ?? {};
    const reach = Math.max(value - interval[0], interval[1] - value);
    return absolute >= 0 && reach <= Math.max(absolute, relative * Math.abs(value));
  }

  warnings(i: number): Warning[] {
    return warningsOf(this, i, lacksVariation(this, i) && this.isNarrow(i));
  }

  /** Whether more evaluations would serve no end for integrand i: its interval is as good as it can become. */
  isSettled(i: number): boolean {
    const isNarrow = this.isNarrow(i);
    if (!isNarrow && !lacksVariation(this, i)) return false;
    const warnings = this.warnings(i);
    return (isNarrow || warnings.length > 0) && warnings.every(({ isPermanent }) => isPermanent);
  }

  covariance(i: number, j: number): number {
    const factors = [this.point(i).standardError, this.fit.correlation(i, j), this.point(j).standardError];
    // An error may have overflowed, and 0 * Infinity is NaN.
    return factors.includes(0) ? 0 : factors[0] * factors[1] * factors[2];
  }

  /** What is known of integrand i beyond its value and error. */
  remarks(i: number): Pick<Estimate, 'varianceRatio' | 'effectiveSampleSize'> {
    const { domain, integrands } = this.job;
    const weights =
      domain.weighting === 'importance'
        ? columnMoments(this.evaluations, integrands.weightColumn)
        : undefined;
    const varianceRatio = this.varianceRatio(i);
    return {
      ...(varianceRatio >= 0 ? { varianceRatio } : {}),
      ...(weights ? { effectiveSampleSize: effectiveSampleSize(weights) } : {}),
    };
  }

  private computePoint(i: number): TracePoint {
    const { factor } = this.job.domain;
    const [value, error] = [this.fit.values[i], errorAllowingJumps(this, i)];
    const reach = reachOf(this.job.settings.level, this.fit.degreesOfFreedom) * error;
    const ends = lacksVariation(this, i) ? this.intervalWithoutVariation(i) : [value - reach, value + reach];
    const [a, b] = ends.map((end) => factor * end + 0);
    return {
      value: factor * value + 0,
      standardError: Math.abs(factor) * error,
      interval: [Math.min(a, b), Math.max(a, b)],
      n: this.n,
    };
  }

  /**
   * Other values have at most the probability of an event seen in none of the trials (Clopper and Pearson, 1934),
   * and may be anywhere in the integrand's range. A point and its mirror image are one trial.
   */
  private intervalWithoutVariation(i: number): number[] {
    const { level, antithetic } = this.job.settings;
    const { count, mean } = columnMoments(this.evaluations, i);
    const unseen = -math.expm1(math.log((1 - level) / 2) / (antithetic ? count / 2 : count));
    return rangeOf(this, i).map((end) => mean + unseen * (end - mean));
  }

  /** NaN where nothing reduces the variance, or plain sampling's cannot be estimated. */
  private varianceRatio(i: number): number {
    const { domain, integrands, tracksEvaluations, settings } = this.job;
    if (settings.method === 'plain' && !tracksEvaluations && integrands.controlCount === 0) return Number.NaN;
    const { mean, spread } = columnMoments(this.evaluations, i);
    let plainSpread = spread;
    if (domain.weighting === 'importance' || domain.isAdaptive) {
      const column = integrands.squareColumn(i);
      if (column === undefined) return Number.NaN;
      plainSpread = Math.sqrt(
        (domain.mass as number) * columnMoments(this.evaluations, column).mean - mean * mean,
      );
    }
    const ratio = plainSpread / errorAllowingJumps(this, i);
    return (ratio * ratio) / (this.n - 1);
  }
}
