// The quantile of a Poisson, binomial or hypergeometric law, in doubles. It defines the counts that are drawn by
// word: the vector passes and the tables answer only where they are sure to agree with it.
import { first, splat } from '../lanes';
import { exp, qnorm } from '../math';
import {
  BINOMIAL,
  logMass,
  massAtZero,
  mean,
  POISSON,
  ratioAbove,
  ratioBelow,
  skew,
  spread,
  useBinomial,
  useHypergeometric,
  usePoisson,
} from './count-law';

/** From this variance the expansion's bound holds as far out as a uniform reaches. */
export const EXPANDS_FROM: f64 = 64;
/** From this variance, 2^30, the expansion is within 3e-16 of the cdf, and is taken as it is. It affects the values. */
const EXACT_FROM: f64 = 1073741824;
/** A search from 0 is quicker below this mean than the sum of a tail. */
const SEARCHES_BELOW: f64 = 256;
/** Far above the rounding error of a running sum of probabilities. */
export const SUM_MARGIN: f64 = 1e-11;
const MOST_STEPS: f64 = 512;

// The law in use counts the rarer outcome, k. The value is |origin - k|, which falls with k if the law is flipped.
export let origin: f64 = 0;
export let isFlipped = false;

// Its variance, and its third and fourth cumulants over the variance.
export let variance: f64 = 0;
export let third: f64 = 0;
export let fourth: f64 = 0;

function useUrn(successes: f64, failures: f64, draws: f64): void {
  const population = successes + failures;
  const rarer = min(successes, failures);
  const part = min(draws, population - draws);
  const countsFailures = rarer < successes;
  const countsLeft = part < draws;
  isFlipped = countsFailures !== countsLeft;
  origin = select(select(rarer - draws, draws, countsLeft), select(rarer, 0, countsLeft), countsFailures);
  // An empty urn gives 0, as one with a single failure does.
  useHypergeometric(rarer, max(population - rarer, 1), part);
  // The cumulants are not used for so small a population.
  const e = 1 / max(population, 4);
  const kinds = rarer * e * (1 - rarer * e);
  const parts = part * e * (1 - part * e);
  const common = 1 / ((1 - e) * (1 - 2 * e) * (1 - 3 * e));
  variance = spread * (1 - 2 * e) * (1 - 3 * e) * common;
  third = skew * (1 - e) * (1 - 3 * e) * common;
  fourth = ((1 + e - 6 * (kinds + parts)) * (1 - e) + 6 * kinds * parts * (5 - 6 * e)) * common;
}

/** For any valid parameters: lambda; size and prob; or successes, failures and draws. @inline */
export function useCount(family: i32, a: f64, b: f64, c: f64): void {
  if (family === POISSON) {
    usePoisson(a);
    isFlipped = false;
    origin = 0;
    variance = a;
    third = fourth = 1;
  } else if (family === BINOMIAL) {
    isFlipped = b > 0.5;
    origin = select(a, 0, isFlipped);
    const p = select(1 - b, b, isFlipped);
    useBinomial(a, p);
    variance = spread;
    third = skew;
    fourth = 1 - 6 * p * (1 - p);
  } else useUrn(a, b, c);
}

/** f(k + 1) / f(k). @inline */
export function stepUp(k: f64): f64 {
  return first(ratioAbove(splat(k))) / first(ratioBelow(splat(k + 1)));
}

/** f(k - 1) / f(k). @inline */
function stepDown(k: f64): f64 {
  return first(ratioBelow(splat(k))) / first(ratioAbove(splat(k - 1)));
}

/**
 * The whole part of the Cornish-Fisher expansion at w = qnorm(u), or -1 if its error could change that. The bound is
 * 5/3 of the one in Giles (2016), "Approximation of the inverse Poisson cumulative distribution function", so that it
 * covers all three laws. test/count-quantiles.test.js tries both sides of their steps.
 * @inline */
export function expand(w: f64): f64 {
  const sd = sqrt(variance);
  const inverse = 1 / sd;
  const w2 = w * w;
  const late = (fourth * (w2 - 3) - 1) * (1.0 / 24) - third * third * (2 * w2 - 5) * (1.0 / 36);
  const whole = floor(mean);
  const x = mean - whole + 0.5 + third * (w2 - 1) * (1.0 / 6) + w * (sd + late * inverse);
  const error = (4 + w2 * (2 + w2)) * (1.0 / 96) * inverse * inverse + mean * 1e-15;
  const isSure = variance >= EXACT_FROM || abs(x - nearest(x)) > error;
  return isSure ? whole + floor(x) : -1;
}

/** Adds probabilities from 0 until they reach u. It gives -1 if rounding could matter. */
function search(u: f64): f64 {
  let mass = massAtZero();
  let rest = u + SUM_MARGIN;
  for (let k: f64 = 0; k < MOST_STEPS; k++) {
    if (rest <= mass) return k;
    rest -= mass;
    if (rest < 2 * SUM_MARGIN) break;
    mass *= stepUp(k);
  }
  return -1;
}

/** Goes out into the tail on u's side until the rest is negligible, and adds probabilities on the way back. */
function sumTail(u: f64): f64 {
  const tail = min(u, 1 - u);
  const negligible = (1e-17 * tail) / sqrt(1 + variance);
  let k = floor(mean);
  let mass = exp(logMass(k));
  if (u < 0.5) {
    for (; k > 0 && mass > negligible; k--) mass *= stepDown(k);
    for (let sum = mass; sum < tail; sum += mass) mass *= stepUp(k++);
  } else {
    for (let next = mass * stepUp(k); next > negligible; next *= stepUp(++k)) mass = next;
    for (let sum = mass; sum <= tail && k > 0; sum += mass) mass *= stepDown(k--);
  }
  return k;
}

/** The value at u of the law in use. */
export function countAt(u: f64): f64 {
  const own = isFlipped ? 1 - u : u;
  let k: f64 = mean > 0 ? -1 : 0;
  if (variance >= EXPANDS_FROM) k = expand(isFlipped ? -qnorm(u) : qnorm(u));
  if (k < 0 && mean < SEARCHES_BELOW) k = search(own);
  return abs(origin - (k < 0 ? sumTail(own) : k));
}
