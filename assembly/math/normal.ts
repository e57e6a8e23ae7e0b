// The standard normal density and distribution function. A tail is the density over the hazard rate.
import { BLOCK_BYTES, bytesOf } from '../block';
import { add, div, first, mul, splat, sub } from '../lanes';
import { HAZARD, HAZARD_START, NORMAL_PEAK, ROOT_TWO_PI } from './coefficients';
import { EXP_LOW_WORDS, expExtended, expExtendedBlock } from './exp';
import { log, log1p } from './log';
import { at, choose, head, isNegative, magnitude, ONE } from './pairs';
import { degree11Of, ratio } from './polynomial';

const MINUS_HALF = memory.data<f64>([-0.5]);
/** Beyond this the hazard rate rounds to x. */
const HAZARD_IS_LINEAR = memory.data<f64>([1e9]);

const BELLS = memory.data(BLOCK_BYTES, 16);
const BOUNDED = memory.data(BLOCK_BYTES, 16);
const QUOTIENTS = memory.data(BLOCK_BYTES, 16);

/** -x^2 / 2 in two words: in one, its rounding would cost hundreds of ULP in the far tails. @inline */
function exponentHigh(xHead: v128, minusHalf: v128): v128 {
  return mul(mul(xHead, minusHalf), xHead);
}

/** @inline */
function exponentLow(x: v128, xHead: v128, minusHalf: v128): v128 {
  return mul(mul(sub(x, xHead), minusHalf), add(x, xHead));
}

function dnormPair(x: v128): v128 {
  const high = exponentHigh(head(x), at(MINUS_HALF));
  return mul(expExtended(high, exponentLow(x, head(x), at(MINUS_HALF))), at(NORMAL_PEAK));
}

/** @inline */
function bound(x: v128): v128 {
  return f64x2.pmin(x, at(HAZARD_IS_LINEAR));
}

/** The hazard rate, given the ratio of HAZARD's polynomials at bound(x). @inline */
function hazardFromRatio(x: v128, quotient: v128): v128 {
  return add(x, sub(at(HAZARD_START), mul(bound(x), quotient)));
}

/** dnorm(x) / pnorm(-x), for x >= 0. @inline */
function hazard(x: v128): v128 {
  return hazardFromRatio(x, ratio(HAZARD, bound(x)));
}

/** @inline */
function pnormFromTail(x: v128, tail: v128): v128 {
  return choose(isNegative(x), tail, sub(at(ONE), tail));
}

/** -log(pnorm(-x)) - x^2 / 2, for x >= 0. */
export function logTailExcess(x: f64): f64 {
  return log(first(mul(hazard(splat(x)), at(ROOT_TWO_PI))));
}

/** exp(-x^2 / 2). */
function bellBlock(out: usize, x: usize, count: i32): void {
  const minusHalf = at(MINUS_HALF);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const value = v128.load(x + i);
    const valueHead = head(value);
    v128.store(i, exponentLow(value, valueHead, minusHalf), EXP_LOW_WORDS);
    v128.store(out + i, exponentHigh(valueHead, minusHalf));
  }
  expExtendedBlock(out, out, count);
}

export function dnormBlock(out: usize, x: usize, count: i32): void {
  bellBlock(out, x, count);
  const peak = at(NORMAL_PEAK);
  for (let i: usize = 0; i < bytesOf(count); i += 16) v128.store(out + i, mul(v128.load(out + i), peak));
}

export function pnormBlock(out: usize, x: usize, count: i32): void {
  bellBlock(BELLS, x, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const bounded = bound(magnitude(v128.load(x + i)));
    v128.store(i, bounded, BOUNDED);
    v128.store(i, degree11Of(HAZARD, bounded), QUOTIENTS);
  }
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(i, div(v128.load(i, QUOTIENTS), degree11Of(HAZARD + 96, v128.load(i, BOUNDED))), QUOTIENTS);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const value = v128.load(x + i);
    const rate = hazardFromRatio(magnitude(value), v128.load(i, QUOTIENTS));
    v128.store(out + i, pnormFromTail(value, div(mul(v128.load(i, BELLS), at(NORMAL_PEAK)), rate)));
  }
}

export function dnorm(x: f64): f64 {
  return first(dnormPair(splat(x)));
}

export function pnorm(x: f64): f64 {
  return first(pnormFromTail(splat(x), div(dnormPair(splat(x)), hazard(splat(abs(x))))));
}

/** log(pnorm(x)), also where pnorm(x) underflows or rounds to 1. */
export function logPnorm(x: f64): f64 {
  return x < 0 ? -0.5 * x * x - logTailExcess(-x) : log1p(0 - pnorm(-x));
}
