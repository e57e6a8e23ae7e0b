// Splits angles into whole quarter turns and a remainder of at most pi / 4, in two words.
import { BLOCK_BYTES, bytesOf } from '../block';
import { add, first, mul, mulAdd, splat, sub } from '../lanes';
import { HALF_PI, HALF_PI_HEAD, TWO_OVER_PI } from './coefficients';
import { at, both, head, ROUNDER, UPPER_MAGNITUDE_BITS } from './pairs';

/** The number of quarter turns is in the low bits of each word. */
export const QUADRANTS = memory.data(BLOCK_BYTES, 16);
export const REMAINDERS = memory.data(BLOCK_BYTES, 16);
/** How far each remainder exceeds the true one. It is +0 for an angle of 0, whose sign then survives. */
export const EXCESSES = memory.data(BLOCK_BYTES, 16);

const QUARTERS_PER_RADIAN = memory.data<f64>([2 / Math.PI]);
/** Up to here the quadrant has 20 bits, so its products with the pieces of HALF_PI are exact. */
const HUGE = memory.data<f64>([1.6e6]);

const TWO_OVER_PI_BITS = 1216;
const DIGIT_BITS = 27;
const DIGIT_MASK: i64 = (1 << DIGIT_BITS) - 1;
/** No double is within 2^-62 of a multiple of pi / 2, so seven digits leave over 70 good bits. */
const DIGIT_COUNT = 7;
const DIGITS = memory.data(DIGIT_COUNT * 8, 8);
/** The top digit has two bits of quadrant, then this many of fraction. */
const TOP_FRACTION_BITS = DIGIT_BITS - 2;

/** Writes x 2 / pi modulo 4 to DIGITS, lowest first. Bits of 2 / pi that give multiples of 4 are skipped. */
function multiplyByTwoOverPi(x: f64): void {
  const bits = reinterpret<i64>(abs(x));
  const significand = (bits & 0xfffffffffffff) | 0x10000000000000;
  const exponent = ((bits >> 52) as i32) - 1075;
  const lowestBit = TWO_OVER_PI_BITS - exponent - (DIGIT_COUNT * DIGIT_BITS - 2);
  let carry: i64 = 0;
  for (let j = 0; j < DIGIT_COUNT; j++) {
    const bit = lowestBit + j * DIGIT_BITS;
    const digit = (load<i64>(TWO_OVER_PI + (bit >> 3)) >> (bit & 7)) & DIGIT_MASK;
    carry += digit * (significand & DIGIT_MASK);
    store<i64>(DIGITS + bytesOf(j), carry & DIGIT_MASK);
    carry = (carry >> DIGIT_BITS) + digit * (significand >> DIGIT_BITS);
  }
}

/** Payne and Hanek's reduction of the finite angle at byte i of the block. */
function reduceHuge(x: f64, i: usize): void {
  multiplyByTwoOverPi(x);
  const top = load<i64>(DIGITS + bytesOf(DIGIT_COUNT - 1));
  const quadrant = (top + (1 << (TOP_FRACTION_BITS - 1))) >> TOP_FRACTION_BITS;
  let unit = copysign(1.0, x) / ((1 << TOP_FRACTION_BITS) as f64);
  let high = ((top - (quadrant << TOP_FRACTION_BITS)) as f64) * unit;
  let low = 0.0;
  for (let j = DIGIT_COUNT - 2; j >= 0; j--) {
    unit /= (1 << DIGIT_BITS) as f64;
    const term = (load<i64>(DIGITS + bytesOf(j)) as f64) * unit;
    low += high - (high + term) + term;
    high += term;
  }
  const leading = first(head(splat(high)));
  const exact = leading * load<f64>(HALF_PI_HEAD);
  const rest = (high - leading + low) * (Math.PI / 2) + leading * load<f64>(HALF_PI_HEAD, 8);
  store<i64>(i, x < 0 ? -quadrant : quadrant, QUADRANTS);
  store<f64>(i, exact + rest, REMAINDERS);
  store<f64>(i, exact + rest - exact - rest, EXCESSES);
}

/** Cody and Waite's reduction of the pair at byte i, with 152 bits of pi / 2. It is not for huge angles. @inline */
export function reducePair(
  i: usize,
  angle: v128,
  piece0: v128,
  piece1: v128,
  piece2: v128,
  piece3: v128,
): void {
  const rounder = at(ROUNDER);
  const quadrant = mulAdd(angle, at(QUARTERS_PER_RADIAN), rounder);
  const k = sub(quadrant, rounder);
  const exact = sub(angle, mul(k, piece0));
  const middle = mul(k, piece1);
  const small = mul(k, piece2);
  const partial = sub(exact, middle);
  const r = sub(partial, small);
  const lost = add(sub(sub(exact, partial), middle), sub(sub(partial, r), small));
  v128.store(i, quadrant, QUADRANTS);
  v128.store(i, r, REMAINDERS);
  v128.store(i, sub(mul(k, piece3), lost), EXCESSES);
}

/** False only if no angle is huge. */
export function mayBeHuge(x: usize, count: i32): bool {
  let largest = splat(0);
  const bits = at(UPPER_MAGNITUDE_BITS);
  for (let i: usize = 0; i < bytesOf(count); i += 32)
    largest = i32x4.max_s(
      largest,
      i32x4.max_s(v128.and(v128.load(x + i), bits), v128.and(v128.load(x + i, 16), bits)),
    );
  return !both(f64x2.lt(largest, at(HUGE)));
}

/** Reduces every pair, then the huge angles again, one at a time. */
export function reduceAngles(x: usize, count: i32): void {
  const piece0 = at(HALF_PI);
  const piece1 = at(HALF_PI, 1);
  const piece2 = at(HALF_PI, 2);
  const piece3 = at(HALF_PI, 3);
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    reducePair(i, v128.load(x + i), piece0, piece1, piece2, piece3);
  if (!mayBeHuge(x, count)) return;
  for (let i: usize = 0; i < bytesOf(count); i += 8) {
    const angle = load<f64>(x + i);
    if (abs(angle) > load<f64>(HUGE) && isFinite(angle)) reduceHuge(angle, i);
  }
}
