import { Range } from '../distributions/ranges.js';
import { withWorkspace } from '../engine/workspace.js';
import { Model } from '../model/model.js';
import { readRng, takeKey } from '../montecarlo/options.js';
import type { Rng } from '../rng/rng.js';
import { checkNumber, checkOptions, type Ignored, invalid } from '../validation/arguments.js';
import { Chain, type ChainSettings } from './chain.js';
import {
  checkRoom,
  readSampling,
  SAMPLING_KEYS,
  type Sampling,
  type SamplingOptions,
  whole,
} from './options.js';
import { Predictions } from './predictions.js';
import { Problem } from './problem.js';
import { type ChainResult, type Method, type Posterior, resultOf } from './result.js';
import { nameOf } from './trace/ledger.js';
import { CALLER } from './trace/observations.js';
import type { Remedies } from './warnings.js';

/** The options of {@link posterior}. */
export interface PosteriorOptions extends SamplingOptions {
  /** The data: for each draw that was observed, a number, an array or an array of rows. */
  readonly observed: Readonly<Record<string, number | ArrayLike<number> | readonly ArrayLike<number>[]>>;
  /** The mean acceptance probability that the step size is tuned to; default 0.8. A higher one takes smaller steps. */
  readonly targetAcceptance?: number;
  /** A trajectory has fewer than 2^maxTreeDepth steps; default 10. */
  readonly maxTreeDepth?: number;
}

export const POSTERIOR_KEYS = ['observed', ...SAMPLING_KEYS, 'targetAcceptance', 'maxTreeDepth'];

function remediesFor({ targetAcceptance, maxTreeDepth }: ChainSettings): Remedies {
  const smallerSteps =
    targetAcceptance < 0.99
      ? `Try targetAcceptance: ${targetAcceptance < 0.95 ? 0.95 : 0.99}. If they remain, look`
      : 'Look';
  return {
    divergence: `${smallerSteps} for a funnel, where an unknown is the scale of others: write theta ~ normal(mu, tau) as z ~ normal(); theta = mu + tau * z.`,
    saturation: `Raise maxTreeDepth from ${maxTreeDepth}, or give tighter priors to unknowns that the data cannot tell apart.`,
    disagreement:
      'Raise warmup and draws. If that does not help, plot each chain: the posterior may have a funnel, or several modes, as a mixture does until its components are put in order.',
    slowMixing: 'Raise draws, or give tighter priors to unknowns that the data say little about.',
  };
}

/** A fit that is ready to run. Chain c takes child c of the key, and the predictions take the key's own words. */
export class Fit {
  readonly sampling: Sampling;
  readonly settings: ChainSettings;
  readonly problem: Problem;
  private readonly predictions: Predictions;
  private readonly started = performance.now();

  constructor(model: unknown, options: PosteriorOptions) {
    if (!(model instanceof Model))
      throw invalid(TypeError, CALLER, 'the first argument', 'a model, made by model(text)', model);
    checkOptions(CALLER, options, POSTERIOR_KEYS);
    const { observed, targetAcceptance = 0.8, maxTreeDepth = 10 } = options;
    this.sampling = readSampling(CALLER, options);
    this.settings = {
      warmup: this.sampling.warmup,
      draws: this.sampling.draws,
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
    checkRoom(CALLER, this.sampling, this.problem.unknowns.length + this.predictions.names.length);
  }

  /** @param watch is told the number of iterations after each but the last */
  runChain(key: Rng, index: number, watch?: (iterations: number) => void): ChainResult {
    return withWorkspace((workspace) => {
      const chain = new Chain(this.problem, this.settings, key.stream(index), workspace);
      for (chain.advance(watch ? 1 : Infinity); !chain.isDone; chain.advance(1)) watch?.(chain.iteration);
      return chain.result;
    });
  }

  result(key: Rng, chains: readonly ChainResult[]): Posterior {
    const method: Method = {
      sampling: this.sampling,
      unknowns: this.problem.unknowns.map(({ variable, indices }) => nameOf(variable.name, indices)),
      remedies: remediesFor(this.settings),
      outputsOf: (values) => this.predictions.compute(values, key),
    };
    return resultOf(method, chains, this.started);
  }
}

/**
 * Fits a model to data, by Markov chain Monte Carlo with the No-U-Turn Sampler. A draw that is named in `observed` is
 * data, one that the data depend on is an unknown, and any other is simulated afresh for each posterior draw.
 * Read the result's `warnings` first. A seed gives the same draws everywhere, but they may change with a release.
 *
 * @example
 * const line = model('a ~ normal(0, 10); b ~ normal(0, 10); s ~ exponential(1); y ~ normal(a + b * x, s)', { params: { x } });
 * posterior(line, { observed: { y }, seed: 1 }).summary.b;
 */
export function posterior(model: Model, options: PosteriorOptions, extra?: Ignored): Posterior {
  checkOptions(CALLER, options, POSTERIOR_KEYS, extra);
  const fit = new Fit(model, options);
  const key = takeKey(readRng(CALLER, options));
  return fit.result(
    key,
    Array.from({ length: fit.sampling.chains }, (_, index) => fit.runChain(key, index)),
  );
}
