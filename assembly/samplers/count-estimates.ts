// Quantiles of counts in single precision, four at a time. Each pass bounds its own error, and gives a negative
// number where that leaves the count in doubt. So it decides how soon a value is found, and never which.
import { BLOCK } from '../block';
import { BINOMIAL, HYPERGEOMETRIC, POISSON } from './count-law';

// A table of laws has a row for each value and these columns, each of 32-bit lanes. All count the rarer outcome.
const COLUMN = 4 * BLOCK + 64;
/** The top half of the word. A pass replaces it with the count. */
export const TOPS = 0;
export const MEANS = COLUMN;
/** The binomial's p. */
export const CHANCES = 2 * COLUMN;
// The hypergeometric's cumulants, as in count-quantile.ts.
export const VARIANCES = 2 * COLUMN;
export const THIRDS = 3 * COLUMN;
export const FOURTHS = 4 * COLUMN;
export const LAWS_BYTES = 5 * COLUMN;

/** The largest mean that searchLaws takes. */
export const SEARCHES_TO: f32 = 24;
/** The least variance for which the expansion's bound holds within LEAST_TAIL. */
const LEAST_VARIANCE: f32 = 4;
/** 2^-13, where the fit of roughQnorm ends. */
const LEAST_TAIL: f32 = 1.0 / 8192;
/** Every search ends sooner than this. */
const MOST_STEPS = 64;
/** 1, 1/2, 1/3, ..., each in four lanes. */
const RECIPROCALS = memory.data(16 * MOST_STEPS, 16);

for (let k = 0; k < MOST_STEPS; k++) v128.store(16 * k, f32x4.splat(1 / ((k + 1) as f32)), RECIPROCALS);

/** @inline */
function all(value: f32): v128 {
  return f32x4.splat(value);
}

/** a * b + c. @inline */
function affine(a: v128, b: v128, c: f32): v128 {
  return f32x4.add(f32x4.mul(a, b), all(c));
}

/** @inline */
function quartic(x: v128, c0: f32, c1: f32, c2: f32, c3: f32, c4: f32): v128 {
  return affine(affine(affine(affine(x, all(c4), c3), x, c2), x, c1), x, c0);
}

/** |qnorm(tail)| to 7e-6, from LEAST_TAIL to 1/2. scripts/rough_qnorm.py fits it. @inline */
function roughQnorm(tail: v128): v128 {
  const s = f32x4.sqrt(f32x4.mul(tail, f32x4.sub(all(1), tail)));
  const above = quartic(s, 9.776283, 2139.1365, 55764.418, 209411.16, 13744.458);
  const below = quartic(s, 1, 287.32617, 10249.919, 68156.05, 88818.3);
  return f32x4.div(f32x4.mul(above, f32x4.sub(all(0.5), tail)), below);
}

/** The normal quantiles of the words, or NaN beyond LEAST_TAIL. */
function toNormals(laws: usize, end: usize): void {
  let at = laws;
  do {
    const tops = v128.load(at, TOPS);
    const folded = v128.xor(tops, i32x4.shr_s(tops, 31));
    const tail = f32x4.mul(f32x4.convert_i32x4_s(folded), all(1.0 / 4294967296));
    const size = v128.or(roughQnorm(tail), f32x4.lt(tail, all(LEAST_TAIL)));
    v128.store(at, v128.or(size, v128.andnot(all(-0.0), tops)), TOPS);
    at += 16;
  } while (at < end);
}

/** `expand` of count-quantile.ts for `count` laws, with its bound widened for rounding. @inline */
export function expandLaws(family: i32, laws: usize, count: i32): void {
  const end = laws + 4 * count;
  toNormals(laws, end);
  let at = laws;
  do {
    const mean = v128.load(at, MEANS);
    let variance = mean;
    let third = all(1);
    let fourth = third;
    if (family === BINOMIAL) {
      const p = v128.load(at, CHANCES);
      const q = f32x4.sub(all(1), p);
      variance = f32x4.mul(mean, q);
      third = f32x4.sub(q, p);
      fourth = affine(f32x4.mul(p, q), all(-6), 1);
    } else if (family === HYPERGEOMETRIC) {
      variance = v128.load(at, VARIANCES);
      third = v128.load(at, THIRDS);
      fourth = v128.load(at, FOURTHS);
    }
    const w = v128.load(at, TOPS);
    const w2 = f32x4.mul(w, w);
    let early = affine(w2, all(1.0 / 6), 1.0 / 3);
    let late = affine(w2, all(-1.0 / 72), -1.0 / 36);
    if (family !== POISSON) {
      early = affine(affine(w2, all(1.0 / 6), -1.0 / 6), third, 0.5);
      late = f32x4.add(
        affine(affine(w2, all(1.0 / 24), -1.0 / 8), fourth, -1.0 / 24),
        f32x4.mul(affine(w2, all(-1.0 / 18), 5.0 / 36), f32x4.mul(third, third)),
      );
    }
    const sd = f32x4.sqrt(variance);
    const x = f32x4.add(f32x4.add(mean, early), f32x4.div(f32x4.mul(w, f32x4.add(variance, late)), sd));
    // Adding 2^23 leaves the nearest whole number in the low bits. A larger x fails by its rounding error.
    const rounded = f32x4.add(x, all(8388608));
    const excess = f32x4.sub(x, f32x4.sub(rounded, all(8388608)));
    const rounding = f32x4.add(f32x4.mul(mean, all(3e-7)), f32x4.mul(sd, all(1e-5)));
    const slack = f32x4.mul(f32x4.sub(f32x4.abs(excess), rounding), variance);
    const isSure = v128.and(
      f32x4.gt(slack, affine(affine(w2, all(1.0 / 96), 1.0 / 48), w2, 1.0 / 24)),
      f32x4.ge(variance, all(LEAST_VARIANCE)),
    );
    const k = i32x4.add(i32x4.sub(rounded, all(8388608)), i32x4.shr_s(excess, 31));
    v128.store(at, v128.or(k, v128.not(isSure)), TOPS);
    at += 16;
  } while (at < end);
}

/** 2^y to 3e-7, for y from -126 to 0. @inline */
function roughExp2(y: v128): v128 {
  const rounded = f32x4.add(y, all(12582912));
  const r = f32x4.mul(f32x4.sub(y, f32x4.sub(rounded, all(12582912))), all(Mathf.LN2));
  const series = affine(affine(quartic(r, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720), r, 1), r, 1);
  return i32x4.add(series, i32x4.shl(rounded, 23));
}

// A search's own columns take the place of the hypergeometric's, which is never searched.
const MASSES = THIRDS;
const MARGINS = FOURTHS;

/**
 * Writes f(0), and u plus a bound on the error of any sum of probabilities. It leaves f(k) / f(k - 1) as
 * MEANS / k - CHANCES. The margin has every bit set where the sums might never reach u.
 * @inline */
function startSearch(family: i32, laws: usize, end: usize): void {
  let at = laws;
  do {
    const mean = v128.load(at, MEANS);
    let exponent = f32x4.mul(mean, all(-Mathf.LOG2E));
    if (family === BINOMIAL) {
      // -log(1 - p) = 2 atanh(z), where z = p / (2 - p). The floor keeps z^2 from the slow subnormal numbers.
      const p = f32x4.pmax(v128.load(at, CHANCES), all(1e-9));
      const scale = f32x4.div(all(2), f32x4.sub(all(2), p));
      const twiceZ = f32x4.mul(p, scale);
      const z2 = f32x4.mul(f32x4.mul(twiceZ, twiceZ), all(0.25));
      const late = quartic(z2, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13);
      exponent = f32x4.mul(f32x4.mul(exponent, scale), affine(affine(late, z2, 1.0 / 3), z2, 1));
      const inverse = f32x4.div(all(1), f32x4.sub(all(1), p));
      v128.store(at, f32x4.mul(f32x4.add(mean, p), inverse), MEANS);
      v128.store(at, f32x4.mul(p, inverse), CHANCES);
    }
    v128.store(at, roughExp2(exponent), MASSES);
    const error = affine(mean, all(family === BINOMIAL ? 1.5e-6 : 6e-7), 2e-6);
    const u = f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(v128.load(at, TOPS), 1)), all(1.0 / 2147483648));
    const margin = f32x4.add(error, error);
    const isTooHigh = f32x4.gt(f32x4.add(u, margin), all(1));
    v128.store(at, v128.andnot(f32x4.add(u, error), isTooHigh), TOPS);
    v128.store(at, v128.or(margin, isTooHigh), MARGINS);
    at += 16;
  } while (at < end);
}

/** f(k) from f(k - 1), where `step` is 16 (k - 1). @inline */
function nextMass(family: i32, mass: v128, rise: v128, fall: v128, step: usize): v128 {
  const ratio = f32x4.mul(rise, v128.load(step, RECIPROCALS));
  return f32x4.mul(mass, family === BINOMIAL ? f32x4.sub(ratio, fall) : ratio);
}

/** Minus the number of negative floats in each lane. @inline */
function negatives(a: v128, b: v128): v128 {
  return i32x4.add(i32x4.shr_s(a, 31), i32x4.shr_s(b, 31));
}

/** Stores the counts whose least rest is clear of the margin. As unsigned integers, negative floats are largest. @inline */
function finishSearch(at: usize, counts: v128, least: v128): void {
  v128.store(at, v128.or(counts, i32x4.le_u(least, v128.load(at, MARGINS))), TOPS);
}

/** Takes probabilities from u, from 0 on, until nothing is left. @inline */
export function searchLaws(family: i32, laws: usize, count: i32): void {
  const end = laws + 4 * count;
  const zeros = all(0);
  // Laws past the count end at once.
  v128.store(end, zeros, TOPS);
  v128.store(end, zeros, MEANS);
  v128.store(end, zeros, CHANCES);
  startSearch(family, laws, end);
  let at = laws;
  do {
    const rise = v128.load(at, MEANS);
    const fall = v128.load(at, CHANCES);
    let mass = v128.load(at, MASSES);
    let rest = f32x4.sub(v128.load(at, TOPS), mass);
    let least = rest;
    // It loses 1 for each negative rest.
    let counts = i32x4.shr_s(rest, 31);
    let step: usize = 0;
    do {
      // A finished lane's probabilities would sink to the subnormal numbers.
      const mass1 = nextMass(family, v128.andnot(mass, i32x4.shr_s(rest, 31)), rise, fall, step);
      const mass2 = nextMass(family, mass1, rise, fall, step + 16);
      const mass3 = nextMass(family, mass2, rise, fall, step + 32);
      mass = nextMass(family, mass3, rise, fall, step + 48);
      const rest1 = f32x4.sub(rest, mass1);
      const rest2 = f32x4.sub(rest1, mass2);
      const rest3 = f32x4.sub(rest2, mass3);
      rest = f32x4.sub(rest3, mass);
      least = i32x4.min_u(least, i32x4.min_u(i32x4.min_u(rest1, rest2), i32x4.min_u(rest3, rest)));
      counts = i32x4.add(counts, i32x4.add(negatives(rest1, rest2), negatives(rest3, rest)));
      step += 64;
    } while (i32x4.bitmask(rest) !== 15 && step < 16 * MOST_STEPS);
    finishSearch(at, i32x4.add(counts, i32x4.splat(((step >> 4) as i32) + 1)), least);
    at += 16;
  } while (at < end);
}
