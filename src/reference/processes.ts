// The processes, one step at a time.
import { uniform } from '../distributions/uniform.js';
import type { PoissonProcessOptions } from '../processes/poisson-process.js';
import type { BrownianMotionOptions, RandomWalkOptions } from '../processes/walks.js';
import { VariableSet } from '../sampling/variables.js';
import type { ReferenceRng } from './rng.js';
import { acceptBatch, BLOCK, densityEvaluator } from './samplers.js';
import { EXPONENTIAL, NORMAL, ziggurat } from './ziggurat.js';

function walk(steps: number, start: number, step: () => number): Float64Array {
  const path = new Float64Array(steps + 1).fill(start);
  for (let i = 1; i <= steps; i++) path[i] = path[i - 1] + step();
  return path;
}

/** The engine's random walk from the same draws, one step at a time. */
export function randomWalk(
  rng: ReferenceRng,
  { steps, prob = 0.5, start = 0 }: RandomWalkOptions,
): Float64Array {
  const isSure = prob === 0 || prob === 1;
  return walk(steps, start, () => ((isSure ? prob === 1 : rng.random() < prob) ? 1 : -1));
}

/** The engine's Brownian path from the same draws, one step at a time. */
export function brownianMotion(rng: ReferenceRng, options: BrownianMotionOptions): Float64Array {
  const { steps, until = 1, drift = 0, volatility = 1, start = 0 } = options;
  const interval = until / steps;
  return walk(
    steps,
    start,
    () => ziggurat(NORMAL, rng.next()) * (volatility * Math.sqrt(interval)) + drift * interval,
  );
}

/** To a time, and under a given bound if the rate is a formula. Candidates come in batches, as in the engine. */
export function poissonProcess(
  rng: ReferenceRng,
  options: PoissonProcessOptions & {
    /** The time at which the process ends. */
    until: number;
  },
): Float64Array {
  const { rate, until, params, bound = rate as number } = options;
  const rateAt =
    typeof rate === 'number'
      ? undefined
      : densityEvaluator(
          { density: rate, params },
          new VariableSet('reference', 'until', { t: uniform({ max: until || 1 }) }),
        );
  const events: number[] = [];
  for (let time = 0; time <= until; ) {
    const mean = bound * (until - time);
    const size = Math.min(BLOCK, Math.ceil(mean + 4 * Math.sqrt(mean) + 4));
    const path = walk(size, time, () => ziggurat(EXPONENTIAL, rng.next()) * (1 / bound));
    const candidates = [...path.subarray(1)].filter((t) => t <= until);
    events.push(...(rateAt ? acceptBatch(rng.next, candidates, (t) => rateAt(t) / bound) : candidates));
    time = path[size];
  }
  return Float64Array.from(events);
}
