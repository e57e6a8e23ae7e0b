// Polynomials by Estrin's scheme, whose short dependency chains let successive pairs overlap.
// `c` points at the coefficients, constant term first; x2 and x4 are powers of x.
import { bytesOf } from '../block';
import { div, mul, mulAdd } from '../lanes';
import { at } from './pairs';

/** @inline */
function degree1(c: usize, x: v128): v128 {
  return mulAdd(x, at(c, 1), at(c));
}

/** @inline */
function degree2(c: usize, x: v128, x2: v128): v128 {
  return mulAdd(x2, at(c, 2), degree1(c, x));
}

/** @inline */
export function degree3(c: usize, x: v128, x2: v128): v128 {
  return mulAdd(x2, degree1(c + 16, x), degree1(c, x));
}

/** @inline */
function degree4(c: usize, x: v128, x2: v128): v128 {
  return mulAdd(x2, degree2(c + 16, x, x2), degree1(c, x));
}

/** @inline */
export function degree5(c: usize, x: v128, x2: v128): v128 {
  return mulAdd(x2, degree3(c + 16, x, x2), degree1(c, x));
}

/** @inline */
export function degree6(c: usize, x: v128, x2: v128): v128 {
  return mulAdd(x2, degree4(c + 16, x, x2), degree1(c, x));
}

/** @inline */
export function degree7(c: usize, x: v128, x2: v128, x4: v128): v128 {
  return mulAdd(x4, degree3(c + 32, x, x2), degree3(c, x, x2));
}

/** @inline */
export function degree11(c: usize, x: v128, x2: v128, x4: v128): v128 {
  return mulAdd(x4, degree7(c + 32, x, x2, x4), degree3(c, x, x2));
}

/** degree11 from x alone. @inline */
export function degree11Of(c: usize, x: v128): v128 {
  const x2 = mul(x, x);
  return degree11(c, x, x2, mul(x2, x2));
}

/** A ratio of two polynomials of 12 coefficients each. */
export function ratio(c: usize, x: v128): v128 {
  return div(degree11Of(c, x), degree11Of(c + 96, x));
}

/** degree7 over a block, with the coefficients in registers. */
export function degree7Block(c: usize, out: usize, block: usize, count: i32): void {
  const c0 = at(c);
  const c1 = at(c, 1);
  const c2 = at(c, 2);
  const c3 = at(c, 3);
  const c4 = at(c, 4);
  const c5 = at(c, 5);
  const c6 = at(c, 6);
  const c7 = at(c, 7);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const x = v128.load(block + i);
    const x2 = mul(x, x);
    const x4 = mul(x2, x2);
    const upper = mulAdd(x2, mulAdd(x, c7, c6), mulAdd(x, c5, c4));
    v128.store(out + i, mulAdd(x4, upper, mulAdd(x2, mulAdd(x, c3, c2), mulAdd(x, c1, c0))));
  }
}
