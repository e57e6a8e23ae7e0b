import type { Formula } from '../formula/index.js';
import type { Variables } from '../sampling/variables.js';
import { checkNoMoreOptions } from '../validation/arguments.js';
import type { Estimate, Estimates } from './estimate.js';
import { Job } from './job.js';
import { type EstimatorOptions, readSettings } from './options.js';
import { type Bounds, Region } from './region.js';
import { runToEnd } from './run.js';

/** The options of {@link integrate}. */
export interface IntegrateOptions extends EstimatorOptions {
  /** Distributions to draw some of the variables from. Each must cover its variable's bounds. */
  readonly proposal?: Variables;
}

export function planIntegral(f: unknown, bounds: unknown, options: IntegrateOptions): Job {
  const settings = readSettings('integrate', options, ['proposal']);
  return new Job('integrate', settings, new Region(bounds, options.proposal), 'integrand', f, options);
}

/**
 * Estimates an integral over a box in any dimension, or several on the same draws. The bounds may be infinite.
 *
 * @example
 * integrate('x^2 * exp(-x^2)', { x: [-Infinity, Infinity] }, { n: 1e8, seed: 1 }); // sqrt(pi) / 2
 */
export function integrate(f: Formula, bounds: Bounds, options?: IntegrateOptions): Estimate;
export function integrate(f: readonly Formula[], bounds: Bounds, options?: IntegrateOptions): Estimates;
export function integrate(
  f: unknown,
  bounds: Bounds,
  options: IntegrateOptions = {},
  extra?: unknown,
): Estimate | Estimates {
  checkNoMoreOptions('integrate', extra);
  return runToEnd(planIntegral(f, bounds, options), options);
}
