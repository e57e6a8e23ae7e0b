import { Range } from '../distributions/ranges.js';
import { withWorkspace } from '../engine/workspace.js';
import { Model } from '../model/model.js';
import { readRng, type SeedOptions, takeKey } from '../montecarlo/options.js';
import type { Rng } from '../rng/rng.js';
import { checkNumber, checkOptions, type Ignored, invalid } from '../validation/arguments.js';
import { Chain, type ChainResult, type ChainSettings } from './chain.js';
import { Predictions } from './predictions.js';
import { Problem } from './problem.js';
import { CALLER } from './trace/observations.js';

export interface PosteriorOptions extends SeedOptions {
  /** The data: for each draw that was observed, a number, an array or an array of rows. */
  readonly observed: Readonly<Record<string, number | ArrayLike<number> | readonly ArrayLike<number>[]>>;
  /** Default 4. */
  readonly chains?: number;
  /** For each chain, the iterations that tune the sampler and are dropped; default 1,000. */
  readonly warmup?: number;
  /** For each chain, the iterations that are kept; default 1,000. */
  readonly draws?: number;
  /** The mean acceptance probability that the step size is tuned to; default 0.8. A higher one takes smaller steps. */
  readonly targetAcceptance?: number;
  /** A trajectory has fewer than 2^maxTreeDepth steps; default 10. */
  readonly maxTreeDepth?: number;
}

export interface Posterior {
  /** For each output that is not observed, its draws, chain after chain. */
  readonly draws: Record<string, Float64Array>;
  /** How many transitions after warm-up diverged. */
  readonly divergences: number;
}

const KEYS = ['observed', 'chains', 'warmup', 'draws', 'seed', 'rng', 'targetAcceptance', 'maxTreeDepth'];
const whole = (min: number, max: number): Range =>
  new Range(`a whole number from ${min} to ${max}`, min, max, true);
/** The most numbers that a result may hold. */
const MOST_KEPT = 2.5e8;

/** A fit that is ready to run. Chain c takes child c of the key, and the predictions take the key's own words. */
export class Fit {
  readonly chains: number;
  readonly settings: ChainSettings;
  readonly problem: Problem;
  readonly predictions: Predictions;

  constructor(model: unknown, options: PosteriorOptions) {
    if (!(model instanceof Model))
      throw invalid(TypeError, CALLER, 'the first argument', 'a model, made by model(text)', model);
    checkOptions(CALLER, options, KEYS);
    const {
      observed,
      chains = 4,
      warmup = 1000,
      draws = 1000,
      targetAcceptance = 0.8,
      maxTreeDepth = 10,
    } = options;
    this.chains = checkNumber(CALLER, 'chains', chains, whole(1, 1000));
    this.settings = {
      warmup: checkNumber(CALLER, 'warmup', warmup, whole(0, 1e8)),
      draws: checkNumber(CALLER, 'draws', draws, whole(1, 1e8)),
      targetAcceptance: checkNumber(
        CALLER,
        'targetAcceptance',
        targetAcceptance,
        new Range('a probability from 0.1 to 0.9999', 0.1, 0.9999),
      ),
      maxTreeDepth: checkNumber(CALLER, 'maxTreeDepth', maxTreeDepth, whole(1, 20)),
    };
    this.problem = new Problem(model, observed);
    this.predictions = new Predictions(this.problem);
    const most = Math.floor(MOST_KEPT / (this.problem.unknowns.length + this.predictions.names.length));
    if (chains * draws > most)
      throw invalid(
        RangeError,
        CALLER,
        'chains times draws',
        `at most ${most} for this model`,
        chains * draws,
      );
  }

  runChain(key: Rng, index: number): ChainResult {
    return withWorkspace((workspace) => {
      const chain = new Chain(this.problem, this.settings, key.stream(index), workspace);
      chain.advance(Infinity);
      return chain.result;
    });
  }

  result(key: Rng, chains: readonly ChainResult[]): Posterior {
    const { draws } = this.settings;
    const values = this.problem.unknowns.map((_, k) => {
      const all = new Float64Array(chains.length * draws);
      for (const [c, chain] of chains.entries())
        all.set(chain.values.subarray(k * draws, (k + 1) * draws), c * draws);
      return all;
    });
    return {
      draws: this.predictions.compute(values, key),
      divergences: chains.reduce((sum, { divergences }) => sum + divergences, 0),
      chains: chains.map(({ values: _, ...rest }) => rest),
    } as Posterior;
  }
}

/**
 * Fits a model to data, by Markov chain Monte Carlo with the No-U-Turn Sampler. A draw that is named in `observed` is
 * data, one that the data depend on is an unknown, and any other is simulated afresh for each posterior draw.
 *
 * @example
 * const line = model('a ~ normal(0, 10); b ~ normal(0, 10); s ~ exponential(1); y ~ normal(a + b * x, s)', { params: { x } });
 * posterior(line, { observed: { y }, seed: 1 }).summary.b;
 */
export function posterior(model: Model, options: PosteriorOptions, extra?: Ignored): Posterior {
  checkOptions(CALLER, options, KEYS, extra);
  const fit = new Fit(model, options);
  const key = takeKey(readRng(CALLER, options));
  return fit.result(
    key,
    Array.from({ length: fit.chains }, (_, index) => fit.runChain(key, index)),
  );
}
