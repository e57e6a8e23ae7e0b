// A law from `fromDensity` on an interval, which may lie past its deepest table.
import type { Distribution } from '../distributions/distribution.js';
import * as math from '../engine/math.js';
import { compileFormula } from '../formula/index.js';
import type { Interval } from '../rng/sampler.js';
import type { Conditional, Part } from './conditional.js';
import { type FromDensityOptions, fromDensity } from './from-density.js';
import { curveAt } from './user-curve.js';

/** The table follows tails to a log probability of -700. */
const LEAST_LOG_MASS = -690;

/** How much of a part's mass is in doubt because a plain density rounds to multiples of 2^-1074. */
function underflowOf({ density, params }: FromDensityOptions, { law, logMass }: Part): Conditional {
  if (density === undefined) return {};
  const formula = compileFormula(density, { caller: 'truncated', name: 'density', variables: ['x'], params });
  const level = Math.max(...[0.3, 0.6].map((p) => curveAt(formula, law.quantileAt(p, true, false)) || 0));
  const share = Math.min(1, 100 * (Number.MIN_VALUE / level));
  const reason = 'the density underflows there. Give it as logDensity';
  return { unresolved: { logMass: logMass + math.log(share), reason } };
}

/** @param tabled what the law's own table has on the interval */
export function densityGiven(dist: Distribution, support: Interval, tabled: Part | undefined): Conditional {
  const options = dist.parameters as FromDensityOptions & { readonly center: readonly number[] };
  if (tabled && tabled.logMass >= LEAST_LOG_MASS) return underflowOf(options, tabled);
  // Past its table a density only falls, so it shows at an end of the interval if anywhere.
  const shows = tabled || support.some((end) => dist.densityAt(end, true) > -Infinity);
  if (!shows || support[0] === support[1]) return {};
  const center = options.center.filter((x) => x >= support[0] && x <= support[1]);
  let law: Distribution;
  try {
    law = fromDensity({ ...options, support, center });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const reason = `it has next to no mass there, and ${error.message.replace(/^fromDensity: |\.$/g, '')}`;
    return { unresolved: { logMass: LEAST_LOG_MASS, reason } };
  }
  const x = law.quantileAt(0.4, true, false);
  const part = { law, logMass: dist.densityAt(x, true) - law.densityAt(x, true) };
  return { parts: [part], ...underflowOf(options, part) };
}
