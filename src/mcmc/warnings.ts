// Reasons to doubt a fit. Each kind is given once, with the quantities that show it most.
import { log } from '../engine/math.js';
import type { ChainReport, Method, PosteriorSummary } from './result.js';

/** What to try, in the options of one sampler. */
export interface Remedies {
  readonly disagreement: string;
  readonly slowMixing: string;
  /** For a sampler that follows trajectories. */
  readonly divergence?: string;
  readonly saturation?: string;
}

type Summaries = ReadonlyMap<string, PosteriorSummary>;
type Finding = readonly [name: string, value: number];

/** With fewer draws in a chain, its halves are too short to estimate an autocorrelation. */
const FEWEST_DRAWS = 12;
/** Vehtari et al. (2021) ask for 100 for each of four chains. More chains need no more in all. */
const [ESS_PER_CHAIN, ENOUGH_ESS] = [100, 400];
/** A trajectory that is cut short is still valid, so a few cost nothing. */
const MOST_SATURATED = 0.01;
const MOST_NAMED = 3;

/**
 * The usual limit of 1.01, for up to 10 quantities. By chance alone, the largest excess over 1 grows about as the
 * logarithm of their number, and so does the limit: it is 1.02 for 1,000.
 */
function rHatLimit(quantities: number): number {
  return 1.01 + 0.005 * Math.max(0, log(quantities) / Math.LN10 - 1);
}

function listed(items: readonly string[]): string {
  const shown =
    items.length > MOST_NAMED ? [...items.slice(0, MOST_NAMED), `${items.length - MOST_NAMED} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown[0];
}

/** The quantities whose measure is above `limit`, the worst first. NaN is above nothing. */
function above(
  summaries: Summaries,
  limit: number,
  measure: (summary: PosteriorSummary) => number,
): Finding[] {
  return Array.from(summaries, ([name, summary]): Finding => [name, measure(summary)])
    .filter(([, value]) => value > limit)
    .sort((a, b) => b[1] - a[1]);
}

function aboutTransitions({ sampling, remedies }: Method, chains: readonly ChainReport[]): string[] {
  const total = sampling.chains * sampling.draws;
  const [divergences, saturated] = (['divergences', 'saturated'] as const).map((key) =>
    chains.reduce((sum, chain) => sum + chain[key], 0),
  );
  const warnings: string[] = [];
  if (divergences > 0)
    warnings.push(
      `${divergences} of ${total} transitions ${divergences > 1 ? 'were' : 'was'} divergent: the sampler met a part of the posterior too sharply curved for its steps, and the draws may miss that part. ${remedies.divergence}`,
    );
  if (saturated > MOST_SATURATED * total)
    warnings.push(
      `${saturated} of ${total} transitions reached the maximum tree depth, so the chains move slowly. ${remedies.saturation}`,
    );
  return warnings;
}

function aboutMixing({ sampling, remedies, unknowns }: Method, summaries: Summaries): string[] {
  if (sampling.draws < FEWEST_DRAWS)
    return [
      `The chains are too short to estimate an effective sample size or to show that they converged. Raise draws from ${sampling.draws} to some hundreds.`,
    ];
  const warnings: string[] = [];
  const stuck = unknowns.filter((name) => summaries.get(name)?.sd === 0);
  if (stuck.length > 0)
    warnings.push(
      `The chains never moved in ${listed(stuck)}, so the draws say nothing of its spread. Look for a density that is positive at one point only, or that is narrower than a double can resolve.`,
    );
  const limit = rHatLimit(summaries.size);
  const apart = above(summaries, limit, ({ rHat }) => rHat);
  if (apart.length > 0) {
    const subject = sampling.chains > 1 ? 'The chains' : 'The two halves of the chain';
    const values = listed(apart.map(([name, rHat]) => `${rHat.toFixed(3)} for ${name}`));
    warnings.push(
      `${subject} disagree, so the fit has not converged: R-hat is ${values}, and should be below ${Number(limit.toFixed(3))}. ${remedies.disagreement}`,
    );
  }
  const enough = Math.min(ENOUGH_ESS, ESS_PER_CHAIN * sampling.chains);
  const scarce = above(summaries, -enough, ({ ess, essTail }) => -Math.min(ess, essTail || Infinity));
  if (scarce.length > 0) {
    const values = listed(scarce.map(([name, negated]) => `${Math.floor(-negated)} for ${name}`));
    warnings.push(
      `The effective sample size (ESS), in the bulk or the tails, is only ${values}. Below ${enough}, means, quantiles and their errors are unreliable. ${remedies.slowMixing}`,
    );
  }
  return warnings;
}

function aboutValues(summaries: Summaries): string[] {
  const names = [...summaries].filter(([, { mean }]) => !Number.isFinite(mean)).map(([name]) => name);
  if (names.length === 0) return [];
  return [
    `Some draws of ${listed(names)} are NaN or infinite, so there is no mean or sd. Look for an overflow, a division by 0, or the log or the root of a negative number.`,
  ];
}

export function warningsOf(method: Method, summaries: Summaries, chains: readonly ChainReport[]): string[] {
  return [...aboutTransitions(method, chains), ...aboutMixing(method, summaries), ...aboutValues(summaries)];
}
