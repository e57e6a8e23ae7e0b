// Moving, checking and converting blocks.
import { Block, bytesOf } from './block';
import { add, div, mul, mulAdd, splat } from './lanes';

/** out = scale * x + shift. */
export function affineBlock(out: Block, x: Block, count: i32, scale: f64, shift: f64): void {
  const scales = splat(scale);
  const shifts = splat(shift);
  for (const end = x + bytesOf(count); x < end; x += 64, out += 64) {
    v128.store(out, mulAdd(v128.load(x), scales, shifts));
    v128.store(out, mulAdd(v128.load(x, 16), scales, shifts), 16);
    v128.store(out, mulAdd(v128.load(x, 32), scales, shifts), 32);
    v128.store(out, mulAdd(v128.load(x, 48), scales, shifts), 48);
  }
}

/** Copies `count` values or words to place `at` of `out`. */
export function copyTo(out: Block, at: i32, x: Block, count: i32): void {
  memory.copy(out + bytesOf(at), x, bytesOf(count));
}

export function copyBlock(out: Block, x: Block, count: i32): void {
  for (const end = x + bytesOf(count); x < end; x += 64, out += 64) {
    v128.store(out, v128.load(x));
    v128.store(out, v128.load(x, 16), 16);
    v128.store(out, v128.load(x, 32), 32);
    v128.store(out, v128.load(x, 48), 48);
  }
}

/** Repeats the first `period` values until there are `count`. */
export function repeatBlock(x: Block, period: i32, count: i32): void {
  for (let done = period; done < count; done *= 2) copyTo(x, done, x, min(done, count - done));
}

export function multiplyBlocks(out: Block, x: Block, y: Block, count: i32): void {
  for (const end = x + bytesOf(count); x < end; x += 32, y += 32, out += 32) {
    v128.store(out, mul(v128.load(x), v128.load(y)));
    v128.store(out, mul(v128.load(x, 16), v128.load(y, 16)), 16);
  }
}

export function divideBlocks(out: Block, x: Block, y: Block, count: i32): void {
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(out + i, div(v128.load(x + i), v128.load(y + i)));
}

export function divideBlock(out: usize, x: usize, count: i32, divisor: f64): void {
  const divisors = splat(divisor);
  for (let i: usize = 0; i < bytesOf(count); i += 16) v128.store(out + i, div(v128.load(x + i), divisors));
}

/** The index of the first NaN, or -1. */
export function findNaN(x: Block, count: i32): i32 {
  // A sum is NaN if a term is. Opposite infinities and lanes past the count only cost the search below.
  let sums = splat(0);
  for (let at = x; at < x + bytesOf(count); at += 64) {
    const low = add(v128.load(at), v128.load(at, 16));
    sums = add(sums, add(low, add(v128.load(at, 32), v128.load(at, 48))));
  }
  if (i64x2.all_true(f64x2.eq(sums, sums))) return -1;
  for (let i = 0; i < count; i++) if (isNaN(load<f64>(x + bytesOf(i)))) return i;
  return -1;
}

/** 1 if every value is strictly between `low` and `high`, else 0. */
export function allInside(x: Block, count: i32, low: f64, high: f64): i32 {
  const lows = splat(low);
  const highs = splat(high);
  let inside = i64x2.splat(-1);
  // The first value stands in for the lane past an odd count.
  if (count & 1) store<f64>(x + bytesOf(count), load<f64>(x));
  for (const end = x + bytesOf(count); x < end; x += 16) {
    inside = v128.and(inside, v128.and(f64x2.gt(v128.load(x), lows), f64x2.lt(v128.load(x), highs)));
  }
  return i32(i64x2.all_true(inside));
}

/** @inline */
function areWithin(x: v128, mins: v128, maxes: v128): v128 {
  return v128.and(f64x2.ge(x, mins), f64x2.le(x, maxes));
}

/** The index of the first value that is not from `min` to `max`, or -1. */
export function findOutside(x: Block, count: i32, min: f64, max: f64): i32 {
  const mins = splat(min);
  const maxes = splat(max);
  let within = i64x2.splat(-1);
  let sure = count & ~7;
  for (let at = x; at < x + bytesOf(sure); at += 64) {
    const low = v128.and(areWithin(v128.load(at), mins, maxes), areWithin(v128.load(at, 16), mins, maxes));
    const high = v128.and(
      areWithin(v128.load(at, 32), mins, maxes),
      areWithin(v128.load(at, 48), mins, maxes),
    );
    within = v128.and(within, v128.and(low, high));
  }
  if (!i64x2.all_true(within)) sure = 0;
  for (let i = sure; i < count; i++) {
    const value = load<f64>(x + bytesOf(i));
    if (!(value >= min && value <= max)) return i;
  }
  return -1;
}

/** Writes a column into place `column` of each row of `width` values. */
export function scatterColumn(rows: Block, x: Block, count: i32, column: i32, width: i32): void {
  const stride = bytesOf(width);
  let at = rows + bytesOf(column);
  for (const end = x + bytesOf(count); x < end; x += 8, at += stride) store<f64>(at, load<f64>(x));
}

/** The reverse of scatterColumn. */
export function gatherColumn(out: Block, rows: Block, count: i32, column: i32, width: i32): void {
  const stride = bytesOf(width);
  let at = rows + bytesOf(column);
  for (const end = out + bytesOf(count); out < end; out += 8, at += stride) store<f64>(out, load<f64>(at));
}

/** Writes two columns into places `column` and `column + 1`. An odd count also writes the row after the last. */
export function scatterPair(rows: Block, x: Block, y: Block, count: i32, column: i32, width: i32): void {
  const stride = bytesOf(width);
  let at = rows + bytesOf(column);
  for (let i: usize = 0; i < bytesOf(count); i += 16, at += 2 * stride) {
    const a = v128.load(x + i);
    const b = v128.load(y + i);
    v128.store(at, f64x2.shuffle(a, b, 0, 2));
    v128.store(at + stride, f64x2.shuffle(a, b, 1, 3));
  }
}

/** The float next to `end` on the side of `inside`. An infinite end bounds nothing. */
function floatInside(end: f64, inside: f64): f32 {
  const nearest = end as f32;
  if (!isFinite(nearest) || (inside > end ? nearest > end : nearest < end)) return nearest;
  if (nearest === 0) return copysign<f32>(f32.MIN_VALUE, inside > end ? 1 : -1);
  return reinterpret<f32>(reinterpret<i32>(nearest) + (nearest > 0 === inside > end ? 1 : -1));
}

/** Rounds to floats, in place, keeping them strictly between `min` and `max` if any float is. */
export function narrowToFloats(x: Block, count: i32, min: f64, max: f64): void {
  const low = floatInside(min, max);
  const high = floatInside(max, min);
  const hasRoom = min < max && low <= high;
  const lows = f32x4.splat(hasRoom ? low : -Infinity);
  const highs = f32x4.splat(hasRoom ? high : Infinity);
  for (let i: usize = 0; i < bytesOf(count); i += 32) {
    const a = f32x4.demote_f64x2_zero(v128.load(x + i));
    const b = f32x4.demote_f64x2_zero(v128.load(x + i, 16));
    v128.store(x + (i >> 1), f32x4.pmin(f32x4.pmax(i64x2.shuffle(a, b, 0, 2), lows), highs));
  }
}

/** The index of the first value that is not a whole number from `min` to `max`, or -1. */
export function findNotWhole(x: Block, count: i32, min: f64, max: f64): i32 {
  for (let i = 0; i < count; i += 2) {
    const values = v128.load(x + bytesOf(i));
    const nearest = f64x2.pmin(f64x2.pmax(f64x2.nearest(values), splat(min)), splat(max));
    const wrong = i64x2.bitmask(f64x2.ne(values, nearest));
    if (wrong !== 0) return i + ctz(wrong) < count ? i + ctz(wrong) : -1;
  }
  return -1;
}

/** Turns whole numbers into their low 32 bits, in place. Adding 1.5 * 2^52 leaves them in the low half. */
export function narrowToIntegers(x: Block, count: i32): void {
  const shifts = splat(6755399441055744.0);
  for (let i: usize = 0; i < bytesOf(count); i += 32) {
    const a = add(v128.load(x + i), shifts);
    v128.store(x + (i >> 1), i32x4.shuffle(a, add(v128.load(x + i, 16), shifts), 0, 2, 4, 6));
  }
}
