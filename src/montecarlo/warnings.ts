// Reasons not to trust an error bar. Each check reads the same evidence, and a run converges only if all pass.
import * as math from '../engine/math.js';
import { columnMoments, type Moments } from '../engine/moments.js';
import { showPoint } from '../validation/messages.js';
import { lawsOfCoordinates } from './domain.js';
import {
  type Evidence,
  effectiveSampleSize,
  errorAllowingJumps,
  firstUncancelled,
  hasCancelled,
  hasSeenExtremes,
  hasTwoValues,
  isFlat,
  lacksVariation,
  rangeOf,
  reducesVariance,
  roundingOf,
  scaleOf,
} from './evidence.js';
import { FLAT, reachOf } from './fit.js';
import type { Job } from './job.js';
import { massesBeyond, TAIL_POINTS } from './probe-places.js';
import { SOBOL_DIMENSIONS } from './sobol.js';

export interface Warning {
  readonly message: string;
  /** More evaluations cannot remove it, so a run with a tolerance does not wait for that. */
  readonly isPermanent?: boolean;
}

type Check = (evidence: Evidence, integrand: number) => Warning | undefined;

/** One of n values from a light tail may hold up to CHANCE_SHARE / n of the variance by chance. */
const CHANCE_SHARE = 150;
const DOMINANT_SHARE = 0.05;
/** In a small sample, where that would excuse anything, one value may hold about this much. */
const SMALL_SAMPLE_SHARE = 0.6;
/** With this share, a short run's tails are probed. A pair may hold as much: pairs cancel the light part of a tail. */
const SUSPECT_SHARE = 0.25;
const FEWEST_HITS = 10;
const FEWEST_EFFECTIVE = 100;
/** A right control's sample mean misses its interval at this level once in a million runs. */
const PLAUSIBLE = 1 - 1e-6;
/** From this many evaluations on, a probe of the tails adds little to a run's time. */
const LONG_RUN = 65_536;
/** Plain draws can be a thousand times faster than the quantiles that a probe takes. */
const LONG_PLAIN_RUN = 1e6;
/** A map's weights multiply over the axes, so they are far larger on a probe's diagonal than in the tail around it. */
const MAPPED_LEEWAY = 10;
/** A probe's first tails are the ends of its two diagonals. */
const DIAGONAL_TAILS = 4;
const ADVICE = 'Raise n, or sample there with a proposal.';

export function allowedShare(count: number): number {
  const small = Math.max(SMALL_SAMPLE_SHARE, CHANCE_SHARE / (count + CHANCE_SHARE));
  return Math.max(DOMINANT_SHARE, Math.min(CHANCE_SHARE / count, small));
}

/** The share of the variance that the farthest value holds. */
function largestShare({ count, mean, spread, min, max }: Moments): number {
  const farthest = Math.max(mean - min, max - mean) / spread;
  return (farthest * farthest) / count;
}

/** Whether the variance rests on a few values. */
export function dominance(moments: Moments, subject = 'evaluation', leastShare = 0): Warning | undefined {
  const { count } = moments;
  const share = largestShare(moments);
  if (hasTwoValues(moments)) {
    const hits = Math.round(count / (1 + share * count));
    if (hits >= FEWEST_HITS) return undefined;
    return {
      message: `The rarer of two outcomes came only ${hits} time(s), too few for a reliable standard error. Raise n, or sample where it is.`,
    };
  }
  if (!(share > Math.max(leastShare, allowedShare(count)))) return undefined;
  return {
    message: `One ${subject} holds ${Math.round(100 * share)}% of the variance, so the standard error is unreliable: the variance may be infinite, a few weights may dominate, or the part that matters is rarely hit.`,
  };
}

const noVariation: Check = (evidence, i) => {
  if (!lacksVariation(evidence, i)) return undefined;
  const { count, mean } = columnMoments(evidence.evaluations, i);
  const start = `All ${count} evaluations gave ${mean}`;
  const range = rangeOf(evidence, i);
  if (range.join() === '0,1' && (mean === 0 || mean === 1)) {
    return {
      message: `${start}: the event ${mean === 0 ? 'never' : 'always'} fired. Raise n, or sample where the rare outcome is.`,
    };
  }
  // A function that the probe finds constant too, or a model whose points never vary, is not worth waiting for.
  const { probe, integrands } = evidence.job;
  const rows = probe.sweep();
  const isOnePoint = rows.every(({ point }) => point.every((x, j) => x === rows[0].point[j]));
  const isConstant = mean !== 0 && !integrands.boundsOf(i) && rows.every(({ values }) => values[i] === mean);
  return {
    message: `${start}. If the integrand is not constant, its variation was missed. Raise n, or sample where it varies.`,
    isPermanent: rows.length > 0 && (isOnePoint || isConstant),
  };
};

/** For a run that could be adaptive and is not, adds that advice. */
function suggestingVegas({ settings, probe }: Job, warning: Warning | undefined): Warning | undefined {
  if (!warning || settings.method === 'vegas') return warning;
  if (probe.dimensions === 0 || probe.dimensions > SOBOL_DIMENSIONS) return warning;
  const instead = settings.antithetic ? ' in place of antithetic pairs' : '';
  return { message: `${warning.message} For a peak or a rare event, try method 'vegas'${instead}.` };
}

const fewValuesDominate: Check = (evidence, i) => {
  const { job, evaluations, units } = evidence;
  const moments = columnMoments(evaluations, i);
  if (isFlat(moments)) return undefined;
  const hasPairs = job.settings.antithetic && job.settings.method === 'plain' && !hasCancelled(evidence, i);
  return (
    suggestingVegas(job, dominance(moments)) ??
    (hasPairs ? dominance(columnMoments(units, i), 'antithetic pair', SUSPECT_SHARE) : undefined)
  );
};

const falseCancellation: Check = (evidence, i) => {
  const { job, fit } = evidence;
  if (!(reducesVariance(job) || job.domain.weighting !== 'none') || !hasCancelled(evidence, i))
    return undefined;
  const isPointwise = job.settings.method === 'plain';
  const start = isPointwise
    ? 'All the variation that was seen cancelled'
    : 'Every replicate gave the same mean';
  const row = isPointwise ? firstUncancelled(evidence, i) : undefined;
  if (row)
    return { message: `${start}, but it does not at ${showPoint(job.domain.names, row.point)}. ${ADVICE}` };
  const bounds = job.integrands.boundsOf(i);
  if (!(bounds?.isPiecewise ?? job.probe.sweep().length === 0) || job.probe.isCertain) return undefined;
  // A case that no point reached is allowed for in the error, if it is no larger than the jumps that were.
  const isStaircase = !isPointwise && !bounds?.range.every(Number.isFinite);
  if ((hasSeenExtremes(evidence, i) || isStaircase) && errorAllowingJumps(evidence, i) > fit.errors[i])
    return undefined;
  return { message: `${start}. Unless the method is exact for this integrand, its error was missed.` };
};

/** The place that adds most to a sum over the tail that starts at `start`, from its place `first` on, if the sum is above `limit`. */
function heaviest(
  start: number,
  first: number,
  size: (place: number) => number,
  limit: number,
): number | undefined {
  const beyond = massesBeyond();
  let sum = 0;
  let largest = 0;
  let found: number | undefined;
  for (let k = first; k < TAIL_POINTS; k++) {
    const part = (beyond[k] - beyond[k + 1]) * size(start + k);
    if (!Number.isFinite(part)) continue;
    sum += part;
    if (part > largest) {
      largest = part;
      found = start + k;
    }
  }
  return sum > limit ? found : undefined;
}

/** False if a formula has no cases, or a run of this size has come to them all. */
function mayHaveRareCase({ domain, integrands }: Job, i: number, { count, min, max }: Moments): boolean {
  const bounds = integrands.boundsOf(i);
  if (!bounds?.isPiecewise) return false;
  // Values at the end of the range and away from it are of both cases. Weights keep only an end at 0.
  const isEnd = (value: number): boolean =>
    bounds.range.includes(value) && (value === 0 || domain.weighting === 'none');
  if (bounds.hasOneChoice && min < max && (isEnd(min) || isEnd(max))) return false;
  const laws = lawsOfCoordinates(domain);
  if (!laws || count <= 2 * FEWEST_HITS) return true;
  const tail = math.pnorm(math.qnorm(FEWEST_HITS / count) / Math.sqrt(laws.length));
  const ends = laws.map((law) => [law.quantile(tail), law.quantile(1 - tail)]);
  const corners = [0, 1].flatMap((side) => [
    ends.map((pair) => pair[side]),
    ...(laws.length > 1 ? [ends.map((pair, j) => pair[(side + j) % 2])] : []),
  ]);
  return !bounds.hasEveryCaseAt(corners);
}

const unseenTail: Check = (evidence, i) => {
  const { job, evaluations, fit } = evidence;
  const moments = columnMoments(evaluations, i);
  const { count, min, max } = moments;
  const scale = scaleOf(evidence);
  const error = fit.errors[i];
  const oneEvaluation = (scale * (max - min)) / count;
  const plainError = (scale * moments.spread) / Math.sqrt(count);
  if (hasSeenExtremes(evidence, i)) return undefined;
  // A function may be slow or keep a state, and a short run should stay short, so these are probed only for a reason.
  const isDue =
    job.settings.tolerance !== undefined ||
    (typeof job.integrands.columns[i].source === 'string'
      ? largestShare(moments) > SUSPECT_SHARE ||
        count >= (reducesVariance(job) ? LONG_RUN : LONG_PLAIN_RUN) ||
        mayHaveRareCase(job, i, moments)
      : reducesVariance(job) && error < Math.min(4 * oneEvaluation, plainError / 10));
  if (!isDue) return undefined;
  const rounding = scale * roundingOf(moments);
  const limit = Math.max(3 * error, 2 * oneEvaluation, rounding);
  const hasResiduals = job.settings.method === 'plain' && reducesVariance(job) && !hasCancelled(evidence, i);
  const tails = job.probe.tails();
  const values = tails.column(i);
  const unseen = (place: number): number => scale * Math.max(0, values[place] - max, min - values[place]);
  const residual = (place: number): number => Math.abs(fit.residual(i, tails.row(place).unit));
  const units = fit.degreesOfFreedom + 1;
  const rare = massesBeyond().findIndex((beyond) => beyond * count < FEWEST_HITS);
  const rarest = massesBeyond().findIndex((beyond) => beyond * count < 2 && beyond < 1e-3);
  for (let start = 0; start < tails.count; start += TAIL_POINTS) {
    const isMappedDiagonal = (job.learnt?.edges.length ?? 0) > 1 && start < DIAGONAL_TAILS * TAIL_POINTS;
    let place = heaviest(start, rare, unseen, isMappedDiagonal ? MAPPED_LEEWAY * limit : limit);
    if (place === undefined && hasResiduals && rarest < TAIL_POINTS) {
      // Beside what pairs or controls leave, a tail can matter though its values are ordinary.
      const isDominant = residual(start + rarest) > Math.sqrt(2 * allowedShare(units)) * error * units;
      place = isDominant ? start + rarest : heaviest(start, rarest, residual, Math.max(4 * error, rounding));
    }
    if (place !== undefined) {
      return {
        message: `A tail that few or no points reached, near ${showPoint(job.domain.names, tails.row(place).point)}, holds more than the error bar allows for; the variance may be infinite. ${ADVICE}`,
      };
    }
  }
  return undefined;
};

const roundingOntoBound: Check = (evidence, i) => {
  const { job, evaluations, fit } = evidence;
  const moments = columnMoments(evaluations, i);
  const limit = fit.errors[i] / 2 / scaleOf(evidence) + roundingOf(moments);
  const found = job.probe
    .roundedDraws()
    .find(
      ({ mass, rows: [on, near] }) =>
        mass * moments.count > 0.1 && mass * Math.abs(on.values[i] - near.values[i]) > limit,
    );
  if (!found) return undefined;
  const { key, mass, bound } = found;
  return {
    message: `About ${Number((100 * mass).toPrecision(2))}% of the draws of ${key} round onto its bound ${bound}, which biases the estimate. Change the variable, so that the bound is at 0 or the draws crowd it less.`,
    isPermanent: true,
  };
};

/** For a self-normalised estimate, which divides by the sum of the weights. */
const fewWeightsDominate: Check = ({ job, evaluations }) => {
  if (!job.domain.isSelfNormalized) return undefined;
  const weights = columnMoments(evaluations, job.integrands.weightColumn);
  const effective = effectiveSampleSize(weights);
  if (effective >= Math.min(FEWEST_EFFECTIVE, weights.count / 10) && (isFlat(weights) || !dominance(weights)))
    return undefined;
  return {
    message: `A few weights dominate: the effective sample size is ${Math.round(effective)} of ${weights.count}. Use a proposal closer to the target, with heavier tails.`,
  };
};

/** Judged against single evaluations, whose error a sound design does not exceed by much. */
function controlWarnings({ job, evaluations, sizes }: Evidence): Warning[] {
  const { columns, count } = job.integrands;
  return columns.slice(count).flatMap(({ name }, c) => {
    const { mean, spread, count: n } = columnMoments(evaluations, count + c);
    const allowed = (2 * reachOf(PLAUSIBLE, n - 1) * spread) / Math.sqrt(n) + FLAT * sizes[count + c];
    if (Math.abs(mean) <= allowed) return [];
    return {
      message: `The sample's average of ${name} is too far from the known value given for it. If that is wrong, so is the estimate.`,
    };
  });
}

const nothingLearnt: Check = ({ job }, i) => {
  if (job.learnt?.found[i] !== false) return undefined;
  return {
    message: `Training found nothing: the integrand was 0 at every point that it tried, so the points were not adapted to it. Raise n, narrow the bounds, or sample where it is not 0 with a proposal.`,
    isPermanent: true,
  };
};

/** These are signs of one trouble, a part of the integrand that is rarely hit, so the first to show is enough. */
const SPREAD_CHECKS = [noVariation, fewValuesDominate, falseCancellation, unseenTail];

/** @param hasSureInterval whether the interval is a bound that holds whatever the spread, and is all that is asked */
export function warningsOf(evidence: Evidence, i: number, hasSureInterval: boolean): Warning[] {
  let spread: Warning | undefined;
  if (!hasSureInterval) for (const check of SPREAD_CHECKS) spread ??= check(evidence, i);
  return [
    ...(evidence.job.domain.warnings ?? []).map((message) => ({ message, isPermanent: true })),
    nothingLearnt(evidence, i),
    spread,
    roundingOntoBound(evidence, i),
    fewWeightsDominate(evidence, i),
    ...controlWarnings(evidence),
  ].filter((warning) => warning !== undefined);
}
