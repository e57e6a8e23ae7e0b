// What the functions of this folder share. Each is defined on a pair of lanes, and its scalar and block
// forms do the same operations, so they agree bit for bit. A block form makes several passes, because the
// processor overlaps successive pairs only where a loop's chain of dependencies is short. A pair may take a
// shorter path when both of its lanes are ordinary, but the longer path gives an ordinary lane the same bits.
import { bytesOf } from '../block';

export const ONE = memory.data<f64>([1]);
export const HALF = memory.data<f64>([0.5]);
export const TWO = memory.data<f64>([2]);
export const INFINITY = memory.data<f64>([Infinity]);
export const NOT_A_NUMBER = memory.data<u64>([0x7ff8000000000000]);
export const SIGN_BIT = memory.data<u64>([0x8000000000000000]);
/** Adding 1.5 * 2^52 rounds to a whole number and leaves it in the low bits of the sum. */
export const ROUNDER = memory.data<f64>([6755399441055744]);
export const MAGNITUDE_BITS = memory.data<u64>([0x7fffffffffffffff]);
/** Cut to these bits, doubles are in the order of integers, with NaN last. A bound with no other bits tests them exactly. */
export const UPPER_MAGNITUDE_BITS = memory.data<u64>([0x7fffffff00000000]);
export const HEAD_BITS = memory.data<u64>([0xfffffffff8000000]);

/** A constant in both lanes. V8 rebuilds a literal vector at every use, which is slower. @inline */
export function at(constants: usize, index: i32 = 0): v128 {
  return v128.load64_splat(constants + bytesOf(index));
}

/** @inline */
export function magnitude(x: v128): v128 {
  return v128.and(x, at(MAGNITUDE_BITS));
}

/** x, negated where the sign bit of `sign` is set. @inline */
export function flipSign(x: v128, sign: v128): v128 {
  return v128.xor(x, v128.and(sign, at(SIGN_BIT)));
}

/** The leading 26 bits of x. The product of two heads is exact. @inline */
export function head(x: v128): v128 {
  return v128.and(x, at(HEAD_BITS));
}

/** @inline */
export function choose(mask: v128, whereSet: v128, elsewhere: v128): v128 {
  return v128.bitselect(whereSet, elsewhere, mask);
}

/** @inline */
export function both(mask: v128): bool {
  return i64x2.bitmask(mask) === 3;
}

/** @inline */
export function either(mask: v128): bool {
  return i64x2.bitmask(mask) !== 0;
}

/** @inline */
export function isZero(x: v128): v128 {
  return f64x2.eq(x, f64x2.splat(0));
}

/** @inline */
export function isNegative(x: v128): v128 {
  return f64x2.lt(x, f64x2.splat(0));
}

/** The first doubles of two table rows. @inline */
export function firstColumn(row: v128, otherRow: v128): v128 {
  return v128.shuffle<f64>(row, otherRow, 0, 2);
}

/** @inline */
export function secondColumn(row: v128, otherRow: v128): v128 {
  return v128.shuffle<f64>(row, otherRow, 1, 3);
}

/** The block form of a function that is long enough to hide the cost of a call. */
export function mapPairs(f: (x: v128) => v128, out: usize, x: usize, count: i32): void {
  for (let i: usize = 0; i < bytesOf(count); i += 16) v128.store(out + i, f(v128.load(x + i)));
}
