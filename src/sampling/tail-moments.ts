// Moments from tails, which unlike a density are bounded: E[(X - c)+^k] is the integral of k d^(k - 1) P(X > c + d).
import type { Distribution } from '../distributions/distribution.js';
import * as math from '../engine/math.js';
import { quadrature, summation } from '../numerics/quadrature.js';

/** The panels end here, and a power law stands for the rest of an endless tail. */
const FARTHEST = 1e300;
/** The panels also end when one adds this little, as a logarithm, beside the largest. */
const NEGLIGIBLE = -45;

/** E[d^order], where d is the distance past `centre` on one side, and 0 on the other. */
function sideMoment(law: Distribution, centre: number, side: 1 | -1, order: 1 | 2, noise: number): number {
  const lower = side < 0;
  const step = law.discrete ? 1 : 0;
  const reach = Math.abs(law.support[lower ? 0 : 1] - centre);
  if (reach === 0) return 0;
  const logTerm = (d: number): number =>
    law.tailAt(centre + side * d - (lower ? step : 0), lower, true) +
    (order === 2 ? math.log(2 * d + step) : 0);
  const quartile = Math.abs(law.quantileAt(0.25, lower, false) - centre);
  const breaks = [0];
  let [largest, previous, latest] = [-Infinity, 0, 0];
  // A sum is quickest over panels whose lengths are powers of 2.
  let d = step || Math.max(quartile, 1 / FARTHEST);
  while (d < Math.max(quartile, 1e-16 * Math.abs(centre))) d *= 2;
  for (; d < Math.min(reach, FARTHEST) && latest >= largest + NEGLIGIBLE; d *= 2) {
    breaks.push(d);
    [previous, latest] = [latest, logTerm(d) + math.log(d)];
    largest = Math.max(largest, latest);
    if (latest === -Infinity) break;
  }
  const isCutShort = latest >= largest + NEGLIGIBLE && latest > -Infinity;
  const hasRest = isCutShort && reach === Infinity;
  if (isCutShort && !hasRest) breaks.push(reach);
  const rest = hasRest ? (math.exp(latest) * Math.LN2) / Math.max(previous - latest, 0) : 0;
  // The panels below d add at most d^order, so where that is negligible one will do for hundreds.
  const needed = breaks.filter(
    (at) => at === 0 || law.discrete || order * math.log(at) >= largest + NEGLIGIBLE,
  );
  return (law.discrete ? summation : quadrature)((x) => math.exp(logTerm(x)), needed, noise) + rest;
}

/** E[(X - median)^order] of a continuous law, or one on whole numbers, for which it is finite. `noise` is its tails' error. */
export function momentAboutMedian(law: Distribution, order: 1 | 2, noise: number): number {
  const median = law.quantileAt(0.5, true, false);
  return (
    sideMoment(law, median, 1, order, noise) +
    (order === 1 ? -1 : 1) * sideMoment(law, median, -1, order, noise)
  );
}
