export { type MetropolisOptions, metropolis, type Target } from './metropolis.js';
export type { SamplingOptions } from './options.js';
export { type PosteriorOptions, posterior } from './posterior.js';
export type { ChainReport, Posterior, PosteriorSummary } from './result.js';
