import { BLOCK_BYTES, bytesOf } from '../block';
import { add, div, mul, sub } from '../lanes';
import { LN2 } from './coefficients';
import { expBlock, expExtended, expm1Block } from './exp';
import { at, choose, either, flipSign, HALF, magnitude, ONE, TWO } from './pairs';
import { mendRare, noteRare } from './rare';

/** Beyond this exp(-x) is lost beside exp(x). */
const ONE_SIDED = memory.data<f64>([22]);

const GROWTHS = memory.data(BLOCK_BYTES, 16);

/** Writes `factor` times |x|, held to ONE_SIDED, to GROWTHS. */
function storeSizes(x: usize, count: i32, factor: v128): void {
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(i, mul(f64x2.pmin(magnitude(v128.load(x + i)), at(ONE_SIDED)), factor), GROWTHS);
}

/** @inline */
function isLarge(x: v128): v128 {
  return f64x2.gt(magnitude(x), at(ONE_SIDED));
}

/** The result in GROWTHS, or for a large x exp(|x| - log(2)), which stays finite a little longer than exp(|x|). */
function withLargeCases(x: v128, offset: usize): v128 {
  const far = expExtended(sub(magnitude(x), at(LN2)), f64x2.neg(at(LN2, 1)));
  return choose(isLarge(x), far, v128.load(offset, GROWTHS));
}

export function sinhBlock(out: usize, x: usize, count: i32): void {
  storeSizes(x, count, at(ONE));
  expm1Block(GROWTHS, GROWTHS, count);
  let noted: usize = 0;
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const value = v128.load(x + i);
    const excess = v128.load(i, GROWTHS);
    const near = mul(add(excess, div(excess, add(excess, at(ONE)))), at(HALF));
    v128.store(i, near, GROWTHS);
    v128.store(out + i, flipSign(near, value));
    if (either(isLarge(value))) noted = noteRare(noted, i, value);
  }
  if (noted) mendRare((rare, offset) => flipSign(withLargeCases(rare, offset), rare), out, noted);
}

export function coshBlock(out: usize, x: usize, count: i32): void {
  storeSizes(x, count, at(ONE));
  expBlock(GROWTHS, GROWTHS, count);
  let noted: usize = 0;
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const value = v128.load(x + i);
    const growth = v128.load(i, GROWTHS);
    const near = add(mul(growth, at(HALF)), div(at(HALF), growth));
    v128.store(i, near, GROWTHS);
    v128.store(out + i, near);
    if (either(isLarge(value))) noted = noteRare(noted, i, value);
  }
  if (noted) mendRare(withLargeCases, out, noted);
}

export function tanhBlock(out: usize, x: usize, count: i32): void {
  storeSizes(x, count, at(TWO));
  expm1Block(GROWTHS, GROWTHS, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const excess = v128.load(i, GROWTHS);
    v128.store(out + i, flipSign(div(excess, add(excess, at(TWO))), v128.load(x + i)));
  }
}
