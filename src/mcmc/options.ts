// The options that every way of sampling a posterior takes.
import { MOST_DRAWS } from '../diagnostics/chain-statistics.js';
import { Range } from '../distributions/ranges.js';
import type { SeedOptions } from '../montecarlo/options.js';
import { checkEach, checkNumber, invalid } from '../validation/arguments.js';

/** The options that the samplers of Markov chains share. */
export interface SamplingOptions extends SeedOptions {
  /** How many independent chains to run; default 4. Their agreement is the evidence that the fit has converged. */
  readonly chains?: number;
  /** For each chain, the iterations that tune the sampler and are dropped; default 1,000. */
  readonly warmup?: number;
  /** For each chain, the iterations that are kept; default 1,000. */
  readonly draws?: number;
  /** The probabilities of the quantiles in each summary; default [0.05, 0.5, 0.95]. */
  readonly quantiles?: ArrayLike<number>;
}

export interface Sampling {
  readonly chains: number;
  readonly warmup: number;
  readonly draws: number;
  readonly quantiles: readonly number[];
}

export const SAMPLING_KEYS = ['chains', 'warmup', 'draws', 'quantiles', 'seed', 'rng'];
/** The most numbers that a result may hold. */
const MOST_KEPT = 2.5e8;
const MOST_QUANTILES = 1000;

export const whole = (min: number, max: number): Range =>
  new Range(`a whole number from ${min} to ${max}`, min, max, true);

export function readSampling(caller: string, options: SamplingOptions): Sampling {
  const { chains = 4, warmup = 1000, draws = 1000, quantiles = [0.05, 0.5, 0.95] } = options;
  const probabilities = checkEach(
    caller,
    'quantiles',
    quantiles,
    new Range('a probability from 0 to 1', 0, 1),
  );
  checkNumber(caller, 'the number of quantiles', probabilities.length, whole(0, MOST_QUANTILES));
  return {
    chains: checkNumber(caller, 'chains', chains, whole(1, 1000)),
    warmup: checkNumber(caller, 'warmup', warmup, whole(0, 1e8)),
    draws: checkNumber(caller, 'draws', draws, whole(1, MOST_DRAWS)),
    quantiles: Array.from(probabilities),
  };
}

/** @param width how many numbers are kept for each draw */
export function checkRoom(caller: string, { chains, draws }: Sampling, width: number): void {
  const most = Math.min(MOST_DRAWS, Math.floor(MOST_KEPT / width));
  if (chains * draws > most)
    throw invalid(RangeError, caller, 'chains times draws', `at most ${most} for this model`, chains * draws);
}
