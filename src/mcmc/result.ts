// What a fit returns, and how it is made from the chains.
import { ChainStatistics } from '../diagnostics/chain-statistics.js';
import { withWorkspace } from '../engine/workspace.js';
import type { Sampling } from './options.js';
import { type Remedies, warningsOf } from './warnings.js';

/** One quantity's draws, from all chains. A measure of convergence is NaN where it is undefined, as for a constant. */
export interface PosteriorSummary {
  /** The mean of the draws. */
  readonly mean: number;
  /** How uncertain the quantity is. More draws do not shrink it. */
  readonly sd: number;
  /** The Monte Carlo error of `mean`, which more draws do shrink. */
  readonly standardError: number;
  /** One for each probability in the option `quantiles`. */
  readonly quantiles: readonly {
    /** The probability that was asked for. */
    readonly p: number;
    /** The quantile of the draws. */
    readonly value: number;
  }[];
  /** The bulk effective sample size: how many independent draws these are worth. Aim for 400. */
  readonly ess: number;
  /** The same for the 5% and 95% quantiles. */
  readonly essTail: number;
  /** Rank-normalised split R-hat, which is within about 0.01 of 1 when the chains agree. */
  readonly rHat: number;
}

/** How one chain ran after warm-up. */
export interface ChainReport {
  /** The size of a step, in units of the posterior's scales as warm-up learned them. */
  readonly stepSize: number;
  /** Evaluations of the log density: leapfrog steps, or proposals. */
  readonly steps: number;
  /** The mean probability of accepting a step. */
  readonly acceptanceRate: number;
  /** Transitions that diverged; 0 for `metropolis`. */
  readonly divergences: number;
  /** Transitions that `maxTreeDepth` cut short; 0 for `metropolis`. */
  readonly saturated: number;
}

export interface ChainResult extends ChainReport {
  /** All the draws of the first unknown, then those of the next. */
  readonly values: Float64Array;
}

/** Plain data. Read `warnings` before the rest. */
export interface Posterior<Name extends string = string> {
  /** For each output that is not observed, its draws, chain after chain. */
  readonly draws: Record<Name, Float64Array>;
  /** For each key of `draws`, its moments, quantiles and measures of convergence. */
  readonly summary: Record<Name, PosteriorSummary>;
  /** How many transitions after warm-up diverged, in all chains. */
  readonly divergences: number;
  /** How each chain ran. */
  readonly chains: readonly ChainReport[];
  /** The time from the call to the result. */
  readonly seconds: number;
  /** Reasons to doubt the draws, each with what to try. Empty if none was found. */
  readonly warnings: readonly string[];
}

/** What a sampler adds to its chains. */
export interface Method {
  readonly sampling: Sampling;
  /** The name of each unknown. */
  readonly unknowns: readonly string[];
  readonly remedies: Remedies;
  /** The outputs' draws, from those of the unknowns. An output that is an unknown has the same name. */
  outputsOf(values: readonly Float64Array[]): Record<string, Float64Array>;
}

function summarise(statistics: ChainStatistics, probabilities: readonly number[]): PosteriorSummary {
  const { mean, sd, standardError } = statistics.moments();
  const { ess, rHat } = statistics.ranked();
  const quantiles = probabilities.map((p) => ({ p, value: statistics.quantile(p) }));
  return { mean, sd, standardError, quantiles, ess, essTail: statistics.essTail(), rHat };
}

/** @param started by `performance.now` */
export function resultOf(method: Method, results: readonly ChainResult[], started: number): Posterior {
  const { sampling, unknowns } = method;
  const length = sampling.draws;
  const values = unknowns.map((_, k) => {
    const all = new Float64Array(results.length * length);
    for (let c = 0; c < results.length; c++)
      all.set(results[c].values.subarray(k * length, (k + 1) * length), c * length);
    return all;
  });
  const draws = method.outputsOf(values);
  // An unknown that is no output is checked too, since the outputs rest on it.
  const checked = new Map([
    ...Object.entries(draws),
    ...unknowns.map((name, k) => [name, values[k]] as const),
  ]);
  const summaries = new Map<string, PosteriorSummary>();
  withWorkspace((workspace) => {
    const statistics = new ChainStatistics(workspace, results.length, length);
    for (const [name, all] of checked)
      summaries.set(name, summarise(statistics.load(all), sampling.quantiles));
  });
  const chains = results.map(({ values: _, ...report }) => report);
  return {
    draws,
    summary: Object.fromEntries(
      Object.keys(draws).map((name) => [name, summaries.get(name) as PosteriorSummary]),
    ),
    divergences: chains.reduce((sum, { divergences }) => sum + divergences, 0),
    chains,
    warnings: warningsOf(method, summaries, chains),
    seconds: (performance.now() - started) / 1000,
  };
}
