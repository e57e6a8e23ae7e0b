// A word's uniform is its top 52 bits, k, as the midpoint (k + 1/2) / 2^52: never 0 or 1, and 1 - u is exact.
import { bytesOf } from '../block';
import { splat, sub } from '../lanes';

export const BITS_OF_ONE: u64 = 0x3ff0000000000000;
/** 1 - 2^-53. Taking it from 1 + k / 2^52 is exact. */
const ALMOST_ONE: f64 = 1 - 1 / 9007199254740992.0;

/** @inline */
export function toUniform(word: u64): f64 {
  return reinterpret<f64>((word >> 12) | BITS_OF_ONE) - ALMOST_ONE;
}

/** The uniforms of 1 + k / 2^52. @inline */
export function fromMantissas(x: v128): v128 {
  return sub(x, splat(ALMOST_ONE));
}

/** @inline */
export function toUniforms(words: v128): v128 {
  return fromMantissas(v128.or(i64x2.shr_u(words, 12), i64x2.splat(BITS_OF_ONE)));
}

const CONSTANTS = memory.data<f64>([1, 1, ALMOST_ONE, ALMOST_ONE], 16);

/** toUniforms, for a loop with no registers to spare for the constants. @inline */
export function toUniformsByLoads(words: v128): v128 {
  return sub(v128.or(i64x2.shr_u(words, 12), v128.load(CONSTANTS)), v128.load(CONSTANTS, 16));
}

/** Turns exactly `count` words into uniforms, in place. */
export function convertToUniforms(words: usize, count: i32): void {
  const end = words + bytesOf(count);
  let at = words;
  if (count >= 4)
    do {
      v128.store(at, toUniforms(v128.load(at)));
      v128.store(at, toUniforms(v128.load(at, 16)), 16);
      at += 32;
    } while (at + 32 <= end);
  for (; at < end; at += 8) store<f64>(at, toUniform(load<u64>(at)));
}
