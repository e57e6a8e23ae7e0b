// One chain of random-walk Metropolis. Warm-up first searches for the bulk of the density and its rough shape, and then
// learns the covariance from the walk itself (Haario, Saksman and Tamminen, 2001). The kept draws adapt nothing.
import { exp, log } from '../../engine/math.js';
import type { Sampling } from '../options.js';
import type { ChainResult } from '../result.js';
import { addScaled, rowsOf } from '../sampler/matrices.js';
import { Scatter } from './scatter.js';
import type { Walker } from './walker.js';

/** The shares of warm-up: the search, each estimate of the covariance, and the last tuning of the step size. */
const [SEARCH, ESTIMATES, LAST] = [0.5, [0.1, 0.3], 0.1];
/** Along an axis of a normal density, a probe of this many sds moves half the time. */
const PROBE_SDS = 2.8;
/** A probe's step changes gently while its outcomes alternate, or chance would make it long enough to leave a mode. */
const LEAST_CHANGE = 0.15;
/** For a normal density, the best step is this many sds over the root of the dimension (Gelman, Roberts and Gilks, 1996). */
const BEST_STEP = 2.38;
/** A walk at its best makes about this many independent draws a step, over the dimension. */
const EFFICIENCY = 0.3;

/** Replaces the axes by combinations of them: row i of `vectors`, in `units`, times `lengthOf(i)`. */
function turn(
  walker: Walker,
  vectors: Float64Array,
  units: Float64Array,
  lengthOf: (i: number) => number,
): void {
  const axes = rowsOf(vectors, walker.dimension).map((vector, i) => {
    const [axis, length] = [new Float64Array(walker.dimension), lengthOf(i)];
    for (const [k, old] of walker.axes.entries()) addScaled(axis, old, length * units[k] * vector[k]);
    return axis;
  });
  if (axes.every((axis) => axis.every(Number.isFinite))) walker.useAxes(axes);
  walker.coordinates.fill(0);
}

/**
 * Probes each axis in turn with a step of its own, which up to doubles at a success and halves at a failure, so that
 * any scale or distance is found in a few dozen sweeps. The axes then take those lengths and turn to the principal
 * directions of the path. That lines one up with a ridge, and does no harm where the density is already round.
 */
function search(walker: Walker, sweeps: number, side?: (axis: number) => number): void {
  const n = walker.dimension;
  const logSizes = new Float64Array(n).fill(log(PROBE_SDS));
  const changes = new Float64Array(n).fill(LEAST_CHANGE);
  const units = new Float64Array(n);
  const scatter = new Scatter(n);
  const settled = Math.ceil(sweeps / 2);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let k = 0; k < n; k++) {
      const way = walker.probe(k, exp(logSizes[k]), side?.(k)) ? 1 : -1;
      const gain = Math.abs(changes[k]) * (way * changes[k] > 0 ? 1.5 : 0.5);
      changes[k] = way * Math.min(Math.max(gain, LEAST_CHANGE), Math.LN2);
      logSizes[k] += changes[k];
      if (sweep >= sweeps - settled) units[k] += logSizes[k] / settled;
    }
    scatter.add(walker.coordinates);
  }
  for (let k = 0; k < n; k++) units[k] = exp(units[k]) / PROBE_SDS;
  turn(walker, scatter.principalAxes(units).vectors, units, () => 1);
}

/** Walks while it tunes the step size by Robbins and Monro's rule, and returns that size. */
function tune(walker: Walker, size: number, iterations: number, thin: number, scatter?: Scatter): number {
  // Close to the best rates for a normal density: 0.44 in one dimension, and 0.234 in many.
  const target = 0.234 + 0.206 / walker.dimension;
  let tuned = size;
  for (let i = 0; i < iterations; i++) {
    let moves = 0;
    for (let j = 0; j < thin; j++) moves += Number(walker.step(tuned));
    tuned *= exp((3 * (moves / thin - target)) / (i + 10));
    scatter?.add(walker.coordinates);
  }
  return tuned;
}

/**
 * Stretches the axes to the covariance of a walk. Noise alone spreads the logs of the variances by about the dimension
 * over the number of independent draws, so they are shrunk towards their mean by that share of their spread.
 */
function learnCovariance(walker: Walker, scatter: Scatter, steps: number): boolean {
  const n = walker.dimension;
  const units = new Float64Array(n).fill(1);
  const { values, vectors } = scatter.principalAxes(units);
  if (scatter.count < 2 * n + 10 || !values.every((variance) => variance > 0)) return false;
  const logs = values.map((variance) => log(variance));
  const mean = logs.reduce((sum, x) => sum + x) / n;
  const spread = logs.reduce((sum, x) => sum + (x - mean) * (x - mean), 0) / n;
  const noise = n / Math.min(scatter.count, (2 * EFFICIENCY * steps) / n);
  const trust = spread > noise ? 1 - noise / spread : 0;
  turn(walker, vectors, units, (i) => exp((mean + trust * (logs[i] - mean)) / 2));
  return true;
}

/** Returns the step size. `index` counts chains. */
function warmUp(walker: Walker, warmup: number, thin: number, index: number): number {
  const n = walker.dimension;
  const window = 20 + n;
  // Chains that share a start set out on different sides of it, so that a start between modes shows them.
  const side = (axis: number): number => ((index ^ (axis & (index >> 1))) & 1 ? -1 : 1);
  if (warmup > 0) search(walker, window, side);
  for (let left = Math.ceil((SEARCH * warmup * thin) / n); left > 0; left -= window)
    search(walker, Math.min(left, window));
  const best = BEST_STEP / Math.sqrt(n);
  let size = best;
  for (const share of ESTIMATES) {
    const [iterations, scatter] = [Math.floor(share * warmup), new Scatter(n)];
    size = tune(walker, size, iterations, thin, scatter);
    if (learnCovariance(walker, scatter, iterations * thin)) size = best;
  }
  return tune(walker, size, Math.floor(LAST * warmup), thin);
}

export function runWalk(
  walker: Walker,
  { warmup, draws }: Sampling,
  thin: number,
  index: number,
): ChainResult {
  const n = walker.dimension;
  // A small `thin` must not leave warm-up with too few.
  const stepSize = warmUp(walker, warmup, Math.max(thin, 2 * n + 1), index);
  const values = new Float64Array(n * draws);
  let moves = 0;
  for (let i = 0; i < draws; i++) {
    for (let j = 0; j < thin; j++) moves += Number(walker.step(stepSize));
    for (let j = 0; j < n; j++) values[j * draws + i] = walker.position[j];
  }
  const steps = draws * thin;
  return { values, stepSize, steps, acceptanceRate: moves / steps, divergences: 0, saturated: 0 };
}
