import { bernoulli } from '../distributions/bernoulli.js';
import { normal } from '../distributions/normal.js';
import { PROBABILITY } from '../distributions/ranges.js';
import * as kernel from '../engine/kernels.js';
import { withWorkspace } from '../engine/workspace.js';
import { checkRng, type Rng } from '../rng/rng.js';
import { allocateRows, copyRows, openRows } from '../rng/rows.js';
import type { Sampler } from '../rng/sampler.js';
import {
  type Constraint,
  checkNumber,
  checkOptions,
  FINITE,
  FINITE_NON_NEGATIVE,
  FINITE_POSITIVE,
  type Ignored,
} from '../validation/arguments.js';

/** The options of {@link randomWalk}. */
export interface RandomWalkOptions {
  /** How many steps to take. The path has one value more, its start. */
  readonly steps: number;
  /** The chance of a step up; default 1/2. */
  readonly prob?: number;
  /** Default 0. */
  readonly start?: number;
}

/** The options of {@link brownianMotion}. */
export interface BrownianMotionOptions {
  /** How many steps to take. The path has one value more, its start. */
  readonly steps: number;
  /** The last time; default 1. */
  readonly until?: number;
  /** The mean change in a unit of time; default 0. */
  readonly drift?: number;
  /** The standard deviation of the change in a unit of time; default 1. */
  readonly volatility?: number;
  /** Default 0. */
  readonly start?: number;
}

const STEPS: Constraint = {
  allowed: 'a whole number from 0 to 2^30 - 1',
  holds: (steps) => Number.isInteger(steps) && steps >= 0 && steps < 1 << 30,
};

/** The start, then its sums with steps of scale * draw + shift. */
function walk(
  caller: string,
  rng: Rng,
  steps: number,
  start: number,
  draw: Sampler,
  scale: number,
  shift: number,
): Float64Array {
  let position = checkNumber(caller, 'start', start, FINITE);
  const path = allocateRows(caller, steps + 1, 1);
  path[0] = position;
  withWorkspace((workspace) => {
    const { block, step } = openRows(workspace, rng.source, draw);
    const advance = (count: number): void => {
      step(count);
      position = kernel.runningSums(block, count, position, scale, shift);
    };
    copyRows({ block, step: advance }, 1, path.subarray(1));
  });
  if (Number.isFinite(position)) return path;
  throw new RangeError(`${caller}: the path goes beyond the range of a double. Use larger units.`);
}

/**
 * A walk by steps of 1 up or down: `steps + 1` positions, the first being the start.
 *
 * @example
 * randomWalk(rng, { steps: 1000, prob: 0.55 });
 */
export function randomWalk(rng: Rng, options: RandomWalkOptions, extra?: Ignored): Float64Array {
  const caller = 'randomWalk';
  checkRng(caller, rng);
  checkOptions(caller, options, ['steps', 'prob', 'start'], extra);
  const { prob = 0.5, start = 0 } = options;
  const steps = checkNumber(caller, 'steps', options.steps, STEPS);
  return walk(
    caller,
    rng,
    steps,
    start,
    bernoulli({ prob: checkNumber(caller, 'prob', prob, PROBABILITY) }),
    2,
    -1,
  );
}

/**
 * Brownian motion at the `steps + 1` times k * until / steps, exactly.
 *
 * @example
 * brownianMotion(rng, { steps: 252, drift: 0.05, volatility: 0.2 });
 */
export function brownianMotion(rng: Rng, options: BrownianMotionOptions, extra?: Ignored): Float64Array {
  const caller = 'brownianMotion';
  checkRng(caller, rng);
  checkOptions(caller, options, ['steps', 'until', 'drift', 'volatility', 'start'], extra);
  const { until = 1, drift = 0, volatility = 1, start = 0 } = options;
  const steps = checkNumber(caller, 'steps', options.steps, STEPS);
  const interval = checkNumber(caller, 'until', until, FINITE_POSITIVE) / steps;
  const scale = checkNumber(caller, 'volatility', volatility, FINITE_NON_NEGATIVE) * Math.sqrt(interval);
  return walk(
    caller,
    rng,
    steps,
    start,
    normal(),
    scale,
    checkNumber(caller, 'drift', drift, FINITE) * interval,
  );
}
