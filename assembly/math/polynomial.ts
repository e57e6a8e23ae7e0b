// Polynomials by Estrin's scheme, whose short dependency chains let successive pairs overlap.
// `c` points at the coefficients, constant term first; x2 and x4 are powers of x.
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
