// The law of a count, as the samplers need it. One law is in use at a time: a `use` function sets it.
import { add, first, mul, mulAdd, second, splat, sub } from '../lanes';
import { exp, log, log1p } from '../math';
import { logBinomialTerm, logPoissonTerm, stirlingError } from '../math/saddle-point';

export const POISSON = 1;
export const BINOMIAL = 2;
const NEGATIVE_BINOMIAL = 3;
export const HYPERGEOMETRIC = 4;

let family = 0;
// The parameters: lambda; size, p and q; or successes, failures and draws.
let a: f64 = 0;
let b: f64 = 0;
let c: f64 = 0;

export let mean: f64 = 0;
/** The variance; for the hypergeometric, that times 1 - 1 / population. */
export let spread: f64 = 0;
/** The third cumulant over the variance, to the same order. The negative binomial has no use for it. */
export let skew: f64 = 0;
export let greatest: f64 = 0;

// The ratio f(k + 1) / f(k) is (rise + riseSlope k) / (k + 1), times a further factor for the hypergeometric.
// It is exactly 0 at the greatest value.
let rise: f64 = 0;
let riseSlope: f64 = 0;

/** @inline */
function name(newFamily: i32, newA: f64, newB: f64, newC: f64): void {
  family = newFamily;
  a = newA;
  b = newB;
  c = newC;
}

export function usePoisson(lambda: f64): void {
  name(POISSON, lambda, 0, 0);
  mean = spread = rise = lambda;
  riseSlope = 0;
  skew = 1;
  greatest = Infinity;
}

/** For p <= 1/2. */
export function useBinomial(size: f64, p: f64): void {
  name(BINOMIAL, size, p, 1 - p);
  mean = size * p;
  spread = mean * c;
  skew = c - p;
  greatest = size;
  riseSlope = -p / c;
  rise = -size * riseSlope;
}

export function useNegativeBinomial(size: f64, p: f64, q: f64): void {
  name(NEGATIVE_BINOMIAL, size, p, q);
  rise = size * q;
  riseSlope = q;
  mean = rise / p;
  spread = mean / p;
}

/** For successes and draws that are each at most half the population. */
export function useHypergeometric(successes: f64, failures: f64, draws: f64): void {
  name(HYPERGEOMETRIC, successes, failures, draws);
  const p = successes / (successes + failures);
  const share = draws / (successes + failures);
  mean = draws * p;
  spread = mean * (1 - p) * (1 - share);
  skew = (1 - 2 * p) * (1 - 2 * share);
  greatest = min(successes, draws);
  rise = successes;
  riseSlope = -1;
}

/** f(k + 1) / f(k) is this over ratioBelow(k + 1), in each lane. @inline */
export function ratioAbove(k: v128): v128 {
  const factor = mulAdd(splat(riseSlope), k, splat(rise));
  return family === HYPERGEOMETRIC ? mul(factor, sub(splat(c), k)) : factor;
}

/** @inline */
export function ratioBelow(next: v128): v128 {
  return family === HYPERGEOMETRIC ? mul(next, add(splat(b - c), next)) : next;
}

export function logMass(k: f64): f64 {
  if (family === POISSON) return logPoissonTerm(k, a);
  if (family === BINOMIAL) return logBinomialTerm(k, a - k, b, c);
  if (family === NEGATIVE_BINOMIAL) return logBinomialTerm(a, k, b, c) + log(a / (a + k));
  const left = a + b - c;
  const p = c / (a + b);
  const q = left / (a + b);
  return (
    logBinomialTerm(k, a - k, p, q) + logBinomialTerm(c - k, b - c + k, p, q) - logBinomialTerm(c, left, p, q)
  );
}

/** The deviance of a count of 16 or more from a mean less than 1 above or below it, plus its Stirling error. @inline */
function centralError(count: f64, meanAbove: f64): f64 {
  const v = meanAbove / (2 * count + meanAbove);
  const w = v * v;
  const series = w * (1.0 / 3 + w * (1.0 / 5 + w * (1.0 / 7 + w * (1.0 / 9))));
  return v * (meanAbove - 2 * count * series) + stirlingError(count);
}

/** exp(x) for |x| below 0.08, by Taylor's series. @inline */
function expNearZero(x: f64): f64 {
  const w = x * x;
  const late = 1.0 / 24 + x * (1.0 / 120) + w * (1.0 / 720 + x * (1.0 / 5040) + w * (1.0 / 40320));
  return 1 + (x + w * (0.5 + x * (1.0 / 6)) + w * w * late);
}

/** f(k), where k is 0 or the whole part of a mean of 16 or more. A draw with new parameters waits on this. @inline */
export function startingMass(k: f64): f64 {
  if (family > BINOMIAL) return exp(logMass(k));
  if (k === 0) return exp(family === POISSON ? -a : a * log1p(-b));
  let error = centralError(k, mean - k);
  let variance = k;
  if (family === BINOMIAL) {
    error += centralError(a - k, k - mean) - stirlingError(a);
    variance *= (a - k) / a;
  }
  return expNearZero(-error) * sqrt(0.5 / Math.PI / variance);
}

/** The hypergeometric's f(0), sooner than by logMass. */
function massOfNone(): f64 {
  const population = a + b;
  const fewer = min(a, c);
  if (fewer <= 32) {
    // Each of the fewer misses all of the others. The unit keeps the two products from overflowing.
    const unit = splat(1 / population);
    let left = f64x2(population - max(a, c), population);
    let products = splat(1);
    for (let i: f64 = 0; i < fewer; i++, left = sub(left, splat(1)))
      products = mul(products, mul(left, unit));
    return first(products) / second(products);
  }
  const neither = b - c;
  if (neither === 0) return exp(logMass(0));
  const errors =
    stirlingError(b) + stirlingError(population - c) - stirlingError(population) - stirlingError(neither);
  return exp(
    (neither + 0.5) * log1p(mean / neither) +
      c * log1p(-a / population) +
      a * log1p(-c / population) +
      errors,
  );
}

/** f(0), to a relative 1e-12 for a mean below 256. @inline */
export function massAtZero(): f64 {
  return family === HYPERGEOMETRIC ? massOfNone() : startingMass(0);
}

/** The size of what writeKey writes. */
export const KEY_BYTES = 32;

export function writeKey(key: usize): void {
  store<f64>(key, a);
  store<f64>(key, b, 8);
  store<f64>(key, c, 16);
  store<i32>(key, family, 24);
}

/** @inline */
export function hasKey(key: usize): bool {
  return (
    load<f64>(key) === a &&
    load<f64>(key, 8) === b &&
    load<f64>(key, 16) === c &&
    load<i32>(key, 24) === family
  );
}
