import { bytesOf } from '../block';
import { add, div, first, mul, second, splat, sub } from '../lanes';
import { flipSign, isZero, magnitude } from './pairs';

/** x mod y with the sign of y. The remainder of the magnitudes is exact. @inline */
function modulo(x: v128, y: v128): v128 {
  const a = magnitude(x);
  const b = magnitude(y);
  // A quotient below 2^26 times either half of b is exact. Its rounding can only make it 1 too large.
  const quotient = f64x2.floor(div(a, b));
  const high = v128.and(b, i64x2.splat(-1 << 27));
  let rest = sub(sub(a, mul(quotient, high)), mul(quotient, sub(b, high)));
  rest = add(rest, v128.and(b, f64x2.lt(rest, splat(0))));
  if (!i64x2.all_true(v128.and(f64x2.lt(quotient, splat(0x4000000)), f64x2.ge(rest, splat(0))))) {
    rest = f64x2(first(a) % first(b), second(a) % second(b));
  }
  const wraps = v128.andnot(i64x2.shr_s(v128.xor(x, y), 63), isZero(rest));
  return flipSign(v128.bitselect(sub(b, rest), rest, wraps), y);
}

export function modBlock(out: usize, x: usize, y: usize, count: i32): void {
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(out + i, modulo(v128.load(x + i), v128.load(y + i)));
}
