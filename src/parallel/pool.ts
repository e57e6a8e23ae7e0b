/// <reference lib="esnext.disposable" preserve="true" />
import type { Posterior } from '../mcmc/result.js';
import type { Model } from '../model/model.js';

import type { Sampler } from '../rng/sampler.js';
import { type Constraint, checkNumber, checkOptions, type Ignored } from '../validation/arguments.js';
import { INSPECT, type Inspection, inspected } from '../validation/inspect.js';
import { Dispatcher } from './dispatcher.js';
import { Estimators } from './estimators.js';
import { type PoolPosteriorOptions, posteriorOnThreads } from './posterior.js';
import { type SampleOptions, sampleOnThreads } from './sample.js';
import type { Platform } from './threads.js';

const MOST_THREADS = 1024;
const THREADS: Constraint = {
  allowed: `a whole number from 1 to ${MOST_THREADS}`,
  holds: (n) => Number.isInteger(n) && n >= 1 && n <= MOST_THREADS,
};

/** The options of `createPool`. */
export interface PoolOptions {
  /** Default: one for each core. */
  readonly threads?: number;
}

/** Threads that run estimators, draw samples and fit models. No result depends on their number. */
export class Pool extends Estimators {
  /** How many threads it runs on. */
  readonly threads: number;
  /** The same as `close`, for `await using`. */
  declare [Symbol.asyncDispose]: () => Promise<void>;
  private readonly dispatcher: Dispatcher;

  /** @internal */
  constructor(platform: Platform, options: PoolOptions) {
    checkOptions('createPool', options, ['threads']);
    const { threads = Math.min(platform.cores(), MOST_THREADS) } = options;
    const dispatcher = new Dispatcher(platform, checkNumber('createPool', 'threads', threads, THREADS));
    super(dispatcher);
    this.dispatcher = dispatcher;
    this.threads = threads;
    if (Symbol.asyncDispose) this[Symbol.asyncDispose] = () => this.close();
  }

  /** `n` values, or rows one after another, on a SharedArrayBuffer where there is one. */
  sample(dist: Sampler, n: number, options: SampleOptions = {}, extra?: Ignored): Promise<Float64Array> {
    return sampleOnThreads(this.dispatcher, dist, n, options, extra);
  }

  /** `posterior` from variates/mcmc, with each chain on a thread. The draws are the same. */
  posterior(model: Model, options: PoolPosteriorOptions, extra?: Ignored): Promise<Posterior> {
    return posteriorOnThreads(this.dispatcher, model, options, extra);
  }

  /** Ends the threads. Jobs that are under way reject, and so do later calls. */
  close(): Promise<void> {
    return this.dispatcher.close();
  }

  /** @internal */
  [INSPECT](...how: Inspection): string | object {
    return inspected('Pool ', { threads: this.threads }, '', how);
  }
}
