// What a run's sums, its formulas and its probe show. The error bar and the warnings are both drawn from it.
import { columnMoments, type Moments, type PackedMoments } from '../engine/moments.js';
import { type Fit, FLAT } from './fit.js';
import type { Job } from './job.js';
import type { ProbeRow } from './probe.js';

/** What a run has seen so far. */
export interface Evidence {
  readonly job: Job;
  readonly n: number;
  /** The moments of single evaluations, and of the independent units. Early in a trace both are of the units. */
  readonly evaluations: PackedMoments;
  readonly units: PackedMoments;
  readonly fit: Fit;
  /** For each column, the size of the values that it was computed from. */
  readonly sizes: readonly number[];
}

/** A fit works with squares, so it cannot tell this share of a spread from 0. */
const FIT_ROUNDING = 1e-7;

/** The two distances from the mean, in deviations, multiply to 1 only when every value is at an extreme. */
export function hasTwoValues({ mean, spread, min, max }: Moments): boolean {
  return ((mean - min) / spread) * ((max - mean) / spread) < 1 + 1e-9;
}

/** Kish's (1965) (sum of weights)^2 / sum of squared weights. */
export function effectiveSampleSize({ count, mean, spread }: Moments): number {
  return mean === 0 ? 0 : count / (1 + (spread / mean) * (spread / mean));
}

export const roundingOf = ({ min, max }: Moments): number => FLAT * Math.max(-min, max);
export const isFlat = (moments: Moments): boolean => moments.spread <= roundingOf(moments) / 100;

/** What turns a column's values into the estimate's units: 1, or for a ratio 1 over the mean weight. */
export function scaleOf({ job, evaluations }: Evidence): number {
  return job.domain.isSelfNormalized ? 1 / columnMoments(evaluations, job.integrands.weightColumn).mean : 1;
}

export function reducesVariance({ settings, integrands }: Job): boolean {
  return settings.method !== 'plain' || settings.antithetic || integrands.controlCount > 0;
}

/** Whether the error is only rounding: pairs, controls, weights or the design have cancelled all that was seen. */
export function hasCancelled(evidence: Evidence, i: number): boolean {
  const { job, evaluations, fit } = evidence;
  const moments = columnMoments(evaluations, i);
  const isFitted = job.settings.method === 'plain' && job.integrands.joint.width > job.integrands.count;
  const rounding = roundingOf(moments) / 100 + (isFitted ? FIT_ROUNDING * moments.spread : 0);
  return fit.errors[i] * Math.sqrt(fit.degreesOfFreedom) <= rounding * scaleOf(evidence);
}

/** The first of the probe's rows that does not cancel as the run's own points did. */
export function firstUncancelled(evidence: Evidence, i: number): ProbeRow | undefined {
  const { job, evaluations, fit } = evidence;
  const moments = columnMoments(evaluations, i);
  const rounding = (value: number): number =>
    scaleOf(evidence) *
    (FIT_ROUNDING * (moments.spread + Math.abs(value - moments.mean)) + 1e3 * roundingOf(moments));
  return job.probe.sweep().find(({ values, unit }) => Math.abs(fit.residual(i, unit)) > rounding(values[i]));
}

/** Whether every evaluation gave the same value, and nothing shows that all others would. */
export function lacksVariation(evidence: Evidence, i: number): boolean {
  const { domain, integrands } = evidence.job;
  const { min, max } = columnMoments(evidence.evaluations, i);
  if (min < max || evidence.job.probe.isCertain) return false;
  const [low, high] = integrands.boundsOf(i)?.rangeOnSupports ?? [];
  if (low !== undefined && low === high && (low === 0 || domain.weighting === 'none')) return false;
  // Weights that make a varying integrand constant have cancelled it, which is checked as such.
  return domain.weighting === 'none' || min === 0;
}

/** An interval that is known to hold every value of a column. */
export function rangeOf({ job }: Evidence, i: number): readonly number[] {
  const { domain, integrands } = job;
  const range = domain.weighting === 'none' ? integrands.boundsOf(i)?.rangeOnSupports : undefined;
  const tails = domain.weighting === 'none' && !range ? job.probe.tails() : undefined;
  const point = tails?.count ? tails.row(0).point : undefined;
  return range ?? (point && integrands.givesBoolean(i, point) ? [0, 1] : [-Infinity, Infinity]);
}

/** False where the text of an integrand and its variables rule a jump out. */
function mayJump({ domain: { draws, names }, integrands }: Job, i: number): boolean {
  const areSmooth = draws.every(
    ({ variables }) =>
      variables.names.every((name) => names.includes(name)) &&
      variables.groups.every(({ sampler }) => sampler.isSmooth),
  );
  return !areSmooth || integrands.boundsOf(i)?.isPiecewise !== false;
}

/** Whether the text of an integrand allows no value beyond those that were seen. */
export function hasSeenExtremes({ job, evaluations }: Evidence, i: number): boolean {
  const { min, max } = columnMoments(evaluations, i);
  const range = job.domain.weighting === 'none' ? job.integrands.boundsOf(i)?.range : undefined;
  return range !== undefined && min <= range[0] && max >= range[1];
}

/**
 * The standard error, unless the units agree more closely than a jump allows. All of them may have missed a sliver
 * beside it, of probability up to about 4 / n.
 */
export function errorAllowingJumps(evidence: Evidence, i: number): number {
  const { job, evaluations, fit } = evidence;
  const moments = columnMoments(evaluations, i);
  const perEvaluation = scaleOf(evidence) / moments.count;
  const isBelow = (jump: number): boolean => fit.errors[i] < 0.75 * jump * perEvaluation;
  const range = moments.max - moments.min;
  const isDesigned = job.settings.method !== 'plain' || job.settings.antithetic;
  const areSingle = moments.count + job.trainingEvaluations === evidence.n;
  if (!isDesigned || !areSingle || !isBelow(range) || !mayJump(job, i)) return fit.errors[i];
  const jump = hasTwoValues(moments) ? range : Math.min(range, job.probe.jump(i));
  return jump > roundingOf(moments) && isBelow(jump) ? 2 * jump * perEvaluation : fit.errors[i];
}
