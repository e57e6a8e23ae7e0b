import { categorical } from '../distributions/categorical.js';
import { Distribution, type Listing } from '../distributions/distribution.js';
import { Independent } from '../distributions/independent.js';
import * as math from '../engine/math.js';
import type { Part, Tabled, Unresolved } from '../inversion/conditional.js';
import { densityGiven } from '../inversion/density-given.js';
import { FromDensity } from '../inversion/from-density.js';
import { logAdd } from '../numerics/quadrature.js';
import { checkSampler, type Interval, type Sampler } from '../rng/sampler.js';
import { checkNumber, checkOptions, type Ignored, invalid, NOT_NAN } from '../validation/arguments.js';
import { MixtureDistribution } from './mixture-distribution.js';
import { TabledWindow, Truncated } from './truncated-law.js';
import { Window } from './window.js';

/** The options of {@link truncated}. */
export interface TruncatedOptions {
  /** The least value kept; default -Infinity. */
  readonly min?: number;
  /** The greatest value kept; default Infinity. */
  readonly max?: number;
}

/** Below this, a difference of log probabilities has hardly a digit left. */
const LEAST_LOG_MASS = -1e12;
/** The largest share of an interval's mass that a formula may leave unresolved. */
const MOST_UNRESOLVED = 1e-5;
/** A component that has less than this share of a mixture's interval, all of it past its table, is left out. */
const LEAST_SHARE = 1e-12;

/** Takes note of probability, under the law that is being cut, that a formula cannot place. */
type Report = (unresolved: Unresolved) => void;

function scaled(report: Report, logFactor: number): Report {
  return ({ logMass, reason }) => report({ logMass: logMass + logFactor, reason });
}

function isTabled(dist: Distribution): dist is Tabled {
  return 'fullSupport' in dist;
}

function isFromFormula(dist: Distribution): boolean {
  return isTabled(dist) || dist instanceof FromDensity;
}

/** The support, with the tails that tables leave out. */
function fullSupportOf(dist: Distribution): Interval {
  if (dist instanceof TabledWindow) return dist.interval;
  if (dist instanceof Truncated) return fullSupportOf(dist.law);
  if (!(dist instanceof MixtureDistribution)) return isTabled(dist) ? dist.fullSupport : dist.support;
  return dist.laws.map(fullSupportOf).reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
}

function logMassOf(parts: readonly Part[]): number {
  return parts.reduce((sum, part) => logAdd(sum, part.logMass), -Infinity);
}

function mix(parts: readonly Part[]): Part | undefined {
  if (parts.length <= 1) return parts[0];
  const logMass = logMassOf(parts);
  const logShares = parts.map((part) => part.logMass - logMass);
  const weights = Float64Array.from(logShares, (share) => math.exp(share));
  const laws = parts.map((part) => part.law);
  return { law: new MixtureDistribution(laws, weights, logShares), logMass };
}

function restrictMixture(
  dist: MixtureDistribution,
  low: number,
  high: number,
  report: Report,
): Part | undefined {
  const parts = dist.laws.flatMap((component, i) => {
    const part = restrict(component, low, high, scaled(report, dist.logShares[i]));
    return part ? [{ law: part.law, logMass: part.logMass + dist.logShares[i] }] : [];
  });
  const least = logMassOf(parts) + math.log(LEAST_SHARE);
  return mix(
    parts.filter(({ law, logMass }) => logMass >= least || !(law instanceof TabledWindow && law.isPastTable)),
  );
}

function restrictListed(dist: Distribution, low: number, high: number): Part | undefined {
  const { values, weights: all } = dist.listing as Listing;
  const weights = values.map((x, i) => (x >= low && x <= high ? all[i] : 0));
  const heaviest = weights.reduce((best, weight, i) => (weight > weights[best] ? i : best), 0);
  if (weights[heaviest] === 0) return undefined;
  const law = categorical({ weights, values });
  return { law, logMass: dist.densityAt(values[heaviest], true) - law.densityAt(values[heaviest], true) };
}

/** The simplest law that `dist` is on an interval, or nothing if it has no mass there. */
function restrict(dist: Distribution, min: number, max: number, report: Report): Part | undefined {
  if (dist instanceof Truncated && !(dist instanceof TabledWindow))
    return restrict(dist.law, min, max, report);
  const [least, greatest] = fullSupportOf(dist);
  if (min <= least && max >= greatest) return { law: dist, logMass: 0 };
  const [low, high] = [Math.max(min, least), Math.min(max, greatest)];
  if (low > high) return undefined;
  if (dist instanceof TabledWindow) {
    const part = restrict(dist.whole, low, high, scaled(report, -dist.logMass));
    return part && { law: part.law, logMass: part.logMass - dist.logMass };
  }
  if (dist instanceof MixtureDistribution) return restrictMixture(dist, low, high, report);
  if (dist.listing) return restrictListed(dist, low, high);
  if (isFromFormula(dist)) return restrictTabled(dist, low, high, report);
  const hasAtom = low === 0 && least === 0 && !dist.discrete && dist.tailAt(0, true, true) > -Infinity;
  return hasAtom ? restrictWithAtom(dist, high) : restrictByTails(dist, low, high);
}

/** For a law that is continuous but for an atom at 0, where its support starts. */
function restrictWithAtom(dist: Distribution, high: number): Part | undefined {
  const atom = { law: categorical({ weights: [1], values: [0] }), logMass: dist.tailAt(0, true, true) };
  const rest = restrictByTails(dist, Number.MIN_VALUE, high);
  return rest ? mix([atom, rest]) : atom;
}

/** A law made from a formula keeps its table where that serves, and tables the interval afresh where not. */
function restrictTabled(dist: Distribution, low: number, high: number, report: Report): Part | undefined {
  const interval: Interval = dist.discrete ? [Math.ceil(low) + 0, Math.floor(high)] : [low, high];
  if (interval[0] > interval[1]) return undefined;
  const tabled = restrictByTails(dist, low, high);
  const conditional = isTabled(dist) ? dist.given(interval) : densityGiven(dist, interval, tabled);
  if (conditional.unresolved) report(conditional.unresolved);
  const part = conditional.parts ? mix(conditional.parts) : tabled;
  return (
    part && { law: new TabledWindow(dist, interval, part, tabled?.law, conditional), logMass: part.logMass }
  );
}

function restrictByTails(dist: Distribution, min: number, max: number): Part | undefined {
  const [least, greatest] = dist.support;
  if (min <= least && max >= greatest) return { law: dist, logMass: 0 };
  let [low, high] = [Math.max(min, least), Math.min(max, greatest)];
  if (low > high) return undefined;
  if (dist.discrete) [low, high] = [Math.ceil(low) + 0, Math.floor(high)];
  const outer = dist instanceof Window ? dist : undefined;
  const window = new Window(outer?.whole ?? dist, [low, high]);
  const logMass = window.logMass - (outer?.logMass ?? 0);
  if (!(logMass > -Infinity)) return undefined;
  return { law: dist.within?.(low, high) ?? window, logMass };
}

/**
 * The law of `dist` given that it falls from `min` to `max`, both included. The interval may be far in a tail or
 * very narrow. Where its log probability is L, the density and tails have a relative error of about 1e-15 |L|.
 *
 * @example
 * rng.sample(truncated(normal(), { min: 10, max: 11 }), 1000);
 */
export function truncated(dist: Distribution, options: TruncatedOptions = {}, extra?: Ignored): Distribution {
  const caller = 'truncated';
  const { family } = checkSampler(caller, 'dist', dist);
  if ((dist as Sampler) instanceof Independent) {
    throw new TypeError(
      `${caller}: this ${family} has arrays for parameters. Truncate the law of one value, dist.at(i).`,
    );
  }
  if (!(dist instanceof Distribution)) {
    throw new TypeError(`${caller}: dist must be univariate and have a cdf, and this ${family} does not.`);
  }
  checkOptions(caller, options, ['min', 'max'], extra);
  const { min = -Infinity, max = Infinity } = options;
  checkNumber(caller, 'min', min, NOT_NAN);
  checkNumber(caller, 'max', max, NOT_NAN);
  if (max < min) throw invalid(RangeError, caller, 'max', `at least min, ${min}`, max);
  const unresolved: Unresolved[] = [];
  const part = restrict(dist, min, max, (found) => unresolved.push(found));
  const allowedLog = (part?.logMass ?? -Infinity) + math.log(MOST_UNRESOLVED);
  const excess = unresolved.find(({ logMass }) => logMass > allowedLog);
  if (excess) {
    throw new RangeError(`${caller}: this ${family} cannot be cut to [${min}, ${max}]: ${excess.reason}.`);
  }
  if (part && part.logMass >= LEAST_LOG_MASS) return new Truncated(part.law, { dist, min, max });
  const limit = isFromFormula(dist) ? ' that its formula does not round to 0' : '';
  const allowed = `an interval where this ${family} has mass${part ? ' of exp(-1e12) or more' : limit}`;
  throw invalid(RangeError, caller, '[min, max]', allowed, [min, max]);
}
