import { BLOCK, type Block, valueAt } from '../engine/memory.js';
import { withWorkspace } from '../engine/workspace.js';
import type { Formula } from '../formula/index.js';
import type { Model } from '../model/model.js';
import type { Rng } from '../rng/rng.js';
import { COUNT, checkNoMoreOptions, checkNumber, invalid } from '../validation/arguments.js';
import type { Estimate, Estimates } from './estimate.js';
import { Job } from './job.js';
import { isModel } from './model-domain.js';
import { type EstimatorOptions, readSettings } from './options.js';
import type { SimulateModelOptions } from './outputs/options.js';
import { type Simulation, summariseOutputs } from './outputs/run.js';
import { type PathModel, Paths } from './path-model.js';
import { runToEnd } from './run.js';
import { Supply } from './supply.js';

/** The options of {@link simulate} for a process in steps. */
export interface SimulateOptions extends EstimatorOptions {
  /** How many further paths to draw and keep, to plot. */
  readonly paths?: number;
}

/** What the option `paths` adds to the result of {@link simulate}. */
export interface SamplePaths {
  /** For each name of the state, its `steps + 1` values along each path. */
  readonly paths?: Record<string, Float64Array[]>;
}

const CALLER = 'simulate';
const MOST_KEPT = 1e8;

/** They come from the key's own stream, which no chunk reads. */
function samplePaths(model: Paths, key: Rng, wanted: number): Record<string, Float64Array[]> {
  const kept = model.names.map(() => Array.from({ length: wanted }, () => new Float64Array(model.steps + 1)));
  const { source } = key;
  withWorkspace((workspace) => {
    let done = 0;
    const keep = (state: readonly Block[], t: number): void => {
      state.forEach((column, j) => {
        for (let i = 0; i < Math.min(BLOCK, wanted - done); i++) kept[j][done + i][t] = valueAt(column, i);
      });
    };
    const step = model.openWatched(
      workspace,
      new Supply(workspace, source, undefined, false),
      workspace.columns(kept.length),
      keep,
    );
    for (; done < wanted; done += BLOCK) step(Math.min(BLOCK, wanted - done));
  });
  return Object.fromEntries(model.names.map((name, j) => [name, kept[j]]));
}

export function planSimulation(model: PathModel, options: SimulateOptions): Job {
  const settings = readSettings(CALLER, options, ['paths']);
  const domain = new Paths(model, options.params);
  const job = new Job(CALLER, settings, domain, 'value', model.value, options);
  if (options.paths === undefined) return job;
  const wanted = checkNumber(CALLER, 'paths', options.paths, COUNT);
  const most = Math.min(1e5, Math.floor(MOST_KEPT / (domain.steps + 1) / domain.names.length));
  if (wanted > most) throw invalid(RangeError, CALLER, 'paths', `at most ${most} for this model`, wanted);
  job.extras = (key) => ({ paths: samplePaths(domain, key, wanted) });
  return job;
}

/**
 * Runs a model `n` times, and gives each output's mean, sd, range, histogram, quantiles and tail means, with their
 * intervals. Memory does not grow with `n`.
 *
 * @example
 * simulate(model('x ~ normal()'), { n: 1e7, seed: 1, quantiles: [0.5, 0.99] }).outputs.x.quantiles[1].tailMean;
 */
export function simulate(model: Model, options?: SimulateModelOptions): Simulation;
/**
 * Estimates the mean of a function of a path's last state. `n` counts paths, and memory does not grow with it.
 *
 * @example
 * simulate({ init: { s: 0, top: 0 }, noise: { z: normal() }, steps: 100, step: 's = s + z; top = max(top, s)', value: 'top' });
 */
export function simulate(model: PathModel<Formula>, options?: SimulateOptions): Estimate & SamplePaths;
export function simulate(
  model: PathModel<readonly Formula[]>,
  options?: SimulateOptions,
): Estimates & SamplePaths;
export function simulate(
  model: Model | PathModel,
  options: SimulateOptions = {},
  extra?: unknown,
): Estimate | Estimates | Simulation {
  checkNoMoreOptions(CALLER, extra);
  if (isModel(model)) return summariseOutputs(model, options);
  return runToEnd(planSimulation(model, options), options);
}
