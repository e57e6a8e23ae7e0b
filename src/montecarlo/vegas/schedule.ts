// How the evaluations that train a map are spent.
import { powerOfTwoUpTo } from '../sobol.js';

/** The least `n` that leaves a few rounds of training, and replicates that are worth the name. */
export const FEWEST_EVALUATIONS = 1000;
/** Training ends with a trial of three maps, each on this many scramblings. */
export const TRIAL_REPLICATES = 8;
const TRIAL_RUNS = 3 * TRIAL_REPLICATES;

const LEAST_SHARE = 0.15;
const USUAL_BUDGET = 262_144;
const LARGEST_BUDGET = 1_048_576;
/** The budget is at least this many of the smallest half rounds. */
const UNITS = 48;
const FEWEST_IN_HALF = 32;
/** More would crowd the L1 cache. It equals MOST_BINS in assembly/vegas.ts. */
const MOST_BINS = 128;
const FEWEST_BINS = 8;
/** Of all the axes together, so that a map stays small enough to send and to store. */
const BINS_IN_ALL = 16_384;

export interface Schedule {
  readonly dimensions: number;
  readonly bins: number;
  /** A round is two scramblings of so many Sobol points. */
  readonly halves: readonly number[];
  /** The points in each replicate of the trial. */
  readonly trial: number;
  readonly evaluations: number;
}

/** Training is not shared among workers, so a long run gives it little. One that may stop early is not known to be long. */
function mostForTraining(n: number, isStoppable: boolean): number {
  return isStoppable ? USUAL_BUDGET : Math.min(LARGEST_BUDGET, Math.max(USUAL_BUDGET, Math.floor(n / 32)));
}

/** The evaluations that the estimate must leave for training. */
export function reserveFor(n: number, isStoppable: boolean): number {
  return Math.min(Math.ceil(LEAST_SHARE * n), mostForTraining(n, isStoppable));
}

/**
 * Many small rounds find the integrand, and then rounds of twice the size refine the map.
 * @param spare the evaluations that the estimate has left
 */
export function scheduleFor(n: number, isStoppable: boolean, spare: number, dimensions: number): Schedule {
  const budget = Math.min(spare, mostForTraining(n, isStoppable));
  const unit = powerOfTwoUpTo(budget / UNITS);
  const trial = Math.max(2, unit / 4);
  const small = Math.max(FEWEST_IN_HALF, unit);
  const pairs = Math.floor((budget - TRIAL_RUNS * trial) / (2 * small));
  const doubled = Math.floor(Math.max(0, pairs - 14) / 2);
  const halves = Array.from({ length: pairs - doubled }, (_, i) => (i < pairs - 2 * doubled ? 1 : 2) * small);
  const bins = Math.min(MOST_BINS, small / 4, powerOfTwoUpTo(BINS_IN_ALL / dimensions));
  const evaluations = 2 * pairs * small + TRIAL_RUNS * trial;
  return { dimensions, bins: Math.max(FEWEST_BINS, bins), halves, trial, evaluations };
}
