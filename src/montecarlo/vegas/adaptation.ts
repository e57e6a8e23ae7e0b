// From the masses that a round found along an axis to its next map. What a safeguard costs is multiplied over the axes,
// so each is weaker in many dimensions.
import * as math from '../../engine/math.js';
import type { AxisMap } from './axis-map.js';

/** The power of its density that a widened map gives up. */
const WIDENING = 0.2;

/**
 * @param masses for each bin of `axis`; they are overwritten
 * @param pace the share of the points that move
 */
export function adapted(axis: AxisMap, masses: Float64Array, pace: number, dimensions: number): AxisMap {
  const { bins } = axis;
  let whole = 0;
  for (let b = 0; b < bins; b++) whole += masses[b];
  for (let b = 0; b < bins; b++) masses[b] = (pace * Math.max(0, masses[b])) / whole + (1 - pace) / bins;

  // The masses fall off gradually. Otherwise a sliver of the integrand may lie in a wide bin, where it is rarely hit.
  const reach = bins * Math.min(0.08, 0.4 / dimensions);
  const decay = reach / (1 + reach);
  for (let b = 1; b < bins; b++) masses[b] = Math.max(masses[b], decay * masses[b - 1]);
  for (let b = bins - 2; b >= 0; b--) masses[b] = Math.max(masses[b], decay * masses[b + 1]);

  // Every stretch keeps a share of the points that it would have without a map.
  const floor = Math.min(0.1, 0.3 / dimensions);
  for (let b = 0; b < bins; b++) masses[b] = Math.max(masses[b], floor * axis.width(b));
  return axis.refined(masses);
}

/** A map with heavier tails. Through it a peak fades gradually at the faces of the cube, which suits Sobol points. */
export function widened(axis: AxisMap): AxisMap {
  const masses = new Float64Array(axis.bins);
  for (let b = 0; b < axis.bins; b++) masses[b] = math.pow(axis.width(b), WIDENING);
  return axis.refined(masses);
}
