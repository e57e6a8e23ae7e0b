// The standard normal quantile. The split into a centre and tails, and the variable of each, follow Wichura
// (1988), algorithm AS 241; the fits are corrections to a leading term, which damps their rounding errors.
import { BLOCK_BYTES, bytesOf } from '../block';
import { add, div, first, mul, mulAdd, splat, sub } from '../lanes';
import { LN2_NEAREST, QNORM_CENTRE, QNORM_TAIL, ROOT_TWO_PI } from './coefficients';
import { expm1 } from './exp';
import { log, logBlock } from './log';
import { logTailExcess } from './normal';
import { at, choose, flipSign, HALF, INFINITY, magnitude, ONE, TWO } from './pairs';
import { degree7, degree7Block, degree11Of, ratio } from './polynomial';

const CENTRE_RADIUS = 0.425;
const CENTRE = memory.data<f64>([CENTRE_RADIUS, 0.180625]);
/** The tail fit ends at the logarithm of the smallest double. */
const LOWEST_FITTED_LOG = -744.5;
/** Each step gains a factor of x^2, at least 1,400, on a first error of 0.3%. */
const FAR_TAIL_STEPS = 5;

/** The tail probabilities of a block, packed together, and the byte offsets that they came from. */
const TAILS = memory.data(BLOCK_BYTES, 16);
const TAIL_OFFSETS = memory.data(BLOCK_BYTES, 16);
const ROOTS = memory.data(BLOCK_BYTES, 16);
/** The argument of the central fit, which its denominator replaces, and its numerator. */
const BELOW = memory.data(BLOCK_BYTES, 16);
const ABOVE = memory.data(BLOCK_BYTES, 16);

/** @inline */
function centralFrom(q: v128, correction: v128, rootTwoPi: v128): v128 {
  return mul(q, mulAdd(mul(q, q), correction, rootTwoPi));
}

/** qnorm(1/2 + q), for |q| <= CENTRE_RADIUS. */
function central(q: f64): f64 {
  const t = splat(load<f64>(CENTRE, 8) - q * q);
  const t2 = mul(t, t);
  const t4 = mul(t2, t2);
  const correction = div(degree7(QNORM_CENTRE, t, t2, t4), degree7(QNORM_CENTRE + 64, t, t2, t4));
  return first(centralFrom(splat(q), correction, at(ROOT_TWO_PI)));
}

/** @inline */
function tailRoot(logTail: v128): v128 {
  return f64x2.sqrt(f64x2.neg(add(logTail, logTail)));
}

/** @inline */
function tailFrom(s: v128, correction: v128): v128 {
  return choose(f64x2.eq(s, at(INFINITY)), s, sub(s, correction));
}

/** The positive x whose upper tail has this logarithm. */
function tail(logTail: f64): f64 {
  const s = tailRoot(splat(logTail));
  return first(tailFrom(s, ratio(QNORM_TAIL, sub(s, at(TWO)))));
}

/** Solves x^2 / 2 = -logTail - logTailExcess(x) by iteration, in a form that cannot overflow. */
function farTail(logTail: f64): f64 {
  let x = 2 * sqrt(-0.5 * logTail);
  if (x === Infinity) return x;
  for (let step = 0; step < FAR_TAIL_STEPS; step++) x = 2 * sqrt(-0.5 * (logTail + logTailExcess(x)));
  return x;
}

/** Puts the central fit's arguments in BELOW, and packs the tails without a branch. Returns their size in bytes. */
function splitBlock(p: usize, count: i32): usize {
  const half = at(HALF);
  const radius = at(CENTRE);
  const radiusSquared = at(CENTRE, 1);
  let packed: usize = 0;
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const q = sub(v128.load(p + i), half);
    v128.store(i, sub(radiusSquared, mul(q, q)), BELOW);
    const inTail = i64x2.bitmask(f64x2.gt(f64x2.abs(q), radius)) as usize;
    store<u64>(packed, load<u64>(p + i), TAILS);
    store<usize>(packed, i, TAIL_OFFSETS);
    packed += (inTail & 1) << 3;
    store<u64>(packed, load<u64>(p + i, 8), TAILS);
    store<usize>(packed, i + 8, TAIL_OFFSETS);
    packed += (inTail & 2) << 2;
  }
  return packed;
}

/** Replaces the probabilities in TAILS by their quantiles. */
function invertTails(count: i32): void {
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(i, f64x2.pmin(v128.load(i, TAILS), sub(at(ONE), v128.load(i, TAILS))), ROOTS);
  logBlock(ROOTS, ROOTS, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16) v128.store(i, tailRoot(v128.load(i, ROOTS)), ROOTS);
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(i, degree11Of(QNORM_TAIL, sub(v128.load(i, ROOTS), at(TWO))), ABOVE);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const s = v128.load(i, ROOTS);
    const correction = div(v128.load(i, ABOVE), degree11Of(QNORM_TAIL + 96, sub(s, at(TWO))));
    const size = magnitude(tailFrom(s, correction));
    v128.store(i, flipSign(size, sub(v128.load(i, TAILS), at(HALF))), TAILS);
  }
}

/** Takes every value as central, then mends the tails together. */
export function qnormBlock(out: usize, p: usize, count: i32): void {
  const packed = splitBlock(p, count);
  degree7Block(QNORM_CENTRE, ABOVE, BELOW, count);
  degree7Block(QNORM_CENTRE + 64, BELOW, BELOW, count);
  const half = at(HALF);
  const rootTwoPi = at(ROOT_TWO_PI);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const correction = div(v128.load(i, ABOVE), v128.load(i, BELOW));
    v128.store(out + i, centralFrom(sub(v128.load(p + i), half), correction, rootTwoPi));
  }
  invertTails((packed >> 3) as i32);
  for (let i: usize = 0; i < packed; i += 8)
    store<u64>(out + load<usize>(i, TAIL_OFFSETS), load<u64>(i, TAILS));
}

export function qnorm(p: f64): f64 {
  const q = p - 0.5;
  return abs(q) > CENTRE_RADIUS ? copysign(tail(log(min(p, 1 - p))), q) : central(q);
}

/** qnorm(exp(logP)), also where exp(logP) underflows or rounds to 1. */
export function qnormLog(logP: f64): f64 {
  if (logP < LOWEST_FITTED_LOG) return -farTail(logP);
  // exp(logP) - 1/2, without cancellation near the median.
  const q = 0.5 * expm1(logP + load<f64>(LN2_NEAREST) + load<f64>(LN2_NEAREST, 8));
  if (abs(q) <= CENTRE_RADIUS) return central(q);
  return q < 0 ? -tail(logP) : tail(log(-expm1(logP)));
}
