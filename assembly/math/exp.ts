// exp(x) = 2^(k/256) exp(r) with |r| <= log(2) / 512, after Tang (1989), "Table-driven implementation of
// the exponential function in IEEE floating-point arithmetic".
import { BLOCK_BYTES, Block, bytesOf } from '../block';
import { add, first, mul, mulAdd, splat, sub } from '../lanes';
import { EXP, EXP_RATIO, EXP_STEP, EXPM1 } from './coefficients';
import {
  at,
  both,
  choose,
  either,
  firstColumn,
  head,
  isNegative,
  isZero,
  magnitude,
  ONE,
  ROUNDER,
  SIGN_BIT,
  secondColumn,
  UPPER_MAGNITUDE_BITS,
} from './pairs';
import { degree3 } from './polynomial';
import { mendRare, noteRare } from './rare';

const ROWS = 256;
/** Shifts k so that k / 256 lands in the exponent field. */
const TO_EXPONENT = 44;
/** Row j: the bits of 2^(j/256) less j << TO_EXPONENT, then the relative error of its rounding. */
const TABLE = memory.data(ROWS * 16, 16);

const STEPS_PER_UNIT = memory.data<f64>([ROWS / Math.LN2]);
/** Below this magnitude nothing that matters to the result overflows or underflows. */
const ORDINARY = memory.data<f64>([650]);
/** Beyond these the result is 0 or infinite. */
const SATURATED = memory.data<f64>([-750, 750]);
/** 2^-200 and 2^200. */
const RESCALE = memory.data<u64>([0x3370000000000000, 0x4c70000000000000]);
/** Below this expm1 rounds to -1. */
const EXPM1_FLOOR = memory.data<f64>([-40]);

/** The low words of expExtendedBlock's arguments, which its caller writes. */
export const EXP_LOW_WORDS = memory.data(BLOCK_BYTES, 16);
const REMAINDERS = memory.data(BLOCK_BYTES, 16);
const STEPS = memory.data(BLOCK_BYTES, 16);

/** Multiplies up by 2^(1/256), carrying each power as a head and a tail: about 70 bits survive. */
function fillTable(): void {
  const ratioHead = load<f64>(EXP_RATIO);
  const ratioTail = load<f64>(EXP_RATIO, 8);
  let high = 1.0;
  let low = 0.0;
  for (let j = 0; j < ROWS; j++) {
    const power = high + low;
    store<i64>(TABLE + j * 16, reinterpret<i64>(power) - ((j as i64) << TO_EXPONENT));
    store<f64>(TABLE + j * 16, (high - power + low) / power, 8);
    const exact = high * ratioHead;
    const rest = low * ratioHead + power * ratioTail;
    high = first(head(splat(exact + rest)));
    low = exact - high + rest;
  }
}

fillTable();

/** @inline */
function row(k: i32): v128 {
  return v128.load(((k & (ROWS - 1)) as usize) << 4, TABLE);
}

/** k + ROUNDER. @inline */
function roundedSteps(x: v128): v128 {
  return mulAdd(x, at(STEPS_PER_UNIT), at(ROUNDER));
}

/** 2^(k/256), rounded, where `steps` has k in its low bits. @inline */
function scaleOf(steps: v128, left: v128, right: v128): v128 {
  return i64x2.add(firstColumn(left, right), i64x2.shl(steps, TO_EXPONENT));
}

/** 2^(k/256) exp(r), given the rows of k and the coefficients of EXP. @inline */
function combine(steps: v128, r: v128, left: v128, right: v128, c2: v128, c3: v128, c4: v128): v128 {
  const scale = scaleOf(steps, left, right);
  const r2 = mul(r, r);
  const curvature = mulAdd(r2, c4, mulAdd(r, c3, c2));
  return mulAdd(scale, mulAdd(r2, curvature, add(r, secondColumn(left, right))), scale);
}

/** @inline */
function reconstruct(steps: v128, r: v128): v128 {
  const left = row(i32x4.extract_lane(steps, 0));
  const right = row(i32x4.extract_lane(steps, 2));
  return combine(steps, r, left, right, at(EXP), at(EXP, 1), at(EXP, 2));
}

/** x less k times the leading piece of the step, which is exact. @inline */
function reduce(x: v128, k: v128): v128 {
  return sub(x, mul(k, at(EXP_STEP)));
}

/** @inline */
function remainder(high: v128, low: v128, steps: v128): v128 {
  const k = sub(steps, at(ROUNDER));
  return sub(reduce(high, k), sub(mul(k, at(EXP_STEP, 1)), low));
}

/** @inline */
function isOrdinary(x: v128): v128 {
  return f64x2.lt(magnitude(x), at(ORDINARY));
}

/** Works 2^200 nearer to 1, so that only the last product can overflow or underflow. */
function expExtreme(high: v128, low: v128): v128 {
  const clamped = f64x2.pmin(f64x2.pmax(high, at(SATURATED)), at(SATURATED, 1));
  const steps = roundedSteps(clamped);
  const r = remainder(clamped, v128.and(low, f64x2.eq(clamped, high)), steps);
  const factor = choose(isNegative(high), at(RESCALE), at(RESCALE, 1));
  const offset = i64x2.shr_s(i64x2.sub(factor, at(ONE)), TO_EXPONENT);
  return mul(reconstruct(i64x2.sub(steps, offset), r), factor);
}

/** exp(high + low), for |low| below 6e-5. `low` is ignored where the result saturates. */
export function expExtended(high: v128, low: v128): v128 {
  if (!both(isOrdinary(high))) return expExtreme(high, low);
  const steps = roundedSteps(high);
  return reconstruct(steps, remainder(high, low, steps));
}

/** @inline */
export function expPair(x: v128): v128 {
  return expExtended(x, splat(0));
}

/** expm1 of an x from EXPM1_FLOOR to ORDINARY, but for the sign of 0. @inline */
function combineLessOne(steps: v128, rHigh: v128, rLow: v128, left: v128, right: v128): v128 {
  const scale = scaleOf(steps, left, right);
  const tail = secondColumn(left, right);
  const r = sub(rHigh, rLow);
  const r2 = mul(r, r);
  // With s = scale, s exp(r) - 1 = (s - 1) + r + (s - 1) r + s (exp(r) - 1 - r), summed from the right.
  const excess = sub(scale, at(ONE));
  const curvature = mulAdd(r2, degree3(EXPM1, r, r2), mulAdd(tail, r, tail));
  const small = mulAdd(excess, r, sub(mul(scale, curvature), rLow));
  return add(excess, add(rHigh, small));
}

export function expm1Pair(x: v128): v128 {
  const clamped = f64x2.pmax(x, at(EXPM1_FLOOR));
  const steps = roundedSteps(clamped);
  const k = sub(steps, at(ROUNDER));
  const left = row(i32x4.extract_lane(steps, 0));
  const right = row(i32x4.extract_lane(steps, 2));
  const near = combineLessOne(steps, reduce(clamped, k), mul(k, at(EXP_STEP, 1)), left, right);
  const result = choose(isZero(x), x, near);
  const large = f64x2.gt(x, at(ORDINARY));
  return either(large) ? choose(large, expPair(x), result) : result;
}

/** @inline */
function storeReconstructed(out: usize, i: usize, c2: v128, c3: v128, c4: v128): void {
  const left = row(load<u8>(i, STEPS));
  const right = row(load<u8>(i, STEPS + 8));
  v128.store(out + i, combine(v128.load(i, STEPS), v128.load(i, REMAINDERS), left, right, c2, c3, c4));
}

/** The second pass over a block, which turns the remainders into results. */
function reconstructBlock(out: usize, count: i32): void {
  const c2 = at(EXP);
  const c3 = at(EXP, 1);
  const c4 = at(EXP, 2);
  for (let i: usize = 0; i < bytesOf(count); i += 32) {
    storeReconstructed(out, i, c2, c3, c4);
    storeReconstructed(out, i + 16, c2, c3, c4);
  }
}

function noteExtremes(x: usize, count: i32): usize {
  let noted: usize = 0;
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    if (!both(isOrdinary(v128.load(x + i)))) noted = noteRare(noted, i, v128.load(x + i));
  return noted;
}

/** The first pass. It returns the size of its notes on rare pairs. @inline */
function reduceBlock(x: usize, count: i32, extended: bool): usize {
  const stepsPerUnit = at(STEPS_PER_UNIT);
  const rounder = at(ROUNDER);
  const stepHigh = at(EXP_STEP);
  const stepLow = at(EXP_STEP, 1);
  const upperBits = at(UPPER_MAGNITUDE_BITS);
  let largest = splat(0);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const high = v128.load(x + i);
    const steps = mulAdd(high, stepsPerUnit, rounder);
    const k = sub(steps, rounder);
    const correction = extended ? sub(mul(k, stepLow), v128.load(i, EXP_LOW_WORDS)) : mul(k, stepLow);
    v128.store(i, steps, STEPS);
    v128.store(i, sub(sub(high, mul(k, stepHigh)), correction), REMAINDERS);
    largest = i32x4.max_s(largest, v128.and(high, upperBits));
  }
  return both(isOrdinary(largest)) ? 0 : noteExtremes(x, count);
}

export function expBlock(out: Block, x: Block, count: i32): void {
  const noted = reduceBlock(x, count, false);
  reconstructBlock(out, count);
  if (noted) mendRare((high) => expExtreme(high, splat(0)), out, noted);
}

/** expExtended over a block of high words and EXP_LOW_WORDS. */
export function expExtendedBlock(out: usize, highWords: usize, count: i32): void {
  const noted = reduceBlock(highWords, count, true);
  reconstructBlock(out, count);
  if (noted) mendRare((high, offset) => expExtreme(high, v128.load(offset, EXP_LOW_WORDS)), out, noted);
}

export function expm1Block(out: usize, x: usize, count: i32): void {
  let noted: usize = 0;
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const value = v128.load(x + i);
    const clamped = f64x2.pmax(value, at(EXPM1_FLOOR));
    const steps = roundedSteps(clamped);
    const k = sub(steps, at(ROUNDER));
    v128.store(i, steps, STEPS);
    v128.store(i, reduce(clamped, k), REMAINDERS);
    v128.store(i, mul(k, at(EXP_STEP, 1)), EXP_LOW_WORDS);
    if (either(f64x2.gt(value, at(ORDINARY)))) noted = noteRare(noted, i, value);
  }
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const left = row(load<u8>(i, STEPS));
    const right = row(load<u8>(i, STEPS + 8));
    const rHigh = v128.load(i, REMAINDERS);
    const result = combineLessOne(v128.load(i, STEPS), rHigh, v128.load(i, EXP_LOW_WORDS), left, right);
    // The result has the sign of its argument, which matters at -0.
    v128.store(out + i, v128.or(result, v128.and(v128.load(x + i), at(SIGN_BIT))));
  }
  if (noted) mendRare((rare) => expm1Pair(rare), out, noted);
}

export function exp(x: f64): f64 {
  return first(expPair(splat(x)));
}

export function expm1(x: f64): f64 {
  return first(expm1Pair(splat(x)));
}
