// `variates/parallel` in Node. web.ts is the same for browsers.
import { NODE } from './node-threads.js';
import { Pool, type PoolOptions } from './pool.js';

export type { Checkpoint } from './checkpoint.js';
export type {
  Estimators,
  JobOptions,
  Portable,
  PortableControl,
  PortablePaths,
  Progress,
  RunOptions,
} from './estimators.js';
export type { PoolPosteriorOptions } from './posterior.js';
export type { SampleOptions } from './sample.js';
export type { KeyData } from './task.js';
export type { ModuleFunction } from './wire.js';
export type { Pool, PoolOptions };

/**
 * A pool of threads, which start at its first job. An idle pool does not keep Node alive.
 *
 * @example
 * await createPool().integrate('exp(x^2)', { x: [0, 1] }, { n: 1e10, seed: 1 });
 */
export function createPool(options: PoolOptions = {}): Pool {
  return new Pool(NODE, options);
}
export type { SamplingOptions } from '../mcmc/options.js';
export type { PosteriorOptions } from '../mcmc/posterior.js';
export type { ChainReport, Posterior, PosteriorSummary } from '../mcmc/result.js';
