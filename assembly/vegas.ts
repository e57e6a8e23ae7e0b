// The map of adaptive integration, and the sums that train it. Counts are even, and may exceed a block.
import { Block, bytesOf } from './block';
import { add, div, first, mul, mulAdd, second, splat, sub } from './lanes';

const HALF_ULP: f64 = 1 / 9007199254740992.0;
/** Adding it rounds a small double to a whole number, and leaves that in the low bits. */
const WHOLE_SHIFT: f64 = 6755399441055744.0;
const CONSTANTS = memory.data<f64>(
  [0.5, 0.5, WHOLE_SHIFT, WHOLE_SHIFT, HALF_ULP, HALF_ULP, 1 - HALF_ULP, 1 - HALF_ULP],
  16,
);
const MOST_BINS = 128;
const REFLECTED = memory.data(3 * 8 * MOST_BINS, 16);

/** @inline */
function total(lanes: v128): f64 {
  return first(lanes) + second(lanes);
}

/**
 * Sends uniforms through a spline, and multiplies their weights by its slope. The table has the four coefficients of a
 * cubic for each of `bins` equal parts of (0, 1), a power of 2. Any count will do.
 */
export function mapUniforms(u: Block, weights: Block, count: i32, table: Block, bins: i32): void {
  const scale = splat(bins);
  const half = v128.load(CONSTANTS);
  const shift = v128.load(CONSTANTS, 16);
  const least = v128.load(CONSTANTS, 32);
  const most = v128.load(CONSTANTS, 48);
  const mask = bins - 1;
  const end = u + bytesOf(count);
  do {
    const place = mul(v128.load(u), scale);
    // A place on an edge may go to either bin, since they agree there.
    const indices = add(sub(place, half), shift);
    const t = sub(place, sub(indices, shift));
    const left = table + ((i32x4.extract_lane(indices, 0) & mask) << 5);
    const right = table + ((i32x4.extract_lane(indices, 2) & mask) << 5);
    const c0 = v128.load64_lane(right, v128.load64_zero(left), 1);
    const c1 = v128.load64_lane(right, v128.load64_zero(left, 8), 1, 8);
    const c2 = v128.load64_lane(right, v128.load64_zero(left, 16), 1, 16);
    const c3 = v128.load64_lane(right, v128.load64_zero(left, 24), 1, 24);
    // Horner's rule for the cubic and its derivative together.
    const top = mul(c3, t);
    const linear = add(top, c2);
    const quadratic = mulAdd(linear, t, c1);
    const slope = mulAdd(add(top, linear), t, quadratic);
    const x = mulAdd(quadratic, t, c0);
    v128.store(u, f64x2.pmin(f64x2.pmax(x, least), most));
    v128.store(weights, mul(v128.load(weights), mul(slope, scale)));
    u += 16;
    weights += 16;
  } while (u < end);
}

/** Replaces values by their sizes as shares of the largest, and returns the sum of those: 0 if all are 0. */
export function toRelativeSizes(x: Block, count: i32): f64 {
  const end = x + bytesOf(count);
  let tops = splat(0);
  for (let at = x; at < end; at += 16) tops = f64x2.pmax(tops, f64x2.abs(v128.load(at)));
  const top = max(first(tops), second(tops));
  if (top === 0) return 0;
  const scale = splat(1 / max(top, f64.MIN_NORMAL_VALUE));
  // Subnormal numbers are slow.
  const least = splat(f64.MIN_NORMAL_VALUE);
  let sum = splat(0);
  for (let at = x; at < end; at += 16) {
    const size = mul(f64x2.abs(v128.load(at)), scale);
    const kept = v128.and(size, f64x2.gt(size, least));
    v128.store(at, kept);
    sum = add(sum, kept);
  }
  return total(sum);
}

export function sumOfSquares(x: Block, count: i32): f64 {
  let sum = splat(0);
  for (const end = x + bytesOf(count); x < end; x += 16) sum = mulAdd(v128.load(x), v128.load(x), sum);
  return total(sum);
}

/** Writes (x / weight)^(2^-roots), for x from 0 to 1. */
export function rootsOfRatios(out: Block, x: Block, weights: Block, count: i32, roots: i32): void {
  const bytes = bytesOf(count);
  const least = splat(1e-300);
  for (let i: usize = 0; i < bytes; i += 16)
    v128.store(out + i, div(v128.load(x + i), f64x2.pmax(v128.load(weights + i), least)));
  for (; roots > 0; roots--)
    for (let at = out; at < out + bytes; at += 16) v128.store(at, f64x2.sqrt(v128.load(at)));
}

export function addMultiple(out: Block, x: Block, count: i32, factor: f64): void {
  const factors = splat(factor);
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(out + i, mulAdd(v128.load(x + i), factors, v128.load(out + i)));
}

/** Adds each mass to the one of `bins` equal parts of (0, 1) that holds its uniform. */
export function addToBins(sums: Block, bins: i32, u: Block, masses: Block, count: i32): void {
  const scale = splat(bins);
  const end = u + bytesOf(count);
  do {
    const indices = add(f64x2.floor(mul(v128.load(u), scale)), splat(WHOLE_SHIFT));
    const left = sums + bytesOf(i32x4.extract_lane(indices, 0));
    const right = sums + bytesOf(i32x4.extract_lane(indices, 2));
    store<f64>(left, load<f64>(left) + load<f64>(masses));
    store<f64>(right, load<f64>(right) + load<f64>(masses, 8));
    u += 16;
    masses += 16;
  } while (u < end);
}

/**
 * Smooths x with weights 1/4, 1/2 and 1/4 at a distance of `step` bins, reflecting at the ends. Writes the detail that
 * this took away, and returns its sum of squares.
 */
export function peelDetail(x: Block, detail: Block, bins: i32, step: i32): f64 {
  const bytes = bytesOf(bins);
  const reach = bytesOf(step);
  const copy = REFLECTED + bytes;
  memory.copy(copy, x, bytes);
  for (let i: usize = 0; i < reach; i += 8) {
    store<f64>(copy - 8 - i, load<f64>(x + i));
    store<f64>(copy + bytes + i, load<f64>(x + bytes - 8 - i));
  }
  for (let i: usize = 0; i < bytes; i += 16) {
    const own = v128.load(copy + i);
    const sides = add(v128.load(copy + i - reach), v128.load(copy + i + reach));
    const smooth = mul(add(sides, add(own, own)), splat(0.25));
    v128.store(x + i, smooth);
    v128.store(detail + i, sub(own, smooth));
  }
  return sumOfSquares(detail, bins);
}
