// Chooses between no map, the widened map and the trained one, from a few short replicates through each.
import type { Moments } from '../../engine/moments.js';

/** For each target, the moments of each replicate. */
export type Trial = readonly (readonly Moments[])[];

/**
 * A long run of Sobol points gains more through a gentler map than a short trial shows. So each map displaces the best
 * before it only if it divides the variance by this much.
 */
const LEAST_GAINS = [1, 2, 8];
/** A trial whose largest values hold more of the sum of squares has hardly seen the integrand. */
const DOMINANT_SHARE = 0.25;

const meanOf = (values: readonly number[]): number => values.reduce((sum, x) => sum + x / values.length, 0);
const largestOf = ({ min, max }: Moments): number => Math.max(-min, max);

/** The share of the sum of squares that the largest value holds; 1 if all are 0. */
function topShare(moments: Moments): number {
  const top = largestOf(moments);
  const [mean, spread] = [moments.mean / top, moments.spread / top];
  return top === 0 ? 1 : 1 / (moments.count * (mean * mean + spread * spread));
}

/** Whether a trial has all but missed a target that another has seen. */
function hasMissed(trial: Trial, other: Trial): boolean {
  return trial.some(
    (replicates, i) =>
      other[i].some((moments) => largestOf(moments) > 0) &&
      meanOf(replicates.map(topShare)) > Math.max(DOMINANT_SHARE, 4 / replicates[0].count),
  );
}

/** Whether a few values dominate a trial, and less so a gentler one. The noise of a map of many axes can do that. */
function isDegenerate(trial: Trial, gentler: Trial): boolean {
  const [own, other] = [trial, gentler].map((each) => meanOf(each.flat().map(topShare)));
  return own > Math.max(DOMINANT_SHARE, 1.25 * other);
}

/** The sum over the targets of the mean square distance from another trial's estimate, in that trial's units. */
function errorOf(trial: Trial, other: Trial): number {
  return other.reduce((sum, replicates, i) => {
    const centre = meanOf(replicates.map(({ mean }) => mean));
    const size = meanOf(replicates.map(({ mean, spread }) => Math.abs(mean) + spread));
    const errors = trial[i].map(({ mean }) => size && (mean - centre) / size);
    return sum + meanOf(errors.map((error) => error * error));
  }, 0);
}

/** The index of the best of three trials, which come gentlest first. */
export function winnerOf(trials: readonly Trial[]): number {
  let best = 0;
  for (let k = 1; k < trials.length; k++) {
    const [held, next] = [trials[best], trials[k]];
    if (isDegenerate(next, held)) continue;
    if (hasMissed(held, next) || LEAST_GAINS[k] * errorOf(next, next) < errorOf(held, next)) best = k;
  }
  return best;
}
